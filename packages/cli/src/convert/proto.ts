import { problem } from "@adtproto/project/internal";
import type { Conversion, ConversionRequest } from "./conversion.ts";

export function convertProto({ file }: ConversionRequest): Conversion {
  return { text: undefined, diagnostics: [problem("invalid-input", file, "not supported yet")] };
}
