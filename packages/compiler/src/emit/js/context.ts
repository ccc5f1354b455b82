import type { Declared, Enum, Field, Message, ValueType } from "../../model/model.ts";
import type { Scalar } from "../../model/scalars.ts";
import type { Linker } from "../linker.ts";
import type { Printer } from "../printer.ts";
import { quote, representationOf, type ScriptOptions } from "../script.ts";
import type { Exports } from "./exports.ts";

/**
 * A name from a schema never starts with `$`, so a module's own bindings all do: `$` is the
 * runtime, and a type T has `$readT`, `$writeT`, and `$namesT`, `$numbersT` or `$branchT` where they apply.
 */
export interface Context {
  readonly printer: Printer;
  readonly linker: Linker;
  readonly exports: Exports;
  readonly options: ScriptOptions;
}

export const PURE = "/* @__PURE__ */";

/** The arguments that tell the runtime where a value lies, for the paths of its errors. */
export function place(key: string, index?: string): string {
  return index === undefined ? quote(key) : `${quote(key)}, ${index}`;
}

/** Prints the `const` of something that the schema declares, with its documentation. */
export function printExport(
  { scriptName, doc }: Pick<Declared, "scriptName" | "doc">,
  { printer, exports }: Context,
  print: (head: string) => void,
): void {
  printer.docComment(doc);
  print(exports.declare("const", scriptName));
}

export function tagOf(field: { number: number }, wireType: number): number {
  return field.number * 8 + wireType;
}

export function namesOf(type: Enum, { linker }: Context): string {
  return linker.refer(type, "$names");
}

export function numbersOf(type: Enum, { linker }: Context): string {
  return linker.refer(type, "$numbers");
}

export function readerOf(type: Message, { linker }: Context): string {
  return linker.refer(type, "$read");
}

/** An expression that reads one scalar. */
export function readScalar(type: Scalar, field: Field, at: string, { options }: Context): string {
  const name = type.name === "string" && field.isLenient ? "LenientString" : capitalized(type.name);
  const call = `$.read${name}(reader, ${at})`;
  const representation = representationOf(type, field, options);
  if (representation === type.script) return call;
  return representation === "number" ? `$.toNumber(${call}, ${at})` : `String(${call})`;
}

/** A statement that checks and writes one value. */
export function writeValue(
  type: ValueType,
  field: Field,
  tag: number,
  value: string,
  at: string,
  context: Context,
): string {
  if (type.kind === "message") {
    const write = context.linker.refer(type, "$write");
    return field.isDelimited
      ? `$.writeGroup(writer, ${tag}, ${value}, ${write}, ${at});`
      : `${write}(writer, ${tag}, ${value}, ${at});`;
  }
  if (type.kind === "enum")
    return `$.write${type.isOpen ? "Open" : ""}Enum(writer, ${tag}, ${value}, ${numbersOf(type, context)}, ${at});`;
  const representation = representationOf(type, field, context.options);
  const converted =
    representation === type.script
      ? value
      : `$.from${capitalized(representation)}(writer, ${value}, ${at})`;
  return `$.write${capitalized(type.name)}(writer, ${tag}, ${converted}, ${at});`;
}

/** The end of the names of a packed list's `packX` and `unpackX`, and their last argument. */
export function packedPath(
  field: Field,
  type: ValueType,
  tableOf: typeof namesOf,
  context: Context,
): { name: string; detail: string } | undefined {
  if (type.kind === "enum") return { name: "Enum", detail: `, ${tableOf(type, context)}` };
  if (type.kind !== "scalar") return undefined;
  const form = representationOf(type, field, context.options);
  if (form === "string") return undefined;
  return {
    name: capitalized(type.name),
    detail: type.script === "bigint" ? `, ${quote(form)}` : "",
  };
}

/** A key of an object literal. Written plainly, `__proto__` would set the prototype. */
export function literalKey(name: string): string {
  return name === "__proto__" ? `[${quote(name)}]` : name;
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
