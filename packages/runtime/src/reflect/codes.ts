import { Rejection } from "../decode/reader.ts";
import type { ErrorCode } from "../errors.ts";
import { reasonOf } from "./locate.ts";

/** protobuf-es's errors have no codes, so their words have to tell. The first match counts. */
const WORDINGS: [RegExp, ErrorCode][] = [
  [/required field not set$/, "missing-field"],
  [/key ".*" is unknown$|^unknown (field|extension) /s, "unknown-key"],
  [/maximum recursion depth|^recursion limit|nested deeper than|call stack size/i, "too-deep"],
  [/end of input|premature EOF|^unterminated /, "truncated"],
  [
    /duplicate object key|^(unexpected|expected ("|a field name|a value)|invalid (?!float|enum|UTF))/,
    "malformed",
  ],
];

/** The code for what protobuf-es or `translate` threw. */
export function codeOf(cause: unknown): ErrorCode {
  if (cause instanceof Rejection) return cause.code;
  if (cause instanceof Error && cause.cause instanceof SyntaxError) return "malformed";
  const reason = reasonOf(cause);
  return WORDINGS.find(([wording]) => wording.test(reason))?.[1] ?? "invalid-value";
}
