import { createDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { type Collision, canShare, type ImportClosure } from "../import-closure.ts";
import { memoize } from "../model/memoize.ts";
import type { Schema, SymbolEntry } from "../model/model.ts";
import { FUNCTION_MACROS, GLOBALS, MACROS } from "./cpp-taken.ts";
import {
  type GeneratedSymbol,
  symbolsOfExtension,
  symbolsOfType,
  symbolsOfValue,
} from "./generated-symbols.ts";
import { wordSet } from "./word-set.ts";

/** The names that our generated C++ defines: a function in each package, and a global namespace. */
export const CHECK_FUNCTION = "well_formed";
export const HELPER_NAMESPACE = "adtproto_internal";

/** The tables that protoc's C++ defines for each file, which are named after its path. */
const FILE_TABLE = /^(TableStruct|descriptor_table)_.*_2eproto$/;

const isMacro = wordSet(MACROS);
const isFunctionMacro = wordSet(FUNCTION_MACROS);
const isGlobal = wordSet(`${GLOBALS} main ${HELPER_NAMESPACE}`);

/** Whether the C++ headers or our generated checker already use the name at namespace scope. */
export function isTakenInNamespace(name: string, isOutermost: boolean): boolean {
  return (
    isMacro(name) ||
    name === CHECK_FUNCTION ||
    FILE_TABLE.test(name) ||
    (isOutermost && isGlobal(name))
  );
}

/** The symbols defined so far in one file's package, by the file itself and by its imports. */
export class SymbolTable {
  readonly #schema: Schema;
  readonly #prefix: string;
  readonly #imported: ImportClosure["symbols"];

  constructor(schema: Schema, imported: ImportClosure) {
    this.#schema = schema;
    this.#prefix = schema.protoPackage.map((part) => `${part}.`).join("");
    this.#imported = imported.symbols;
    addPackageSymbols(schema, schema.symbols);
  }

  /**
   * Defines all of `symbols` and returns true, or defines none if any is taken. `local` is the
   * table of the enclosing message, and undefined at the top level.
   */
  take(symbols: GeneratedSymbol[], local: Map<string, SymbolEntry> | undefined): boolean {
    const slots = symbols.map((symbol) => {
      const table = symbol.space === "namespace" ? undefined : local;
      const key = `${symbol.space} ${table ? "" : this.#prefix}${symbol.name}`;
      const holder = table
        ? table.get(key)
        : (this.#schema.symbols.get(key) ?? this.#imported.get(key)?.symbol);
      return { symbol, key, table: table ?? this.#schema.symbols, holder };
    });
    if (
      slots.some(
        ({ symbol, holder }) =>
          (holder && !canShare(holder, symbol)) || this.#isReservedInCpp(symbol),
      )
    )
      return false;
    for (const { table, key, symbol } of slots) table.set(key, { shareKey: symbol.shareKey });
    return true;
  }

  #isReservedInCpp({ space, name, isCalled }: GeneratedSymbol): boolean {
    if (space === "proto" || space === "other") return false;
    if (isCalled && isFunctionMacro(name)) return true;
    return space === "cpp" ? isMacro(name) : isTakenInNamespace(name, this.#prefix === "");
  }
}

/**
 * Reports the symbol collisions that renaming cannot avoid: those between imports that were
 * compiled independently, and those of a .proto, whose names never change. Where this file and both
 * colliding files are .proto, only protoc's own rules apply.
 */
export function findConflicts(schema: Schema, imported: ImportClosure): Diagnostic[] {
  const { isProto } = schema.source;
  if (isProto && !imported.hasAdt) return [];
  const involvesAdt = ({ first, second }: Collision): boolean =>
    !(isProto && first.source.isProto && second.source.isProto);
  const collisions = imported.collisions.filter(
    (collision) => collision.kind === "symbol" && involvesAdt(collision),
  );
  for (const [name, symbol] of symbolsOf(schema)) {
    const other = imported.symbols.get(name);
    if (other === undefined || canShare(other.symbol, symbol)) continue;
    const entry = imported.importLeadingTo(other.owner);
    const collision: Collision = {
      kind: "symbol",
      name,
      first: schema,
      second: other.owner,
      entry,
    };
    if (!involvesAdt(collision)) continue;
    collisions.push(collision);
    break;
  }
  return collisions.map(({ name, first, second, entry }) => {
    const details = [`${name.split(" ")[1]}`, first.source.name, second.source.name] as const;
    return createDiagnostic(schema.source, "protobuf-conflict", entry.span, ...details);
  });
}

function addPackageSymbols({ protoPackage }: Schema, symbols: Map<string, SymbolEntry>): void {
  protoPackage.forEach((_, index) => {
    const name = protoPackage.slice(0, index + 1).join(".");
    for (const space of ["proto", "namespace"])
      symbols.set(`${space} ${name}`, { shareKey: "package" });
  });
}

/** A .proto is never renamed, so its symbols are only computed when an .adt has to avoid them. */
const symbolsOfProto = memoize((schema: Schema): Map<string, SymbolEntry> => {
  const symbols = new Map<string, SymbolEntry>();
  const prefix = schema.package.map((part) => `${part}.`).join("");
  const add = (generated: GeneratedSymbol[], isTopLevel: boolean): void => {
    for (const { space, name } of generated) {
      if (space === "namespace" || (space === "proto" && isTopLevel))
        symbols.set(`${space} ${prefix}${name}`, {});
    }
  };
  addPackageSymbols(schema, symbols);
  for (const type of schema.declarations.values()) {
    if (type.kind === "alias") continue;
    add(symbolsOfType(type, type.name), !type.parent);
    if (type.kind === "message") continue;
    for (const value of type.values) add(symbolsOfValue(type, value, value.name), !type.parent);
  }
  for (const { name, parent } of schema.extensions.values())
    add(symbolsOfExtension(parent !== undefined, name), !parent);
  for (const { name } of schema.services) add([{ space: "proto", name }], true);
  return symbols;
});

/** The symbols that a file defines outside its messages, keyed by their space and full name. */
export function symbolsOf(schema: Schema): Map<string, SymbolEntry> {
  return schema.source.isProto ? symbolsOfProto(schema) : schema.symbols;
}
