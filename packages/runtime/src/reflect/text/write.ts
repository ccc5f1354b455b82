// A tree to bytes. Those of an `Any` or an extension stay in the value, so they are written as the
// codec would write them: by number, and packed where the schema says so.

import { MISSING } from "../../path-stack.ts";
import {
  concatenate,
  ITEM_END,
  ITEM_MESSAGE,
  ITEM_NUMBER,
  ITEM_START,
  varints,
} from "../../raw-fields.ts";
import { END_GROUP, LENGTH_DELIMITED, START_GROUP } from "../../wire.ts";
import type { Field } from "./layout.ts";
import type { Scalar, ScalarValue } from "./scalars.ts";
import type { Scanner } from "./scanner.ts";
import { type Tree, type Value, valuesOf } from "./tree.ts";

export interface Written {
  readonly bytes: Uint8Array;
  /** A required field is missing. The codec will report that, with the field's path. */
  readonly lacksRequired: boolean;
}

interface Writer {
  readonly scanner: Scanner;
  /** They are joined once, at the end, so nesting costs no copies. */
  readonly parts: Uint8Array[];
  size: number;
  lacksRequired: boolean;
}

/** @throws Rejection if a message in an `Any` or an extension lacks a required field. */
export function writeTree(tree: Tree, scanner: Scanner): Written {
  const writer: Writer = { scanner, parts: [], size: 0, lacksRequired: false };
  writeFields(writer, tree, false);
  return { bytes: concatenate(writer.parts), lacksRequired: writer.lacksRequired };
}

/** `staysBytes` holds inside an `Any` or an extension, where the codec does not look. */
function writeFields(writer: Writer, tree: Tree, staysBytes: boolean): void {
  checkRequired(writer, tree, staysBytes);
  for (const field of [...tree.values.keys()].sort(inWireOrder)) {
    const { number, scalar, encoding, isExtension = false } = field;
    const values = valuesOf(tree, field);
    if (scalar && !isTree(values[0])) {
      writeScalars(writer, field, scalar, values as ScalarValue[]);
      continue;
    }
    const holdsBytes = staysBytes || isExtension || scalar !== undefined;
    for (const child of values as Tree[]) {
      if (encoding === "group") {
        put(writer, varints(number * 8 + START_GROUP));
        writeFields(writer, child, holdsBytes);
        put(writer, varints(number * 8 + END_GROUP));
        continue;
      }
      // The head ends with the length, which is known only after the content.
      const headAt = writer.parts.length++;
      const start = writer.size;
      writeFields(writer, child, holdsBytes);
      const length = writer.size - start;
      const head =
        encoding === "item"
          ? varints(ITEM_START, ITEM_NUMBER, number, ITEM_MESSAGE, length)
          : varints(number * 8 + LENGTH_DELIMITED, length);
      // An `Any`'s empty `value` is left out, like any zero without presence.
      writer.parts[headAt] = scalar && length === 0 ? varints() : head;
      writer.size += writer.parts[headAt].length;
      if (encoding === "item") put(writer, varints(ITEM_END));
    }
  }
}

function isTree(value: Value | undefined): boolean {
  return typeof value === "object" && "layout" in value;
}

/** The codec keeps extensions among the unknown fields, which it writes last. */
function inWireOrder(first: Field, second: Field): number {
  return Number(!!first.isExtension) - Number(!!second.isExtension) || first.number - second.number;
}

function checkRequired(writer: Writer, tree: Tree, staysBytes: boolean): void {
  const { type, fields } = tree.layout;
  const missing = fields.find((field) => field.label === "required" && !tree.values.has(field));
  if (missing === undefined) return;
  writer.lacksRequired = true;
  const reason = `${type?.typeName}.${missing.name}: ${MISSING}`;
  if (staysBytes) writer.scanner.fail("missing-field", reason, tree.offset);
}

function writeScalars(writer: Writer, field: Field, scalar: Scalar, values: ScalarValue[]): void {
  const isPacked = field.encoding === "packed";
  const wireType = isPacked ? LENGTH_DELIMITED : scalar.wireType;
  const tag = field.number * 8 + wireType;
  const contents = values.map((value) => scalar.write(value));
  for (const content of isPacked ? [concatenate(contents)] : contents) {
    put(writer, wireType === LENGTH_DELIMITED ? varints(tag, content.length) : varints(tag));
    put(writer, content);
  }
}

function put(writer: Writer, bytes: Uint8Array): void {
  writer.parts.push(bytes);
  writer.size += bytes.length;
}
