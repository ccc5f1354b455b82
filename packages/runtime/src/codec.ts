import { Rejection } from "./decode/reader.ts";
import { findFaults, type Write } from "./encode/encode.ts";
import type { RawFault } from "./encode/writer.ts";
import { EncodeError } from "./errors.ts";
import { normalize } from "./from.ts";
import { formatPath, type Index } from "./path-stack.ts";
import { refuse } from "./tables/converted.ts";
import { membersFor } from "./tables/members.ts";
import type { MessageType, Properties } from "./tables/value-type.ts";
import { ENCODE_FAULT_LIMIT } from "./tuning.ts";
import type { Codec, FromOptions } from "./types.ts";
import { isRecord } from "./values.ts";

type Checks<Value> = Pick<Codec<Value>, "wellFormed" | "check" | "~standard"> & {
  parse(value: unknown): Value;
};

/** Generated code's fast check. True proves the value well-formed, and false proves nothing. */
type FastCheck = (value: unknown) => boolean;

/**
 * Builds a type's exported object. `fill` adds the empty lists and defaults that `create` promises.
 */
export function tableCodec(
  name: string,
  typeName: string,
  encode: unknown,
  decode: unknown,
  table: MessageType,
  fill?: (copy: Properties) => void,
  fastCheck?: FastCheck,
  defaults?: () => object,
): object {
  let declared: object | undefined;
  return {
    typeName,
    encode,
    decode,
    $table: table,
    create(partial?: Properties) {
      try {
        const isPlain = partial === undefined || partial?.constructor === Object;
        const value = isPlain ? { ...partial } : copyOfInstance(partial, table);
        fill?.(value);
        return value;
      } catch (thrown) {
        throw asEncodeError(name, thrown);
      }
    },
    from(input: unknown, options?: FromOptions) {
      const steps: Index[] = [];
      let value: unknown;
      try {
        value = normalize(table, input, options, steps);
      } catch (thrown) {
        throw asEncodeError(formatPath(name, steps), thrown);
      }
      if (options?.maxDepth !== undefined || !fastCheck?.(value))
        throwFirst(name, findFaults(table.write, value, ENCODE_FAULT_LIMIT, options));
      return value;
    },
    // A default may go through a converter, whose module need not have run yet when this one does.
    get defaults() {
      try {
        declared ??= Object.freeze(defaults?.() ?? {});
        return declared;
      } catch (thrown) {
        throw asEncodeError(name, thrown);
      }
    },
    ...checksOf(name, table.write, fastCheck),
  };
}

/** Checking is encoding with the result thrown away, so the two cannot disagree. */
export function checksOf<Value>(name: string, write: Write, fastCheck?: FastCheck): Checks<Value> {
  const faultsOf = (value: unknown, limit: number): RawFault[] =>
    fastCheck?.(value) ? [] : findFaults(write, value, limit);
  return {
    parse(value) {
      throwFirst(name, faultsOf(value, ENCODE_FAULT_LIMIT));
      return value as Value;
    },
    wellFormed: (value): value is Value => faultsOf(value, 1).length === 0,
    check: (value) =>
      faultsOf(value, Infinity).map(({ steps, reason }) => ({
        path: formatPath(name, steps),
        message: reason,
      })),
    "~standard": {
      version: 1,
      vendor: "adtproto",
      validate(value) {
        const issues = faultsOf(value, Infinity).map(({ steps, reason }) => ({
          path: steps.flatMap(standardKeys),
          message: reason,
        }));
        return issues.length === 0 ? { value: value as Value } : { issues };
      },
    },
  };
}

function throwFirst(name: string, [first]: RawFault[]): void {
  if (first) throw new EncodeError(formatPath(name, first.steps), first.reason, first);
}

function asEncodeError(path: string, cause: unknown): EncodeError {
  return cause instanceof Rejection
    ? new EncodeError(path, cause.reason, cause)
    : new EncodeError(path, "cannot be read", { code: "unreadable", cause });
}

/** Copies an instance's own properties, and the message's fields that its class has as getters. */
function copyOfInstance(instance: Properties | null, table: MessageType): Properties {
  if (instance === null) return {};
  if (typeof instance !== "object" || Array.isArray(instance)) refuse("an object", instance);
  const copy = { ...instance };
  for (const { property = "type" } of membersFor(table, instance.type)) {
    const inherited = property in copy ? undefined : instance[property];
    if (inherited !== undefined && typeof inherited !== "function") copy[property] = inherited;
  }
  // A Map or a Promise has no properties, and would pass for an empty message.
  if (!isRecord(instance) && Object.keys(copy).length === 0) refuse("an object", instance);
  return copy;
}

function standardKeys(step: Index, slot: number): (string | number)[] {
  if (step === undefined) return [];
  if (slot % 2 === 0) return step ? `${step}`.split(".") : [];
  return [typeof step === "number" ? step : `${step}`];
}
