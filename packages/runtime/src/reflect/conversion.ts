// What JSON and text format both make of their arguments.

import type { DescMessage } from "@bufbuild/protobuf";
import { checkOptions, type Failure, reading } from "../arguments.ts";
import type { Described } from "../handles.ts";
import type { DecodeOptions } from "../types.ts";
import { messageOf, nameOf } from "./descriptors.ts";
import { checkTypes, type TypeOptions, Types } from "./registry.ts";

export interface ConvertOptions extends TypeOptions, DecodeOptions {}

export interface Conversion<Options> {
  readonly type: DescMessage;
  /** With which the paths of errors start, as in the codec. */
  readonly name: string;
  readonly types: Types;
  /** A checked copy of the caller's. */
  readonly options: Options;
}

export function prepareConversion<Options extends ConvertOptions>(
  Failure: Failure,
  schema: Described,
  given: Options,
): Conversion<Options> {
  const type = messageOf(Failure, schema);
  checkOptions(Failure, given);
  const options = reading(Failure, "options", () => checkTypes(Failure, { ...given }));
  return { type, name: nameOf(type), types: new Types(schema.file, options), options };
}
