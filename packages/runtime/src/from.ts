// `T.from`: turns loose input into a value. It only changes representations. Anything that it does
// not recognise is passed on unchanged, so that the check which follows reports it as `encode`
// would.

import { reject } from "./decode/reader.ts";
import { isDecimal } from "./encode/numbers.ts";
import { suggest } from "./nearest.ts";
import { DEFAULT_MAX_DEPTH, type Index, type Key, type PathStack, tooDeep } from "./path-stack.ts";
import { convert, parseKey, refuse } from "./tables/converted.ts";
import { membersFor, membersOf } from "./tables/members.ts";
import type { Member } from "./tables/messages.ts";
import type { Properties, ValueType } from "./tables/value-type.ts";
import type { FromOptions } from "./types.ts";
import { isMap, isRecord, kind } from "./values.ts";
import { FIXED32, FIXED64, VARINT } from "./wire.ts";

/** `steps` is always the path to the current value, so that any error can be located. */
interface Walk extends PathStack {
  readonly ignoresUnknownKeys: boolean | undefined;
}

/**
 * @throws Rejection for an unknown key or a value with no exact form, and leaves its path in
 * `steps`.
 */
export function normalize(
  type: ValueType,
  input: unknown,
  options: FromOptions | undefined,
  steps: Index[],
): unknown {
  const maxDepth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  const walk = { steps, depth: 0, maxDepth, ignoresUnknownKeys: options?.ignoreUnknownKeys };
  return messageFrom(walk, type, input);
}

function valueAt(walk: Walk, type: ValueType, input: unknown, key: Key, index?: Index): unknown {
  walk.steps.push(key, index);
  const value = valueFrom(walk, type, input);
  walk.steps.length -= 2;
  return value;
}

function valueFrom(walk: Walk, type: ValueType, input: unknown): unknown {
  const { names, numbers } = type;
  if (type.role === "wrapper") return valueFrom(walk, membersOf(type)[0].type as ValueType, input);
  if (type.converter) return input;
  if (type.rows) return messageFrom(walk, type, input);
  // Of two aliases, a decoded value has the first.
  if (names && typeof input === "string") return names[numbers?.[input] as number] ?? input;
  if (names && typeof input === "number") return names[input] ?? input;
  const zero = type.zero?.();
  return type.bigint || typeof zero === "bigint" ? longFrom(input, zero) : input;
}

function longFrom(input: unknown, zero: unknown): unknown {
  if (typeof input !== "bigint" && !Number.isSafeInteger(input) && !isDecimal(input))
    refuse("a bigint, a safe integer or a string of digits", input);
  const long = BigInt(input as bigint);
  if (typeof zero === "bigint") return long;
  if (typeof zero === "string") return `${long}`;
  return Number.isSafeInteger(Number(long)) ? Number(long) : refuse("a safe integer", long);
}

function messageFrom(walk: Walk, type: ValueType, input: unknown): unknown {
  if (type.fieldsOf) input = type.fieldsOf(input);
  if (!isRecord(input)) return input;
  if (!(walk.depth++ < walk.maxDepth))
    reject({ code: "too-deep", reason: `${tooDeep(walk)}, or cyclic` });
  const source = input as Properties;
  const result: Properties = {};
  const [union] = membersOf(type);
  if (union?.branches) result.type = source.type;
  const members = membersFor(type, result.type);
  const isUnknownBranch = union?.isOpen && result.type === "$unknown";
  // If `type` names no branch, skip the other keys: the wrong `type` is the error to report.
  if (!union?.branches || members !== membersOf(type) || isUnknownBranch) {
    checkKeys(walk, source, keysOf(type, members), members);
    for (const member of members) {
      const { property } = member;
      if (!property) continue;
      const given = source[property];
      const value = memberFrom(walk, member, given);
      // Keep a key whose value is undefined, as `decode` does for an absent field.
      if (value !== undefined || (given === undefined && property in source))
        result[property] = value;
    }
    for (const key of ["$unknownBody", "$unknown"]) {
      const unknown = source[key] ?? undefined;
      if (unknown !== undefined && keysOf(type, members).has(key)) result[key] = unknown;
    }
  }
  walk.depth--;
  return result;
}

const knownKeys = /* @__PURE__ */ new WeakMap<Member[], Set<string>>();

function keysOf({ unknownKey }: ValueType, members: Member[]): Set<string> {
  if (!knownKeys.has(members)) {
    const keys = members.map(({ kind, property, type }) =>
      kind === "union" ? "type" : (property ?? type?.unknownKey),
    );
    knownKeys.set(members, new Set([...keys, unknownKey].filter((key) => key !== undefined)));
  }
  return knownKeys.get(members) as Set<string>;
}

const ONEOF_KEYS = /* @__PURE__ */ new Set(["type", "value"]);

function checkKeys(walk: Walk, source: object, known: Set<string>, members: Member[] = []): void {
  if (walk.ignoresUnknownKeys) return;
  for (const key of Object.keys(source)) {
    if (known.has(key)) continue;
    const oneof = members.find(({ choices }) => choices?.some(([, name]) => name === key));
    const hint = oneof
      ? `; write ${oneof.property}: { type: "${key}", value }`
      : suggest(key, known);
    walk.steps.push(key.slice(0, 99), undefined);
    reject({ code: "unknown-key", reason: `unknown key${hint}` });
  }
}

/** Undefined if it is to stay absent. */
function memberFrom(walk: Walk, member: Member, given: unknown): unknown {
  const { kind, property } = member;
  const type = member.type as ValueType;
  if (kind === "repeated") return listFrom(walk, member, given ?? []);
  if (kind === "map") return mapFrom(walk, member, given);
  // In a required field null cannot mean absence, so pass it on as a value of the converter's type.
  const isValue =
    type?.role === "nullable" || (kind === "required" && type.converter && !type.role);
  if (given === undefined || (given === null && !isValue))
    return kind === "implicit" ? type.zero?.() : member.initial?.();
  if (kind !== "oneof") return valueAt(walk, type, given, property);

  const { type: name, value } = given as Properties;
  const choice = isRecord(given) && member.choices?.find((each) => each[1] === name);
  if (!choice) return given;
  walk.steps.push(property, undefined);
  checkKeys(walk, given as object, ONEOF_KEYS);
  const chosen = {
    type: name,
    value: value === undefined ? value : valueAt(walk, choice[2], value, "value"),
  };
  walk.steps.length -= 2;
  return chosen;
}

function listFrom(walk: Walk, { property, type }: Member, given: unknown): unknown {
  const holdsNumbers = [VARINT, FIXED32, FIXED64].includes(type?.wireType as number);
  const isTyped = holdsNumbers && ArrayBuffer.isView(given) && kind(given) !== "DataView";
  if (!isTyped && !Array.isArray(given)) return given;
  return Array.from(given as unknown[], (item, at) =>
    valueAt(walk, type as ValueType, item, property, at),
  );
}

function mapFrom(walk: Walk, member: Member, given: unknown): unknown {
  const { property, converter, wire, form } = member;
  const isObject = form === "object";
  const keyType = member.keyType as ValueType;
  const isAbsent = given === undefined || given === null;
  walk.steps.push(property, undefined);
  let result = given;
  if (converter && !form) {
    // The whole map is of a user's type.
    if (isAbsent) result = convert(converter, "fromWire", mapFrom(walk, wire as Member, given));
  } else if (isAbsent || isMap(given) || isRecord(given)) {
    const zero = keyType.zero?.();
    const entries = new Map();
    for (const [text, item] of isMap(given) ? given : Object.entries(given ?? {})) {
      const loose = isMap(given) ? text : parseKey(text as string, keyType.bigint ? "" : zero);
      const index =
        Object(loose) === loose || typeof loose === "symbol" ? undefined : (loose as Index);
      const key = form === "keys" ? text : valueAt(walk, keyType, loose, undefined, index);
      if (isObject && Object(key) === key) refuse("a key that can be a string", key);
      if (entries.has(key)) reject({ code: "invalid-value", reason: `has the key ${index} twice` });
      entries.set(key, valueAt(walk, member.type as ValueType, item, undefined, index));
    }
    result = isObject ? Object.fromEntries(entries) : entries;
  }
  walk.steps.length -= 2;
  return result;
}
