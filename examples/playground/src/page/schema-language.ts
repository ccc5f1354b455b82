// Colours for .adt and .proto. The compiler is in the worker, and colours cannot wait for it.

import { StreamLanguage, type StringStream } from "@codemirror/language";

const KEYWORD =
  /^(alias|branch|check|cpp|data|enum|extend|extensions|import|in|map|message|oneof|open|option|optional|package|public|repeated|required|reserved|returns|rpc|service|stream|to)$/;
const SCALAR = /^(int|[su]?int(32|64)|s?fixed(32|64)|float|double|bool|string|bytes)$/;

interface State {
  isInComment: boolean;
  depth: number;
}

function styleOfWord(word: string, stream: StringStream): string | null {
  if (/^(true|false|this)$/.test(word)) return "atom";
  if (SCALAR.test(word)) return "typeName";
  // No word is reserved: in `string data;` the second is a field's name.
  if (word === "syntax" || (KEYWORD.test(word) && !stream.match(/^\s*[;=,.)[]/, false)))
    return "keyword";
  if (/^[A-Z][A-Z\d_]+$/.test(word)) return "atom";
  return /^[A-Z]/.test(word) ? "typeName" : null;
}

function token(stream: StringStream, state: State): string | null {
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match("//")) {
    stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^("([^"\\]|\\.)*"?|'([^'\\]|\\.)*'?)/)) return "string";
  if (stream.match(/^\d[\w.]*/)) return "number";
  if (stream.match(/^[A-Za-z_]\w*/)) return styleOfWord(stream.current(), stream);
  const character = stream.next();
  if (character === "{") state.depth++;
  if (character === "}" && state.depth > 0) state.depth--;
  return null;
}

export const schemaLanguage = StreamLanguage.define<State>({
  startState: () => ({ isInComment: false, depth: 0 }),
  token,
  indent: ({ depth }, line, { unit }) => Math.max(0, depth - Number(/^\s*\}/.test(line))) * unit,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
});
