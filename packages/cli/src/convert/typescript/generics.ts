// Tells a generic type that .adt can keep from one that computes with its parameters.

import type ts from "typescript";
import type { Context } from "./program.ts";
import { shapeOf } from "./shapes.ts";
import {
  isTypeDeclaration,
  membersOf,
  referencedSymbol,
  type TypeDeclaration,
  unwrapNode,
} from "./written.ts";

const COLLECTIONS = /^(Array|ReadonlyArray|Map|ReadonlyMap|Record)$/;

export function parametersOf(
  context: Context,
  symbol: ts.Symbol,
): readonly ts.TypeParameterDeclaration[] {
  return declarationsOf(context, symbol)[0]?.typeParameters ?? [];
}

function declarationsOf(context: Context, symbol: ts.Symbol): TypeDeclaration[] {
  return symbol.declarations?.filter((each) => isTypeDeclaration(context, each)) ?? [];
}

/**
 * Whether it is an object or a union of objects whose parameters only ever stand for the type of a
 * property or of an element. `pending` are being examined, and count as such until shown otherwise.
 */
export function isPlainGeneric(
  context: Context,
  symbol: ts.Symbol,
  pending: Set<ts.Symbol> = new Set(),
): boolean {
  const { api, checker } = context;
  if (pending.has(symbol)) return true;
  const parameters = parametersOf(context, symbol).map(({ name }) =>
    checker.getSymbolAtLocation(name),
  );
  if (parameters.length === 0) return false;
  const { kind } = shapeOf(context, membersOf(context, checker.getDeclaredTypeOfSymbol(symbol)));
  if (kind !== "object" && kind !== "union") return false;

  const uses: ts.Node[] = [];
  const collect = (node: ts.Node): void => {
    if (api.isTypeParameterDeclaration(node) && isTypeDeclaration(context, node.parent)) return;
    if (api.isTypeReferenceNode(node) && parameters.includes(referencedSymbol(context, node)))
      uses.push(node);
    node.forEachChild(collect);
  };
  declarationsOf(context, symbol).forEach(collect);
  pending.add(symbol);
  const used = new Set(uses.map((use) => referencedSymbol(context, use)));
  return used.size === parameters.length && uses.every((use) => isPlainUse(context, use, pending));
}

function isPlainUse(context: Context, use: ts.Node, pending: Set<ts.Symbol>): boolean {
  const { api } = context;
  // True until something has been wrapped around the parameter.
  let isBare = true;
  for (let node = use; !isTypeDeclaration(context, node.parent); node = node.parent) {
    const { parent } = node;
    if (api.isTypeNode(parent) && unwrapNode(context, parent) !== parent) continue;
    if (api.isTypeReferenceNode(parent) || api.isExpressionWithTypeArguments(parent)) {
      const symbol = referencedSymbol(context, parent);
      if (symbol === undefined) return false;
      const isElement = COLLECTIONS.test(symbol.name) && parent.typeArguments?.at(-1) === node;
      const isWhole = symbol.name === "Readonly" && !isBare;
      if (!isElement && !isWhole && !isPlainGeneric(context, symbol, pending)) return false;
    } else if (api.isUnionTypeNode(parent) || api.isIntersectionTypeNode(parent)) {
      if (isBare) return false;
    } else if (api.isPropertySignature(parent) || api.isPropertyDeclaration(parent)) {
      // An argument could be the discriminant, which a generic data cannot leave open.
      if (isBare && parent.name.getText() === "type") return false;
    } else if (
      !api.isArrayTypeNode(parent) &&
      !api.isTypeLiteralNode(parent) &&
      !api.isHeritageClause(parent) &&
      !(api.isIndexSignatureDeclaration(parent) && parent.type === node)
    )
      return false;
    isBare = false;
  }
  return true;
}
