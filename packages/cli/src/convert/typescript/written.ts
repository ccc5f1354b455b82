// What only the syntax knows. The checker forgets an alias of a primitive and the order of a
// union's members, and takes a name that it cannot resolve for `any`.

import type ts from "typescript";
import { docOf } from "./docs.ts";
import { type Context, isLibrary } from "./program.ts";

export function followImport({ api, checker }: Context, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & api.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function isNullish({ api }: Context, type: ts.Type): boolean {
  const { Null, Undefined, Void, Never } = api.TypeFlags;
  return (type.flags & (Null | Undefined | Void | Never)) !== 0;
}

export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The members of a union other than null and undefined. Any other type is its only member. */
export function membersOf(context: Context, type: ts.Type): ts.Type[] {
  return partsOf(type).filter((member) => !isNullish(context, member));
}

/** The symbol that a reference such as `Page<User>` names. */
export function referencedSymbol(
  context: Context,
  node: ts.Node | undefined,
): ts.Symbol | undefined {
  const name = node && referenceName(context, node);
  const symbol = name && context.checker.getSymbolAtLocation(name);
  return symbol && followImport(context, symbol);
}

function referenceName({ api }: Context, node: ts.Node): ts.Node | undefined {
  if (api.isTypeReferenceNode(node)) return node.typeName;
  if (api.isExpressionWithTypeArguments(node)) return node.expression;
  if (api.isTypeQueryNode(node)) return node.exprName;
  return api.isImportTypeNode(node) ? node.qualifier : undefined;
}

export function aliasDeclaration(
  { api }: Context,
  symbol: ts.Symbol | undefined,
): ts.TypeAliasDeclaration | undefined {
  return symbol?.declarations?.find(api.isTypeAliasDeclaration);
}

/** Without parentheses, `readonly`, `| null` and `| undefined`. */
export function unwrapNode(context: Context, node: ts.TypeNode): ts.TypeNode {
  const { api, checker } = context;
  const isReadonly =
    api.isTypeOperatorNode(node) && node.operator === api.SyntaxKind.ReadonlyKeyword;
  if (isReadonly || api.isParenthesizedTypeNode(node)) return unwrapNode(context, node.type);
  if (!api.isUnionTypeNode(node)) return node;
  const [only, second] = node.types.filter(
    (member) => !isNullish(context, checker.getTypeFromTypeNode(member)),
  );
  return only && !second ? unwrapNode(context, only) : node;
}

/** The aliases without parameters that a node leads through, and what the last one stands for. */
export function unalias(
  context: Context,
  start: ts.TypeNode | undefined,
): { aliases: ts.Symbol[]; node: ts.TypeNode | undefined } {
  const aliases: ts.Symbol[] = [];
  for (let node = start && unwrapNode(context, start); ; ) {
    const symbol = referencedSymbol(context, node);
    const alias = aliasDeclaration(context, symbol);
    if (!symbol || !alias || alias.typeParameters || aliases.includes(symbol))
      return { aliases, node };
    aliases.push(symbol);
    node = unwrapNode(context, alias.type);
  }
}

/** The node of a list's elements or of a map's values. */
export function elementNode(context: Context, start?: ts.TypeNode): ts.TypeNode | undefined {
  const { api } = context;
  const { node } = unalias(context, start);
  if (node === undefined) return undefined;
  if (api.isArrayTypeNode(node)) return node.elementType;
  if (api.isTypeLiteralNode(node)) return node.members.find(api.isIndexSignatureDeclaration)?.type;
  if (!api.isTypeReferenceNode(node)) return undefined;
  const last = node.typeArguments?.at(-1);
  return /^(Partial|Readonly|Required)$/.test(node.typeName.getText())
    ? elementNode(context, last)
    : last;
}

/** The members of a union as they are written, each with its node if it has one. */
export function inWrittenOrder(
  context: Context,
  members: readonly ts.Type[],
  start: ts.TypeNode | undefined,
): Map<ts.Type, ts.TypeNode | undefined> {
  const { api, checker } = context;
  const wanted = new Set(members);
  const ordered = new Map<ts.Type, ts.TypeNode | undefined>();
  const add = (type: ts.Type, node?: ts.TypeNode): void => {
    for (const part of partsOf(type))
      if (wanted.has(part) && !ordered.has(part)) ordered.set(part, node);
  };
  const seen = new Set<ts.Node>();
  const visit = (written: ts.TypeNode): void => {
    const { node = written } = unalias(context, written);
    if (seen.has(node)) return;
    seen.add(node);
    if (api.isUnionTypeNode(node)) node.types.forEach(visit);
    else if (api.isIndexedAccessTypeNode(node))
      // As in `(typeof SIZES)[number]`, whose order is that of the constant.
      for (const entry of checker.getTypeFromTypeNode(node.objectType).getProperties())
        add(checker.getTypeOfSymbol(entry));
    else if (!checker.getTypeFromTypeNode(node).isUnion())
      add(checker.getTypeFromTypeNode(node), written);
  };
  if (start) visit(start);
  for (const type of members.toSorted((a, b) => startOf(a.symbol) - startOf(b.symbol))) add(type);
  return ordered;
}

export function startOf(symbol: ts.Symbol | undefined): number {
  return symbol?.declarations?.[0]?.pos ?? 0;
}

/** The JSDoc tag of the first alias that has one, in the chain of aliases that `node` names. */
export function aliasTag(context: Context, node: ts.TypeNode | undefined): string | undefined {
  return unalias(context, node)
    .aliases.map((alias) => docOf(alias).tag)
    .find((tag) => tag !== undefined);
}

/**
 * Reports each name under `node` that does not resolve, also in the declarations that it names. A
 * base that is missing would otherwise just have no properties. The types of properties are left
 * for when they are converted.
 */
export function reportUnresolved(context: Context, node: ts.Node, seen: Set<ts.Node>): void {
  const { api, checker, program, reporter } = context;
  if (seen.has(node) || api.isTypeElement(node) || api.isClassElement(node)) return;
  seen.add(node);
  const name = referenceName(context, node);
  const symbol = referencedSymbol(context, node);
  if (
    name &&
    isUnresolved(context, checker.getTypeAtLocation(node)) &&
    !symbol?.declarations?.length
  )
    reporter.report("unresolved-type", name, name.getText());
  for (const declaration of symbol?.declarations ?? [])
    if (isTypeDeclaration(context, declaration) && !isLibrary(program, declaration.getSourceFile()))
      reportUnresolved(context, declaration, seen);
  node.forEachChild((child) => reportUnresolved(context, child, seen));
}

/** The `any` that the checker gives after an error, and not the one that a user writes. */
export function isUnresolved({ api, checker }: Context, type: ts.Type): boolean {
  return (type.flags & api.TypeFlags.Any) !== 0 && type !== checker.getAnyType();
}

export type TypeDeclaration =
  ts.TypeAliasDeclaration | ts.InterfaceDeclaration | ts.ClassDeclaration;

export function isTypeDeclaration({ api }: Context, node: ts.Node): node is TypeDeclaration {
  return (
    api.isTypeAliasDeclaration(node) ||
    api.isInterfaceDeclaration(node) ||
    api.isClassDeclaration(node)
  );
}
