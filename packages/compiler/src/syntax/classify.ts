import { nearest } from "../diagnostics/suggest.ts";
import type { Tokens } from "./tokens.ts";
import type { BlockKind, Statement } from "./tree.ts";

export type Container = BlockKind | "file";

const LABELS = ["required", "optional", "repeated"];

/** What may follow the name of a field. */
const AFTER_FIELD_NAME = [";", "=", "["];

/**
 * Says which statement starts here. No word is reserved, so `data x;` is a field whose type is
 * called `data`, and only `data X {` is a union.
 */
export function classify(tokens: Tokens, container: Container): Statement["kind"] {
  const word = tokens.peek().text;
  const second = tokens.peek(1);
  // Looking further than this could run into the C++ of `check {`.
  const third = second.kind === "identifier" ? tokens.peek(2).text : undefined;
  const hasFields = container !== "file" && container !== "service";
  const startsField =
    hasFields && (second.text === "." || (third !== undefined && AFTER_FIELD_NAME.includes(third)));

  if (container === "enum" && second.kind !== "identifier") {
    const continuesKeyword =
      /^(option|reserved)$/.test(word) && !AFTER_FIELD_NAME.includes(second.text);
    if (!continuesKeyword) return "value";
  }
  switch (word) {
    case "option":
      return third === ";" && hasFields ? "field" : word;
    case "syntax":
    case "edition":
      if (second.text === "=") return "syntax";
      break;
    case "package":
    case "import":
      if (!hasFields || second.kind === "string") return word;
      break;
    case "message":
    case "data":
    case "enum":
    case "oneof":
    case "service":
    case "extend":
      return startsField ? "field" : word;
    case "open":
      if (second.text === "data" && !startsField) return "data";
      break;
    case "rpc":
    case "reserved":
    case "extensions":
      return startsField ? "field" : word;
    case "alias":
      return startsField && !assignsType(tokens) ? "field" : word;
    case "branch":
      if (container === "data" && second.text !== ".") return word;
      return startsField && !assignsType(tokens) ? "field" : word;
    case "check":
      if (second.text === "{" || third === "{") return word;
      break;
  }
  return container === "enum" ? "value" : "field";
}

/**
 * For what `classify` takes for a field but has the shape of another statement: the keyword that
 * its first word is a slip for. If it opens a block, it is a slip even where none is near.
 */
export function findSlip(
  tokens: Tokens,
  container: Container,
): { meant: string | undefined } | undefined {
  const word = tokens.peek().text;
  const third = tokens.peek(1).kind === "identifier" ? tokens.peek(2) : undefined;
  if (LABELS.includes(word)) return undefined;
  if (third?.text === "{")
    return { meant: nearest(word, ["message", "data", "enum", "oneof", "branch", "check"]) };
  let keywords: string[] = [];
  if (container === "file") keywords = ["package", "import", "option", "alias", "syntax"];
  else if (third?.kind === "identifier" && !third.startsLine) keywords = LABELS;
  else if (third && (third.text === "," || assignsType(tokens)))
    keywords = ["branch", "alias", "option"];
  const meant = nearest(word, keywords);
  return meant === undefined ? undefined : { meant };
}

/** `alias a = string` and not the field `alias a = 1`. */
function assignsType(tokens: Tokens): boolean {
  return tokens.at("=", 2) && tokens.peek(3).kind !== "integer";
}
