import {
  createDiagnostic,
  type Diagnostic,
  LEGACY_BYTE,
  NO_BREAK_SPACE,
  quotedBy,
  type Source,
} from "@adtproto/compiler/internal";

const STRINGS = {
  json: quotedBy('"'),
  jsonc: quotedBy('"'),
  text: `${quotedBy('"')}|${quotedBy("'")}`,
};
const COMMENTS = { json: "(?!)", jsonc: "//[^\\r\\n]*|/\\*[^]*?(?:\\*/|$)", text: "#[^\\r\\n]*" };

/**
 * Does for JSON and text format what the lexer does for a schema. No-break spaces and lone carriage
 * returns become plain, with no offset changed. It reports the first curly quote or legacy byte.
 */
export function tidyText(
  source: Source,
  format: keyof typeof STRINGS,
): { text: string; diagnostics: Diagnostic[] } {
  if (!/[^\t-~]|\r(?!\n)/.test(source.text)) return { text: source.text, diagnostics: [] };
  const pieces = new RegExp(
    `(${STRINGS[format]})|(${COMMENTS[format]})|\\r(?!\\n)|[\\ud800-\\udbff]?[^\\0-\\x7f]`,
    "g",
  );
  let error: Diagnostic | undefined;
  let warning: Diagnostic | undefined;
  const text = source.text.replace(pieces, (piece, string, comment, offset: number) => {
    const legacy = piece.search(LEGACY_BYTE);
    const start = offset + Math.max(legacy, 0);
    const span = { start, end: start + 1 };
    if (legacy >= 0 && comment) warning ??= createDiagnostic(source, "legacy-encoding", span, true);
    else if (legacy >= 0) error ??= createDiagnostic(source, "legacy-encoding", span, false);
    if (string || comment) return piece;
    if (/[“”„‘’]/.test(piece)) error ??= createDiagnostic(source, "curly-quote", span, undefined);
    if (piece === "\r") return "\n";
    return NO_BREAK_SPACE.test(piece) ? " " : piece;
  });
  return { text, diagnostics: [warning, error].filter((each) => each !== undefined) };
}
