// An option's value in braces, which is protobuf's text format.

import { parseScalar } from "./literals.ts";
import { ABANDON, MAX_NESTING, type Tokens } from "./tokens.ts";
import type { Aggregate, Constant, Entry, Name } from "./tree.ts";

export function parseAggregate(tokens: Tokens): Aggregate {
  const closers: string[] = [];
  try {
    return parseMessage(tokens, closers);
  } catch (thrown) {
    // Skip to the end of the value, or its closing braces would close the blocks around the option.
    if (thrown === ABANDON) tokens.skipBraces(closers.filter((closer) => closer === "}").length);
    throw thrown;
  }
}

/** `closers` has the closing bracket of each enclosing message. */
function parseMessage(tokens: Tokens, closers: string[]): Aggregate {
  if (closers.length === MAX_NESTING) {
    tokens.reporter.report("nesting-too-deep", tokens.peek(), MAX_NESTING);
    throw ABANDON;
  }
  const open = tokens.take();
  const closer = open.text === "<" ? ">" : "}";
  closers.push(closer);
  const entries: Entry[] = [];
  while (!tokens.accept(closer)) {
    if (tokens.peek().kind === "end") {
      tokens.reporter.report("unterminated", open, "value", closer);
      throw ABANDON;
    }
    entries.push(parseEntry(tokens, closers));
    if (!tokens.accept(",")) tokens.accept(";");
  }
  closers.pop();
  return { kind: "aggregate", entries, start: open.start, end: tokens.end };
}

function parseEntry(tokens: Tokens, closers: string[]): Entry {
  const entryStart = tokens.peek().start;
  const isBracketed = tokens.accept("[");
  const name = isBracketed ? parseBracketedName(tokens) : tokens.identifier("a field's name");
  const hasColon = tokens.accept(":");
  const parseItem = (): Constant =>
    tokens.at("{") || tokens.at("<") ? parseMessage(tokens, closers) : parseScalar(tokens);
  const { start } = tokens.peek();
  if (!tokens.accept("["))
    return { start: entryStart, name, isBracketed, hasColon, value: parseItem() };
  const items: Constant[] = [];
  if (!tokens.at("]")) {
    do items.push(parseItem());
    while (tokens.accept(","));
  }
  const { end } = tokens.expect("]");
  return {
    start: entryStart,
    name,
    isBracketed,
    hasColon,
    value: { kind: "list", items, start, end },
  };
}

/** `pkg.extension`, or a URL such as `type.googleapis.com/pkg.Type`. */
function parseBracketedName(tokens: Tokens): Name {
  const { start } = tokens.peek();
  let { text } = tokens.identifier("a name");
  while (tokens.at(".") || tokens.at("/")) {
    text += tokens.take().text + tokens.identifier("a name").text;
  }
  const { end } = tokens;
  tokens.expect("]");
  return { text, start, end };
}
