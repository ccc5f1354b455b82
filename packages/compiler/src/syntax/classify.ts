import { nearest } from "../diagnostics/suggest.ts";
import type { Tokens } from "./tokens.ts";
import type { BlockKind, Statement } from "./tree.ts";

export type Container = BlockKind | "file" | "rpc";

const LABELS = ["required", "optional", "repeated"];
const BLOCK_KEYWORDS = ["message", "data", "enum", "oneof", "branch", "check", "service", "extend"];
const ADT_KEYWORDS = ["data", "branch", "check", "alias"];

/** What may follow the name of a field. */
const AFTER_FIELD_NAME = [";", "=", "["];

/** The words that start a statement of a .proto. Any other starts a field or an enum value. */
const PROTO_KEYWORDS: Partial<Record<Container, readonly string[]>> = {
  file: "syntax edition package import option message enum service extend".split(" "),
  message: "option message enum oneof extend reserved extensions".split(" "),
  enum: ["option", "reserved"],
  oneof: ["option"],
  service: ["option", "rpc"],
  rpc: ["option"],
};

/**
 * Keywords whose statements are recognized by shape even where they are not allowed, so that the
 * error can say "misplaced".
 */
const PROTO_MISPLACED_KEYWORDS =
  "import message enum oneof service extend rpc reserved extensions".split(" ");

const VISIBILITIES = ["export", "local"];
const PROTO_BLOCKS = ["message", "enum", "oneof", "service", "extend"];

/** Says which statement of a .proto starts here. Like protoc, it decides by the first word. */
export function classifyProto(tokens: Tokens, container: Container): Statement["kind"] {
  const word = tokens.peek(startsWithVisibility(tokens) ? 1 : 0).text;
  if (PROTO_KEYWORDS[container]?.includes(word))
    return word === "edition" ? "syntax" : (word as Statement["kind"]);
  if (PROTO_MISPLACED_KEYWORDS.includes(word)) return classify(tokens, container);
  return container === "enum" ? "value" : "field";
}

export function startsWithVisibility(tokens: Tokens): boolean {
  return (
    VISIBILITIES.includes(tokens.peek().text) &&
    PROTO_BLOCKS.includes(tokens.peek(1).text) &&
    tokens.peek(2).kind === "identifier"
  );
}

/**
 * Says which statement of an .adt starts here. No word is reserved, so `data x;` is a field whose type is
 * called `data`, and only `data X {` is a union.
 */
export function classify(tokens: Tokens, container: Container): Statement["kind"] {
  const word = tokens.peek().text;
  const second = tokens.peek(1);
  // Looking further than this could run into the C++ of `check {`.
  const third = second.kind === "identifier" ? tokens.peek(2).text : undefined;
  const hasFields = container !== "file" && container !== "service" && container !== "rpc";
  const startsField =
    hasFields &&
    (second.text === "." ||
      (second.text === "<" && !tokens.reporter.source.isProto) ||
      (third !== undefined && AFTER_FIELD_NAME.includes(third)));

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
      if (second.text === "(") return "rule";
      if (second.text === "{" || third === "{") return word;
      break;
  }
  return container === "enum" ? "value" : "field";
}

/**
 * Detects a misspelt keyword, where `classify` found a field that has the shape of another
 * statement. Before a block the word is always a mistake, so `meant` may be undefined.
 */
export function findMisspeltKeyword(
  tokens: Tokens,
  container: Container,
): { meant: string | undefined } | undefined {
  const word = tokens.peek().text;
  const third = tokens.peek(1).kind === "identifier" ? tokens.peek(2) : undefined;
  if (LABELS.includes(word) || (tokens.reporter.source.isProto && VISIBILITIES.includes(word)))
    return undefined;
  const known = (words: string[]): string[] =>
    tokens.reporter.source.isProto ? words.filter((each) => !ADT_KEYWORDS.includes(each)) : words;
  if (third?.text === "{") return { meant: nearest(word, known(BLOCK_KEYWORDS)) };
  let keywords: string[] = [];
  if (container === "file") keywords = ["package", "import", "option", "alias", "syntax"];
  else if (container === "service") keywords = ["rpc", "option"];
  else if (third?.kind === "identifier" && !third.startsLine) keywords = LABELS;
  else if (third && (third.text === "," || assignsType(tokens)))
    keywords = ["branch", "alias", "option"];
  const meant = nearest(word, known(keywords));
  return meant === undefined ? undefined : { meant };
}

/** `alias a = string` and not the field `alias a = 1`. */
function assignsType(tokens: Tokens): boolean {
  return tokens.at("=", 2) && tokens.peek(3).kind !== "integer";
}
