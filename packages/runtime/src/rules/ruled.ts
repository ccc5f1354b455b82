// Rules apply to a message as it is on the wire, so the interpreter checks them on a view: the
// message's bytes, read by a table that has only the fields that the rules use, and no converter. A
// view skips every other nested message, which keeps the time linear in a recursive type.

import { locateMessage } from "../decode/messages.ts";
import { createReader, illFormed, type Parts, type Reader, ROOT } from "../decode/reader.ts";
import { delimit } from "../encode/messages.ts";
import { type RawFault, type Writer, written } from "../encode/writer.ts";
import { descend, type Index, type Key, stepsTo } from "../path-stack.ts";
import { type Member, message } from "../tables/messages.ts";
import type { MessageType, Properties } from "../tables/value-type.ts";

/**
 * Called for each rule that fails. An alias's rule gives the key and the index of the value. A
 * message's own rule gives the keys of the fields that it reads, where "" stands for a branch's
 * body.
 */
export type Fail = (reason: string, place: string | string[], index?: Index) => void;

/** A message's own rules and those of its fields' aliases, as generated code has them. */
export type Rules = (value: Properties, fail: Fail) => void;

export interface RuledType extends MessageType {
  readonly view: MessageType;
  readonly rules: Rules;
  /** The cached result of the function `needsView`. */
  needsView: boolean | undefined;
}

export function ruled(type: MessageType, viewRows: () => Member[], rules: Rules): RuledType {
  const view = message(viewRows);
  const readAt: MessageType["readAt"] = (reader, location, key, index, result) => {
    const viewer = viewReader(reader.bytes, reader.position, reader.end);
    const again = typeof location === "number" ? location : copyParts(location, reader, viewer);
    const value = type.readAt(reader, location, key, index, result);
    rules(view.readAt(viewer, again), (reason, place, at) => {
      descend(reader, key, index);
      illFormed(reason, keyOf(place), at, "rule-failed");
    });
    return value;
  };
  const self: RuledType = {
    ...type,
    view,
    rules,
    needsView: undefined,
    readAt,
    read: (reader, key, index) =>
      readAt(reader, locateMessage(reader, undefined, key, index), key, index),
    write(writer, tag, value, key, index) {
      const mark = written(writer);
      const earlierFaults = writer.faults.length;
      type.write(writer, 0, value, key, index);
      recordFailures(self, writer, mark, earlierFaults, key, index);
      if (tag) delimit(writer, tag, mark);
    },
  };
  return self;
}

export function readView(
  { view }: RuledType,
  bytes: Uint8Array,
  start: number,
  end: number,
): Properties {
  return view.readAt(viewReader(bytes, start, end), ROOT);
}

/** It needs no limit of depth, since the message's own table has kept to one. */
function viewReader(bytes: Uint8Array, start: number, end: number): Reader {
  const reader = createReader(bytes, Infinity, true);
  reader.position = start;
  reader.end = end;
  return reader;
}

/** Reading a message uses up its parts, and for a group the record of where those end. */
function copyParts(parts: Parts, { groupEnds }: Reader, viewer: Reader): Parts {
  if (groupEnds)
    viewer.groupEnds = new Map(parts.offsets.map((at) => [at, groupEnds.get(at) as number]));
  return { ...parts };
}

function keyOf(place: string | string[]): Key {
  return typeof place === "string" ? place : undefined;
}

/**
 * Checks the rules of the message written since `mark`. A rule that reads an invalid field is
 * skipped.
 */
function recordFailures(
  type: RuledType,
  writer: Writer,
  mark: number,
  earlierFaults: number,
  key: Key,
  index: Index,
): void {
  const { bytes, position, end, depth, faults, limit } = writer;
  let wrongKeys: Set<string> | undefined;
  for (let at = earlierFaults; at < faults.length; at++) {
    const { code, steps } = faults[at];
    if (code === "rule-failed") continue;
    // The value is no message at all.
    if (steps.length <= 2 * depth + 2) return;
    wrongKeys ??= new Set();
    wrongKeys.add(propertyOf(steps[2 * depth + 2] as Key));
  }
  let view: Properties;
  try {
    view = readView(type, bytes, position, end - mark);
  } catch (thrown) {
    // What was written for a wrong value need not be readable.
    if (wrongKeys) return;
    throw thrown;
  }
  const failures: RawFault[] = [];
  type.rules(view, (reason, place, at) => {
    if (failures.length >= limit || [place].flat().some((each) => wrongKeys?.has(propertyOf(each))))
      return;
    const steps = [...stepsTo(writer, key, index), keyOf(place), at];
    failures.push({ steps, code: "rule-failed", reason });
  });
  if (failures.length === 0) return;
  // The faults are kept backwards, and these are to be reported after those of the fields.
  for (const fault of [...failures.reverse(), ...faults.splice(earlierFaults)]) faults.push(fault);
  if (faults.length >= limit) throw writer;
}

function propertyOf(key: Key = ""): string {
  return key.split(".")[0];
}
