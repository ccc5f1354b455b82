import type { MessageLocation, Read, Reader } from "../decode/reader.ts";
import type { Write } from "../encode/encode.ts";
import type { Names, Numbers } from "../enum-tables.ts";
import type { Index, Key, PathStack } from "../path-stack.ts";
import type { Converter } from "../types.ts";
import type { Member } from "./messages.ts";

/** How one value is read and written: a field's, a list's element, or a map's key or value. */
export interface ValueType {
  readonly wireType: number;
  /** Reads the value after `tag`. Gives undefined for a number that a closed enum lacks. */
  readonly read: (reader: Reader, key: Key, index: Index, tag: number) => unknown;
  readonly write: Write;
  /** What a field without presence, or a part of a map entry, is when it is left out. */
  readonly zero?: (key?: Key, index?: Index, trail?: PathStack) => unknown;
  /** Set where `===` does not tell. A wrong value is not zero, and so reaches `write`. */
  readonly isZero?: (value: unknown) => boolean;
  /** Set for an enum. */
  readonly names?: Names;
  readonly numbers?: Numbers;
  /** Set for a 64-bit integer that is a number or a string, to its type as a bigint. */
  readonly bigint?: ValueType;
  /** Set if values are those of `wire` after this conversion. All else here describes `wire`. */
  readonly converter?: Converter<unknown, unknown>;
  readonly wire?: ValueType;
  /** Tells `from` that a message is its bare value, or has `null` for a value. */
  readonly role?: "wrapper" | "nullable";
  /** Set for a message that `from` also takes in another form: gives its fields. */
  readonly fieldsOf?: (input: unknown) => unknown;
  /** Set for a message. `membersOf` remembers what it gives. */
  readonly rows?: () => Member[];
  /** Set for a group: wraps another message's table as a group. */
  readonly enclose?: (type: MessageType) => ValueType;
  /** Set for a message, to the property that holds its unknown fields. */
  readonly unknownKey?: string;
  /** Set for an enum whose undeclared numbers are unknown fields. */
  readonly isClosed?: boolean;
  /** Set for a message. Steps over it, and joins it to its `earlier` parts. */
  readonly locate?: (
    reader: Reader,
    earlier: MessageLocation | undefined,
    key: Key,
    tag: number,
  ) => MessageLocation;
  /** Set for a message. Reads what `locate` found. */
  readonly readAt?: Read<unknown>;
}

/** What a generated module has for each message, as `$tableT`. */
export interface MessageType extends ValueType {
  readonly rows: () => Member[];
  readonly locate: NonNullable<ValueType["locate"]>;
  /** With `result`, it adds the properties to that object. */
  readonly readAt: (
    reader: Reader,
    location: MessageLocation,
    key?: Key,
    index?: Index,
    result?: Properties,
  ) => Properties;
}

export type Properties = Record<string, unknown>;
