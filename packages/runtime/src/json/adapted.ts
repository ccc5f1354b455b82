import { Rejection } from "../decode/reader.ts";
import { record } from "../encode/writer.ts";
import { type Index, type PathStack, stepsTo } from "../path-stack.ts";
import type { ValueType } from "../tables/value-type.ts";
import type { JsonCall } from "./info.ts";

/** A reader or a writer that carries the state of a JSON call. */
export type JsonPathStack = PathStack & { readonly call: JsonCall };

/** `depth` is how many messages may nest in the value. It throws a Rejection for a wrong value. */
export type Adapter<Input = unknown> = (input: Input, depth: number, call: JsonCall) => unknown;

/** A type of the interpreter. `print` makes JSON of its values, and `parse` undoes that. */
export type Adaptation = [wire: ValueType, print: Adapter<never>, parse: Adapter];

function adapt(adapter: Adapter<never>, input: unknown, trail: PathStack): unknown {
  return adapter(input as never, trail.maxDepth - trail.depth - 1, (trail as JsonPathStack).call);
}

/**
 * Wraps a type so that its values are JSON. An error's path follows what the user passed in, so it
 * uses `valueKey` when printing and `jsonKey` when parsing.
 */
export function adapted([wire, print, parse]: Adaptation, valueKey = "", jsonKey = ""): ValueType {
  const { read, readAt, write, zero } = wire;
  const printAt = (reader: PathStack, value: unknown, index: Index): unknown => {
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
      ((reader, location, _key, index) =>
        printAt(reader, readAt(reader, location, valueKey, index), index)),
    zero: zero && ((_key, index, trail) => printAt(trail as PathStack, zero(), index)),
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
