// A tree to text, laid out as protobuf-es and txtpbfmt do it.

import { Rejection } from "../../decode/reader.ts";
import { typeNameIn } from "../any.ts";
import { type Field, layoutOf } from "./layout.ts";
import { type ReadSettings, readTree, readUnknownFields } from "./read.ts";
import type { ScalarValue } from "./scalars.ts";
import { fitsBrackets } from "./scanner.ts";
import { quoteBytes } from "./strings.ts";
import { type Tree, type UnknownField, valuesOf } from "./tree.ts";

export interface PrintSettings extends ReadSettings {
  readonly printUnknownFields: boolean;
}

interface Printer extends PrintSettings {
  readonly lines: string[];
}

/** Down to here, unknown bytes that could be a message are shown as one. */
const MAX_GUESSED_DEPTH = 100;

/**
 * Each line ends in a line break.
 * @throws Rejection if an `Any` of a known type holds bytes that are not protobuf.
 */
export function printLines(tree: Tree, settings: PrintSettings): string[] {
  const lines: string[] = [];
  printFields({ ...settings, lines }, tree, "", 0);
  return lines;
}

function printFields(printer: Printer, tree: Tree, indent: string, outerDepth: number): void {
  const { type, fields } = tree.layout;
  const depth = type ? outerDepth + 1 : outerDepth;
  if (printAny(printer, tree, indent, depth)) return;
  for (const field of [...fields, ...extensionsOf(tree)]) {
    if (!tree.values.has(field)) continue;
    const { name, scalar } = field;
    for (const value of valuesOf(tree, field)) {
      if (scalar) {
        printer.lines.push(`${indent}${name}: ${scalar.print(value as ScalarValue)}\n`);
      } else {
        const opened = open(printer, name, indent);
        printFields(printer, value as Tree, `${indent}  `, depth);
        close(printer, opened, indent);
      }
    }
  }
  if (type && printer.printUnknownFields) printUnknown(printer, tree.unknown, indent, 0);
}

/** The extensions that are set, sorted by their names without the brackets. */
function extensionsOf({ values }: Tree): Field[] {
  return [...values.keys()]
    .filter(({ isExtension }) => isExtension)
    .sort((first, second) => (first.name.slice(0, -1) < second.name.slice(0, -1) ? -1 : 1));
}

/** Returns false if the type is unknown, or if the URL would not come back from brackets unchanged. */
function printAny(printer: Printer, tree: Tree, indent: string, depth: number): boolean {
  const { any } = tree.layout;
  if (any === undefined) return false;
  const [url = ""] = valuesOf(tree, any.url) as string[];
  const type = fitsBrackets(url) ? printer.types.getMessage(typeNameIn(url)) : undefined;
  if (type === undefined) return false;
  const [bytes = new Uint8Array(0)] = valuesOf(tree, any.value) as Uint8Array[];
  const opened = open(printer, `[${url}]`, indent);
  printFields(printer, readTree(bytes, layoutOf(type), printer, depth), `${indent}  `, depth);
  close(printer, opened, indent);
  return true;
}

function printUnknown(
  printer: Printer,
  fields: UnknownField[],
  indent: string,
  depth: number,
): void {
  for (const { number, content } of fields) {
    const shown = content instanceof Uint8Array ? guessContent(content, depth) : content;
    if (typeof shown === "string") {
      printer.lines.push(`${indent}${number}: ${shown}\n`);
    } else {
      const opened = open(printer, `${number}`, indent);
      printUnknown(printer, shown, `${indent}  `, depth + 1);
      close(printer, opened, indent);
    }
  }
}

function guessContent(bytes: Uint8Array, depth: number): UnknownField[] | string {
  try {
    if (bytes.length > 0 && depth < MAX_GUESSED_DEPTH)
      return readUnknownFields(bytes, MAX_GUESSED_DEPTH);
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
  }
  return quoteBytes(bytes);
}

/** Returns the count of lines, by which `close` knows an empty message. */
function open({ lines }: Printer, name: string, indent: string): number {
  return lines.push(`${indent}${name}: {\n`);
}

function close({ lines }: Printer, opened: number, indent: string): void {
  if (lines.length > opened) lines.push(`${indent}}\n`);
  else lines[opened - 1] = `${lines[opened - 1].slice(0, -1)}}\n`;
}
