// Finds the declaration that a type goes by, if it has one.

import type ts from "typescript";
import { isPlainGeneric, parametersOf } from "./generics.ts";
import type { Context } from "./program.ts";
import { shapeOf } from "./shapes.ts";
import { aliasDeclaration, membersOf, referencedSymbol, unwrapNode } from "./written.ts";

export interface Argument {
  readonly type: ts.Type;
  readonly node: ts.TypeNode | undefined;
}

export interface Named {
  readonly symbol: ts.Symbol;
  /** Empty unless it is generic. */
  readonly arguments: readonly Argument[];
}

export class TypeIndex {
  readonly #context: Context;
  readonly #ids = new Map<ts.Type, number>();
  readonly #aliases = new Map<string, ts.Symbol>();
  readonly #plainGenerics = new Map<ts.Symbol, boolean>();

  /**
   * Indexes the aliases among `symbols` by type, since the checker does not link a computed type,
   * such as the result of `z.infer`, to its alias.
   */
  constructor(context: Context, symbols: readonly ts.Symbol[]) {
    this.#context = context;
    for (const symbol of symbols) {
      const alias = aliasDeclaration(context, symbol);
      if (alias === undefined || alias.typeParameters) continue;
      const type = context.checker.getDeclaredTypeOfSymbol(symbol);
      const members = membersOf(context, type);
      const { kind } = shapeOf(context, members);
      const isDistinct = kind === "object" || (members.length > 1 && kind !== "primitive");
      const key = this.keyOf(type);
      if (isDistinct && !this.#aliases.has(key)) this.#aliases.set(key, symbol);
    }
  }

  /** The same for two types that differ only in null and undefined. */
  keyOf(type: ts.Type): string {
    const ids = membersOf(this.#context, type).map((member) => {
      if (!this.#ids.has(member)) this.#ids.set(member, this.#ids.size);
      return this.#ids.get(member);
    });
    return ids.sort().join();
  }

  /** Returns `node` if it still describes `type`. After a mapped or generic type, it may not. */
  nodeIfCurrent(type: ts.Type, node: ts.TypeNode | undefined): ts.TypeNode | undefined {
    const context = this.#context;
    const key = this.keyOf(type);
    const isCurrent = (each: ts.TypeNode): boolean =>
      this.keyOf(context.checker.getTypeFromTypeNode(each)) === key;
    if (node === undefined || !isCurrent(node)) return undefined;
    // `Nullable<Count>` passes its argument on, and that may name an alias.
    const { typeArguments } = unwrapNode(context, node) as ts.NodeWithTypeArguments;
    return this.nodeIfCurrent(type, typeArguments?.find(isCurrent)) ?? node;
  }

  isPlainGeneric(symbol: ts.Symbol): boolean {
    const isPlain = this.#plainGenerics.get(symbol) ?? isPlainGeneric(this.#context, symbol);
    this.#plainGenerics.set(symbol, isPlain);
    return isPlain;
  }

  /**
   * The alias that `node` names, or else the type's own interface or class. Unlike `findAlias`,
   * this never gives an alias that is defined as itself.
   */
  findWritten(type: ts.Type, node: ts.TypeNode | undefined): Named | undefined {
    const context = this.#context;
    const { api, checker } = context;
    const reference = node && (unwrapNode(context, node) as ts.NodeWithTypeArguments);
    const symbol =
      reference && !api.isTypeQueryNode(reference) && referencedSymbol(context, reference);
    if (symbol && aliasDeclaration(context, symbol)) {
      const written = (reference.typeArguments ?? []).map((each) => ({
        type: checker.getTypeFromTypeNode(each),
        node: each,
      }));
      const named = this.#instantiate(symbol, written);
      if (named) return named;
    }
    const [only, second] = membersOf(context, type);
    const { Interface, Class } = api.SymbolFlags;
    if (!only?.symbol || second || !(only.symbol.flags & (Interface | Class))) return undefined;
    if (shapeOf(context, [only]).kind !== "object") return undefined;
    const count = parametersOf(context, only.symbol).length;
    const types = count > 0 ? checker.getTypeArguments(only as ts.TypeReference) : [];
    const nodes = symbol === only.symbol ? reference?.typeArguments : undefined;
    return this.#instantiate(
      only.symbol,
      types.slice(0, count).map((each, index) => ({ type: each, node: nodes?.[index] })),
    );
  }

  /** An alias of exactly this type, for a use that does not name one. */
  findAlias(type: ts.Type): Named | undefined {
    const symbol = this.#aliases.get(this.keyOf(type));
    if (symbol) return { symbol, arguments: [] };
    const [only, second] = membersOf(this.#context, type);
    for (const each of only && !second ? [type, only] : [type]) {
      const list = (each.aliasTypeArguments ?? []).map((type) => ({ type, node: undefined }));
      const named = each.aliasSymbol && this.#instantiate(each.aliasSymbol, list);
      if (named) return named;
    }
    return undefined;
  }

  /** Undefined if .adt could not take these arguments, so that the instance has to be written out. */
  #instantiate(symbol: ts.Symbol, list: Argument[]): Named | undefined {
    const context = this.#context;
    if (list.length !== parametersOf(context, symbol).length) return undefined;
    if (list.length > 0 && !this.isPlainGeneric(symbol)) return undefined;
    const fits = list.every(({ type }) => {
      const members = membersOf(context, type);
      const isNullable = members.length < (type.isUnion() ? type.types.length : 1);
      return !isNullable && !["list", "map"].includes(shapeOf(context, members).kind);
    });
    return fits ? { symbol, arguments: list } : undefined;
  }
}
