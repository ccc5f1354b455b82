import { Rejection } from "../decode/reader.ts";
import { record } from "../encode/writer.ts";
import type { ValueType } from "../tables/value-type.ts";
import { type Index, stepsTo, type Trail } from "../trail.ts";
import type { Pass } from "./info.ts";

/** A reader or a writer at work on JSON. */
export type JsonTrail = Trail & { readonly pass: Pass };

/** `depth` is how many messages may nest in the value. It throws a Rejection to refuse that. */
export type Adapter<Input = unknown> = (input: Input, depth: number, pass: Pass) => unknown;

/** A type of the interpreter. `print` makes JSON of its values, and `parse` undoes that. */
export type Adaptation = [wire: ValueType, print: Adapter<never>, parse: Adapter];

function adapt(adapter: Adapter<never>, input: unknown, trail: Trail): unknown {
  return adapter(input as never, trail.maxDepth - trail.depth - 1, (trail as JsonTrail).pass);
}

/**
 * The type whose values are that JSON. An error's path leads through what the user gave, so it has
 * `valueKey` when printing and `jsonKey` when parsing.
 */
export function adapted([wire, print, parse]: Adaptation, valueKey = "", jsonKey = ""): ValueType {
  const { read, readAt, write, zero } = wire;
  const printAt = (reader: Trail, value: unknown, index: Index): unknown => {
    try {
      // A closed enum reads a number that it lacks as undefined.
      return value === undefined ? value : adapt(print, value, reader);
    } catch (thrown) {
      throw thrown instanceof Rejection ? Object.assign(thrown, { key: valueKey, index }) : thrown;
    }
  };
  return {
    ...wire,
    read: (reader, _key, index, tag) => printAt(reader, read(reader, valueKey, index, tag), index),
    readAt:
      readAt &&
      ((reader, span, _key, index) =>
        printAt(reader, readAt(reader, span, valueKey, index), index)),
    zero: zero && ((_key, index, trail) => printAt(trail as Trail, zero(), index)),
    write(writer, tag, json, _key, index) {
      let value: unknown;
      try {
        value = json === undefined ? json : adapt(parse, json, writer);
      } catch (thrown) {
        if (!(thrown instanceof Rejection)) throw thrown;
        const steps = [...stepsTo(writer, jsonKey, index), thrown.key, thrown.index];
        return record(writer, { ...thrown, steps });
      }
      write(writer, tag, value, jsonKey, index);
    },
  };
}
