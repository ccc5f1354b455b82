import type { Default } from "../../model/model.ts";
import type { Scalar } from "../../model/scalars.ts";
import type { Linker } from "../linker.ts";

/**
 * The form of one value: a field's, a list's element, or a map's key or value. The methods return
 * JavaScript expressions. Those for reading use a parser's variables, and move `position` past the
 * value. Those for writing use a serializer's variables, and evaluate to the new position.
 */
export interface ValueForm {
  readonly wireType: number;
  /** The value's type in a table row, such as `$.int32`. */
  table(linker: Linker): string;
  /** The value of an absent field without presence, or of the missing part of a map entry. */
  zero(linker: Linker): string;
  /** A declared default. */
  literal?(value: Default, linker: Linker): string;
  /** Reads the value. For a closed enum, the expression is undefined if the number is unknown. */
  read(linker: Linker): string;
  readPacked?(linker: Linker): string;
  /** A function `(position, tag, value, depth)`. */
  writer(linker: Linker): string;
  write(tag: number | string, value: string, linker: Linker): string;
  writePacked?(tag: number, list: string, linker: Linker): string;
  /**
   * `toJson` and `fromJson` use the variables `depth` and `pass`, and call `giveUp` on an invalid
   * value.
   */
  toJson(value: string, linker: Linker): string;
  fromJson(json: string, linker: Linker): string;
  /**
   * The condition under which a field without presence is written. An invalid value meets it too,
   * so that writing rejects it.
   */
  isNotZero?(value: string, linker: Linker): string;
  /** Set for a scalar. */
  readonly script?: Scalar["script"] | undefined;
  readonly isMessage?: boolean;
  /** Set for a closed enum: the condition that the number just read is one of its values. */
  isKnown?(linker: Linker): string;
  /** Whether JavaScript sees a converted value rather than the wire's. Such a value may be null. */
  readonly isConverted?: boolean;
}

/** The bytes of a value with a length, which the parser has read into `number`. */
export const DELIMITED = "bytes, position, position += number";
