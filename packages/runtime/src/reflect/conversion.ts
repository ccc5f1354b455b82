// Checks and prepares the arguments of the functions for JSON and text format.

import type { DescMessage } from "@bufbuild/protobuf";
import { checkOptions, type ErrorClass, guardRead } from "../arguments.ts";
import type { Described } from "../handles.ts";
import type { DecodeOptions } from "../types.ts";
import { messageOf, nameOf } from "./descriptors.ts";
import { checkTypes, type TypeOptions, Types } from "./registry.ts";

export interface ConvertOptions extends TypeOptions, DecodeOptions {}

export interface Conversion<Options> {
  readonly type: DescMessage;
  /** The name with which the paths of errors start, as in the codec. */
  readonly name: string;
  readonly types: Types;
  /** A checked copy of the caller's options. */
  readonly options: Options;
}

export function prepareConversion<Options extends ConvertOptions>(
  ErrorClass: ErrorClass,
  schema: Described,
  given: Options,
): Conversion<Options> {
  const type = messageOf(ErrorClass, schema);
  checkOptions(ErrorClass, given);
  const options = guardRead(ErrorClass, "options", () => checkTypes(ErrorClass, { ...given }));
  return { type, name: nameOf(type), types: new Types(schema.file, options), options };
}
