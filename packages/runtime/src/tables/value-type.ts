import type { Read, Reader, Span } from "../decode/reader.ts";
import type { Write } from "../encode/encode.ts";
import type { Names } from "../enum-tables.ts";
import type { Index, Key } from "../trail.ts";

/** How one value is read and written: a field's, a list's element, or a map's key or value. */
export interface ValueType {
  readonly wireType: number;
  /** Reads the value after `tag`. Gives undefined for a number that a closed enum lacks. */
  readonly read: (reader: Reader, key: Key, index: Index, tag: number) => unknown;
  readonly write: Write;
  /** What a field without presence, or a part of a map entry, is when it is left out. */
  readonly zero?: () => unknown;
  /** Set where `===` does not tell. A wrong value is not zero, and so reaches `write`. */
  readonly isZero?: (value: unknown) => boolean;
  /** Set for an enum. */
  readonly names?: Names;
  /** Set for an enum to which a number that it lacks is an unknown field. */
  readonly isClosed?: boolean;
  /** Set for a message. Steps over it, and joins it to its `earlier` parts. */
  readonly locate?: (reader: Reader, earlier: Span | undefined, key: Key, tag: number) => Span;
  /** Set for a message. Reads what `locate` found. */
  readonly readAt?: Read<unknown>;
}

/** What a generated module has for each message, as `$tableT`. */
export interface MessageType extends ValueType {
  readonly locate: NonNullable<ValueType["locate"]>;
  /** With `result`, it adds the properties to that object. */
  readonly readAt: (
    reader: Reader,
    span: Span,
    key?: Key,
    index?: Index,
    result?: Properties,
  ) => Properties;
}

export type Properties = Record<string, unknown>;
