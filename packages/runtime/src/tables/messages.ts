// The interpreter's decoding and encoding of a message. Unlike generated code, they merge a message
// that is sent in parts, and know the path of every error.

import { readGroup } from "../decode/groups.ts";
import { enter, hasField, leave, locateMessage } from "../decode/messages.ts";
import type { Reader } from "../decode/reader.ts";
import { readUnknown, type Unknown } from "../decode/unknown.ts";
import { readTag } from "../decode/varints.ts";
import { beginMessage, endMessage, writeGroup } from "../encode/messages.ts";
import type { Writer } from "../encode/writer.ts";
import type { Converter } from "../types.ts";
import { LENGTH_DELIMITED, START_GROUP } from "../wire.ts";
import type { MessageType, Properties, ValueType } from "./value-type.ts";

/** What has been read of a message so far: its unknown fields, and then a slot for each member. */
export type Slots = [unknown: Unknown | undefined, ...members: unknown[]];

/** A member of a oneof. */
export type Choice = [number: number, name: string, type: ValueType];

export type Branch = [tag: number, name: string, payload?: Member];

/**
 * A row of a table: a field, a oneof, or all the branches of a `data`. The codec calls its
 * functions. Other code that walks a value, such as `from`, reads `kind` and the properties below
 * it.
 */
export interface Member {
  /** The numbers of its fields. */
  readonly numbers: number[];
  /** The wire tags that it reads. */
  readonly tags: number[];
  /** Reads the field after `tag` into `slots[at]`. Returns true if it is an unknown field after all. */
  read(reader: Reader, slots: Slots, at: number, tag: number): boolean | undefined;
  /** Turns its slot into properties, once all of the message's fields have come. */
  finish(reader: Reader, slot: unknown, result: Properties, slots: Slots): void;
  /** Writes those of its fields whose numbers are from `low` to `high`. */
  write(writer: Writer, value: Properties, low: number, high: number): void;
  readonly kind?:
    | "optional"
    | "required"
    | "implicit"
    | "repeated"
    | "map"
    | "oneof"
    | "union"
    | "body";
  /** Its key in the value. A union and a body have none. */
  readonly property?: string;
  /** The type of a field's or a map's values, or of a body. */
  readonly type?: ValueType;
  /**
   * Set for a list or a map: makes the same kind of row for another type. JSON builds its table
   * with this, so that a bundle needs no kind of row that the schema does not use.
   */
  readonly like?: (number: number, property: string, type: ValueType) => Member;
  /** Set for a map. */
  readonly keyType?: ValueType;
  /** Set for a oneof. */
  readonly choices?: Choice[];
  /** Set for a union. */
  readonly branches?: Branch[];
  readonly isOpen?: boolean;
  /** Set for a required field with a declared default. */
  readonly initial?: () => unknown;
  /** Set for a map whose property is that of the row `wire` after this conversion. */
  readonly converter?: Converter<unknown, unknown>;
  readonly wire?: Member;
  /** Set if that converter only makes an object of the map, or only converts its keys. */
  readonly form?: "object" | "keys" | undefined;
}

/**
 * Fields of one member with no other field's number between them. A oneof may have several runs.
 */
interface Run {
  readonly member: Member;
  /** The property of an optional field. While that is undefined, `write` need not be called. */
  readonly optional: string | undefined;
  low: number;
  readonly high: number;
}

interface Layout {
  readonly members: Member[];
  /** The slot of the member that reads each tag. */
  readonly slotOf: Record<number, number | undefined>;
  /** The encoder writes backwards, so the highest numbers come first. */
  readonly runs: Run[];
}

function layOut(members: Member[]): Layout {
  const slotOf: Layout["slotOf"] = [];
  const fields = members.flatMap((member, at) => {
    for (const tag of member.tags) slotOf[tag] = at + 1;
    return member.numbers.map((number) => ({
      member,
      optional: member.kind === "optional" ? member.property : undefined,
      low: number,
      high: number,
    }));
  });
  const runs: Run[] = [];
  let last: Run | undefined;
  for (const field of fields.sort((first, second) => second.low - first.low)) {
    if (last?.member === field.member) last.low = field.low;
    else last = runs[runs.push(field) - 1];
  }
  return { members, slotOf, runs };
}

/**
 * `rows` gives the members in the order of their properties. It is called on first use, so tables
 * may name each other in any order, and importing them costs next to nothing.
 */
export function message(rows: () => Member[], unknownKey = "$unknown"): MessageType {
  let layout: Layout | undefined;
  const readAt: MessageType["readAt"] = (reader, location, key, index, result = {}) => {
    layout ??= layOut(rows());
    const { members, slotOf } = layout;
    const { position, end } = reader;
    const slots = new Array(members.length + 1) as Slots;
    enter(reader, location, key, index);
    while (hasField(reader, location)) {
      const start = reader.position;
      const tag = readTag(reader);
      const at = slotOf[tag];
      if (!at || members[at - 1].read(reader, slots, at, tag))
        slots[0] = readUnknown(reader, start, slots[0]);
    }
    for (let at = 0; at < members.length; at++)
      members[at].finish(reader, slots[at + 1], result, slots);
    // The unknown branch of an `open data` is nothing but its unknown fields.
    const drops = reader.dropsUnknown && !(members[0]?.branches && result.type === unknownKey);
    leave(reader, position, end, result, drops ? undefined : slots[0], unknownKey);
    return result;
  };
  return {
    wireType: LENGTH_DELIMITED,
    rows,
    unknownKey,
    locate: (reader, earlier, key) => locateMessage(reader, earlier, key),
    readAt,
    read: (reader, key, index) =>
      readAt(reader, locateMessage(reader, undefined, key, index), key, index),
    write(writer, tag, input, key, index) {
      layout ??= layOut(rows());
      const { members, runs } = layout;
      const value = input as Properties;
      const isPlain = members[0]?.branches
        ? value?.type !== undefined
        : value?.constructor === Object;
      const unknown = value?.[unknownKey];
      const mark = beginMessage(writer, value, key, index, isPlain, unknown, unknownKey);
      if (mark < 0) return;
      for (const { member, optional, low, high } of runs)
        if (!optional || value[optional] !== undefined) member.write(writer, value, low, high);
      endMessage(writer, tag, mark);
    },
  };
}

/** A message that lies between a start tag and an end tag. */
export function group(type: MessageType): ValueType {
  const { readAt, write } = type;
  return {
    ...type,
    wireType: START_GROUP,
    enclose: group,
    locate: (reader, earlier, _key, tag) => readGroup(reader, earlier, tag),
    read: (reader, key, index, tag) =>
      readAt(reader, readGroup(reader, undefined, tag), key, index),
    write: (writer, tag, value, key, index) => writeGroup(writer, tag, value, write, key, index),
  };
}
