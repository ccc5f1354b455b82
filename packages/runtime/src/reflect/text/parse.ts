// Text to a tree: the grammar of https://protobuf.dev/reference/protobuf/textformat-spec/.

import { suggest } from "../../nearest.ts";
import { typeNameIn } from "../any.ts";
import type { Types } from "../registry.ts";
import { extensionOf, type Field, type Layout, layoutOf } from "./layout.ts";
import { quoted, type Scanner } from "./scanner.ts";
import {
  addValue,
  completeEntry,
  createTree,
  isRepeated,
  otherOneofMember,
  type Tree,
} from "./tree.ts";

export interface ParseSettings {
  readonly types: Types;
  /** The limit on nested messages, as the codec counts them. */
  readonly maxDepth: number;
  /**
   * The limit on nested braces, also those of a map's entry or a reserved field. The root counts
   * too.
   */
  readonly recursionLimit: number;
}

interface Parser extends ParseSettings {
  readonly scanner: Scanner;
  depth: number;
  braces: number;
}

/** @throws Rejection, whose reason starts with the line and the column. */
export function parseTree(scanner: Scanner, layout: Layout, settings: ParseSettings): Tree {
  return parseMessage({ ...settings, scanner, depth: 0, braces: 0 }, layout, true);
}

function parseMessage(parser: Parser, layout: Layout, isRoot = false): Tree {
  const { scanner, maxDepth } = parser;
  const tree = createTree(layout, scanner.start());
  if (layout.type && ++parser.depth > maxDepth)
    scanner.fail("too-deep", `nested deeper than maxDepth (${maxDepth})`, tree.offset);
  const closer = open(parser, isRoot);
  while (hasField(parser, closer)) {
    const field = parseName(parser, tree);
    if (field) {
      if (!scanner.take(":") && field.scalar) scanner.unexpected('":"');
      const isList = isRepeated(field) && scanner.take("[");
      if (!isList || !scanner.take("]")) {
        do {
          const value = field.layout
            ? parseMessage(parser, field.layout())
            : field.scalar?.parse(scanner);
          if (value !== undefined) addValue(tree, field, value);
        } while (isList && hasItem(scanner));
      }
    }
    skipSeparator(scanner);
  }
  if (layout.type) parser.depth--;
  else completeEntry(tree);
  return tree;
}

/** Returns the mark that closes the message. For the root that is "", the end of the text. */
function open(parser: Parser, isRoot: boolean): string {
  const { scanner, recursionLimit } = parser;
  const start = scanner.start();
  if (++parser.braces > recursionLimit)
    scanner.fail("too-deep", `nested deeper than recursionLimit (${recursionLimit})`, start);
  if (isRoot) return "";
  return scanner.take("{") ? "}" : scanner.take("<") ? ">" : scanner.unexpected('"{" or "<"');
}

/** Whether a field follows. If none does, it consumes the `closer`. */
function hasField(parser: Parser, closer: string): boolean {
  const { scanner } = parser;
  if (!scanner.take(closer)) return scanner.peek() !== "" || scanner.unexpected(`"${closer}"`);
  parser.braces--;
  return false;
}

/** Steps over what follows an item of a list. */
function hasItem(scanner: Scanner): boolean {
  return !scanner.take("]") && (scanner.take(",") || scanner.unexpected('"," or "]"'));
}

function skipSeparator(scanner: Scanner): void {
  if (!scanner.take(",")) scanner.take(";");
}

/** Undefined if it has dealt with the value too: that of a reserved name, or of an `Any`'s URL. */
function parseName(parser: Parser, tree: Tree): Field | undefined {
  const scanner: Scanner = parser.scanner;
  const { type, byName, any } = tree.layout;
  const start = scanner.start();
  let field: Field | undefined;
  if (type && scanner.take("[")) {
    const name = scanner.bracketedName();
    if (any) return void parseAny(parser, tree, any, name, start);
    const extension = parser.types.getExtension(name);
    if (extension?.extendee.typeName !== type.typeName)
      scanner.fail("unknown-key", `unknown extension ${quoted(name)} of ${type.typeName}`, start);
    field = extensionOf(extension);
  } else {
    const name = scanner.word() ?? scanner.unexpected("a field name");
    field = byName.get(name);
    if (field === undefined) {
      if (type?.proto.reservedName.includes(name)) return void skipValue(parser);
      const place = `${type?.typeName ?? "a map's entry"}${suggest(name, byName.keys())}`;
      scanner.fail("unknown-key", `unknown field ${quoted(name)} in ${place}`, start);
    }
  }
  if (!isRepeated(field) && tree.values.has(field))
    scanner.fail("malformed", `${field.name} is set twice, and is not repeated`, start);
  const other = otherOneofMember(tree, field);
  if (other) {
    const reason = `${other.name} and ${field.name} are both in the oneof ${field.oneof?.name}`;
    scanner.fail("invalid-value", reason, start);
  }
  return field;
}

function parseAny(
  parser: Parser,
  tree: Tree,
  any: NonNullable<Layout["any"]>,
  url: string,
  start: number,
): void {
  const scanner: Scanner = parser.scanner;
  if (tree.values.size > 0) scanner.fail("malformed", "the Any has its content already", start);
  const type = parser.types.getMessage(typeNameIn(url));
  if (type === undefined) {
    const reason = `the type of ${quoted(url)} is unknown; pass its TSchema in options.types`;
    scanner.fail("invalid-value", reason, start);
  }
  scanner.take(":");
  addValue(tree, any.url, url);
  addValue(tree, any.value, parseMessage(parser, layoutOf(type)));
}

/** Steps over what follows a reserved name, of which only the syntax can be checked. */
function skipValue(parser: Parser): void {
  const { scanner } = parser;
  scanner.take(":");
  const isList = scanner.take("[");
  if (isList && scanner.take("]")) return;
  do {
    if (/[{<]/.test(scanner.peek())) {
      const closer = open(parser, false);
      while (hasField(parser, closer)) {
        skipName(scanner);
        skipValue(parser);
        skipSeparator(scanner);
      }
    } else {
      scanner.sign();
      if (!scanner.strings() && !scanner.literal(false)) scanner.unexpected("a value");
    }
  } while (isList && hasItem(scanner));
}

function skipName(scanner: Scanner): void {
  const start = scanner.start();
  if (scanner.take("[")) scanner.bracketedName();
  else if ((scanner.literal(false)?.kind ?? "float") === "float")
    scanner.unexpected("a field name", "malformed", start);
}
