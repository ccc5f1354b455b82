/** A brace, or the start of something that can hide one. Words and numbers are taken whole. */
const PIECE = /[{}"']|\/[/*]|(?:u8|[uUL])?R"([^\s()\\]{0,16})\(|[A-Za-z_]\w*|\d[\w.']*/g;

/** The offset of the brace that closes the C++ which begins at `start`, if there is one. */
export function findBlockEnd(text: string, start: number): number | undefined {
  const pieces = new RegExp(PIECE);
  pieces.lastIndex = start;
  let depth = 0;
  for (let match = pieces.exec(text); match !== null; match = pieces.exec(text)) {
    const [piece, rawDelimiter] = match;
    const after = pieces.lastIndex;
    if (piece === "{") depth++;
    else if (piece === "}" && depth-- === 0) return match.index;
    else if (piece === '"' || piece === "'") pieces.lastIndex = endOfQuoted(text, after, piece);
    else if (piece === "//") pieces.lastIndex = endOfLine(text, after);
    else if (piece === "/*") pieces.lastIndex = past(text, after, "*/");
    else if (rawDelimiter !== undefined) pieces.lastIndex = past(text, after, `)${rawDelimiter}"`);
  }
  return undefined;
}

function past(text: string, from: number, closer: string): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
}

/** A backslash at the end of a line joins it to the next, in a comment too. */
function endOfLine(text: string, from: number): number {
  const lineBreak = /(?<!\\)\r|(?<![\\\r])\n/g;
  lineBreak.lastIndex = from;
  return lineBreak.exec(text)?.index ?? text.length;
}

/** An unclosed quote ends with its line, and is left for the C++ compiler to report. */
function endOfQuoted(text: string, from: number, quote: string): number {
  let at = from;
  while (at < text.length && text[at] !== quote && text[at] !== "\n" && text[at] !== "\r") {
    if (text[at] === "\\") at += text.startsWith("\r\n", at + 1) ? 2 : 1;
    at++;
  }
  return at + 1;
}
