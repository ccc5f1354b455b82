import type { Declared, Message } from "../../model/model.ts";
import type { Linker } from "../linker.ts";
import type { Printer } from "../printer.ts";
import { quote, type ScriptOptions } from "../script.ts";
import type { Exports } from "./exports.ts";

/**
 * A name from a schema never starts with `$`, so a module's own bindings all do. `$` is the runtime.
 * A message T has `$tableT` and `$jsonT`, and for speed `$parseT`, `$serializeT`, `$toJsonT` and
 * `$fromJsonT`. With rules it has `$viewT` and `$rulesT`.
 * An enum E has `$namesE` and `$numbersE`, and for speed `$toNumberE`.
 */
export interface Context {
  readonly printer: Printer;
  readonly linker: Linker;
  readonly exports: Exports;
  readonly options: ScriptOptions;
  /**
   * The functions that read map entries, keyed by their code, so that maps of the same types share
   * one.
   */
  readonly entryParsers: Map<string, string>;
}

export const PURE = "/* @__PURE__ */";

export const GIVE_UP = "$.giveUp()";

/** An expression that gives `value`, or calls `giveUp` if the variable `local` is already set. */
export function once(local: string, value: string): string {
  return `${local} === undefined ? ${value} : ${GIVE_UP}`;
}

/** Whether types get code of their own, besides their tables. */
export function isForSpeed({ options }: Context): boolean {
  return options.optimize !== "size";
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

/** An expression that encodes `value`, with the options that the expression `options` gives. */
export function encodeCall(message: Message, options: string, context: Context): string {
  const { linker } = context;
  const [name, table] = [quote(message.scriptName), linker.refer(message, "$table")];
  return isForSpeed(context)
    ? `$.serialize(${linker.refer(message, "$serialize")}, ${name}, ${table}, value, ${options})`
    : `$.encode(${name}, ${table}.write, value, ${options})`;
}

/** An expression that decodes `bytes`, with the options that the expression `options` gives. */
export function decodeCall(message: Message, options: string, context: Context): string {
  const { linker } = context;
  const [name, table] = [quote(message.scriptName), linker.refer(message, "$table")];
  const rest = `bytes, ${options}${context.options.unknownFields === "drop" ? ', "drop"' : ""}`;
  return isForSpeed(context)
    ? `$.parse(${linker.refer(message, "$parse")}, ${name}, ${table}, ${rest})`
    : `$.decode(${name}, ${table}.readAt, ${rest})`;
}

/** A key of an object literal. Written plainly, `__proto__` would set the prototype. */
export function literalKey(name: string): string {
  return name === "__proto__" ? `[${quote(name)}]` : name;
}
