import { nearest } from "@adtproto/compiler/internal";
import type ts from "typescript";
import { docOf } from "./docs.ts";
import type { Context } from "./program.ts";
import { followImport } from "./written.ts";

/** A type that the file has a name for. */
export interface Root {
  /** With the namespaces around it, as `Api.User`. */
  readonly name: string;
  /** For a re-export that leads nowhere, the export itself. */
  readonly symbol: ts.Symbol;
  readonly isExported: boolean;
}

/** The types that the file exports or declares. */
export function listTypes(context: Context): Root[] {
  const { api, checker, root } = context;
  const { Interface, TypeAlias, Enum, Class, Module } = api.SymbolFlags;
  const types = new Map<string, Root>();
  const namespaces = new Set<ts.Symbol>();
  const add = (entry: ts.Symbol, prefix: string, isExported: boolean): void => {
    const symbol = followImport(context, entry);
    const declared = api.getNameOfDeclaration(symbol.declarations?.[0])?.getText() ?? "Default";
    const name = prefix + (entry.name === "default" ? declared : entry.name);
    if (checker.isUnknownSymbol(symbol)) {
      types.set(name, { name, symbol: entry, isExported });
      return;
    }
    if (symbol.flags & (Interface | TypeAlias | Enum | Class) && !types.has(name))
      types.set(name, { name, symbol, isExported });
    if (symbol.flags & Module && !namespaces.has(symbol)) {
      namespaces.add(symbol);
      for (const inner of checker.getExportsOfModule(symbol)) add(inner, `${name}.`, isExported);
    }
  };
  const module = checker.getSymbolAtLocation(root);
  for (const entry of module ? checker.getExportsOfModule(module) : []) add(entry, "", true);
  for (const statement of root.statements) {
    const { name } = statement as ts.DeclarationStatement;
    const symbol = name && checker.getSymbolAtLocation(name);
    // What a file without imports and exports declares is global.
    if (symbol) add(symbol, "", module === undefined);
  }
  return [...types.values()];
}

/** The types called `names`, or without any all exported types. Undefined if a name is unknown. */
export function selectTypes(
  context: Context,
  types: Root[],
  names: readonly string[],
): Root[] | undefined {
  const { checker, reporter, root } = context;
  if (names.length === 0) {
    // The checker passes over an `export *` of a module that it cannot find.
    for (const { moduleSpecifier } of root.statements.filter(context.api.isExportDeclaration))
      if (moduleSpecifier && !checker.getSymbolAtLocation(moduleSpecifier))
        reporter.report("unresolved-type", moduleSpecifier, moduleSpecifier.getText());
    return types.filter(({ isExported, symbol }) => isExported && docOf(symbol).tag !== "ignore");
  }
  const known = types.map(({ name }) => name);
  const missing = names.filter((name) => !known.includes(name));
  for (const name of missing)
    reporter.report("no-such-type", root.fileName, name, nearest(name, known));
  if (missing.length > 0) return undefined;
  return types.filter(({ name }) => names.includes(name));
}
