// The parts that several statements share: names, types, options and ranges.

import { parseInteger, parseScalar } from "./literals.ts";
import { parseAggregate } from "./text-format.ts";
import type { Tokens } from "./tokens.ts";
import type { Label, Name, NamedType, OptionNode, RangeNode, TypeNode } from "./tree.ts";

export function parseDottedName(tokens: Tokens, what: string): Name {
  const first = tokens.identifier(what);
  let { text } = first;
  while (tokens.accept(".")) text += `.${tokens.identifier("a name").text}`;
  return { text, start: first.start, end: tokens.end };
}

/** A leading dot makes it a full name. */
export function parseTypeName(tokens: Tokens): Name {
  const { start } = tokens.peek();
  const prefix = tokens.accept(".") ? "." : "";
  const { text, end } = parseDottedName(tokens, "a type");
  return { text: prefix + text, start, end };
}

/**
 * A map nested in a map is parsed, so that analysis can give a clear error. Deeper nesting is not,
 * to bound the recursion.
 */
export function parseType(tokens: Tokens, outerMaps = 0, depth = 0): TypeNode {
  if (outerMaps > 1 || !tokens.at("map") || !tokens.at("<", 1))
    return parseNamedType(tokens, depth, outerMaps <= 1);
  const { start } = tokens.take();
  tokens.take();
  const key = parseType(tokens, outerMaps + 1, depth + 1);
  tokens.expect(",");
  const value = parseType(tokens, outerMaps + 1, depth + 1);
  return { kind: "map", key, value, start, end: tokens.expect(">").end };
}

export function parseNamedType(tokens: Tokens, depth = 0, mayBeGeneric = true): NamedType {
  const name = parseTypeName(tokens);
  if (!mayBeGeneric || !tokens.at("<") || tokens.reporter.source.isProto)
    return { kind: "named", ...name };
  tokens.checkNesting(depth);
  const { start } = tokens.take();
  const types: TypeNode[] = [];
  do types.push(parseType(tokens, 0, depth + 1));
  while (tokens.accept(","));
  return { kind: "named", ...name, arguments: { types, start, end: tokens.expect(">").end } };
}

/** An optional `<T, E>`. */
export function parseParameters(tokens: Tokens): Name[] | undefined {
  if (tokens.reporter.source.isProto || !tokens.accept("<")) return undefined;
  const names: Name[] = [];
  do names.push(tokens.identifier("a parameter's name"));
  while (tokens.accept(","));
  tokens.expect(">");
  return names;
}

export function parseLabel(tokens: Tokens): Label | undefined {
  const { text, start, end } = tokens.peek();
  if (text !== "required" && text !== "optional" && text !== "repeated") return undefined;
  tokens.take();
  return { text, start, end };
}

export function parseOption(tokens: Tokens): OptionNode {
  const { start } = tokens.peek();
  const parts: OptionNode["parts"] = [];
  do {
    const isExtension = tokens.accept("(");
    const part = isExtension ? parseTypeName(tokens) : tokens.identifier("an option's name");
    if (isExtension) tokens.expect(")");
    parts.push({ ...part, isExtension });
  } while (tokens.accept("."));
  const text = parts.map((part) => (part.isExtension ? `(${part.text})` : part.text)).join(".");
  const name = { text, start, end: tokens.end };
  tokens.expect("=");
  return { name, parts, value: tokens.at("{") ? parseAggregate(tokens) : parseScalar(tokens) };
}

/** An optional `[a = 1, b = 2]`. */
export function parseOptionList(tokens: Tokens): OptionNode[] {
  const options: OptionNode[] = [];
  if (!tokens.accept("[")) return options;
  do options.push(parseOption(tokens));
  while (tokens.accept(","));
  tokens.expect("]");
  return options;
}

export function parseRange(tokens: Tokens): RangeNode {
  const from = parseInteger(tokens);
  let to: RangeNode["to"] = from;
  if (tokens.accept("to")) to = tokens.accept("max") ? "max" : parseInteger(tokens);
  return { from, to, start: from.start, end: tokens.end };
}
