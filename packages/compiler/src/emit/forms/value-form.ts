import type { Default } from "../../model/model.ts";
import type { Scalar } from "../../model/scalars.ts";
import type { Linker } from "../linker.ts";

/**
 * One value: a field's, a list's element, or a map's key or value. Its methods give expressions.
 * Those for reading use a parser's variables, and move `position` past the value. Those for writing
 * use a serializer's, and give the new position.
 */
export interface ValueForm {
  readonly wireType: number;
  /** Its type as a table names it. */
  table(linker: Linker): string;
  /** What it is where a field without presence, or a map entry, leaves it out. */
  zero(linker: Linker): string;
  /** A declared default. */
  literal?(value: Default, linker: Linker): string;
  /** For a closed enum, undefined if that lacks the number. */
  read(linker: Linker): string;
  readPacked?(linker: Linker): string;
  /** A function `(position, tag, value, depth)`. */
  writer(linker: Linker): string;
  write(tag: number | string, value: string, linker: Linker): string;
  writePacked?(tag: number, list: string, linker: Linker): string;
  /** These two use the variables `depth` and `pass`, and give up on a wrong value. */
  toJson(value: string, linker: Linker): string;
  fromJson(json: string, linker: Linker): string;
  /** The condition under which a field without presence is written. A wrong value meets it too. */
  isNotZero?(value: string, linker: Linker): string;
  /** Set for a scalar. */
  readonly script?: Scalar["script"] | undefined;
  readonly isMessage?: boolean;
  /** Set for a closed enum: the condition that it has the number. */
  isKnown?(linker: Linker): string;
  /** Its values are not those of the wire, and may be null. */
  readonly isConverted?: boolean;
}

/** The bytes of a value with a length, which the parser has read into `number`. */
export const DELIMITED = "bytes, position, position += number";
