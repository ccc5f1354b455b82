import { problem } from "@adtproto/project/internal";
import type { Conversion, ConversionRequest } from "../conversion.ts";

export function convertTypeScript({ file }: ConversionRequest): Conversion {
  return { text: undefined, diagnostics: [problem("invalid-input", file, "not supported yet")] };
}
