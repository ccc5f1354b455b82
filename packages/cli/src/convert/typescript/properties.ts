// Reads the properties of objects, and finds what the members of a union have in common.

import type ts from "typescript";
import { type Doc, docOf } from "./docs.ts";
import { type Context, isLibrary } from "./program.ts";
import { basesOf, type Literal, literalOf, shapeOf } from "./shapes.ts";
import { aliasTag, elementNode, partsOf, startOf } from "./written.ts";

export interface Property {
  readonly name: string;
  /** It includes undefined if the property is optional. */
  readonly type: ts.Type;
  readonly node: ts.TypeNode | undefined;
  /** Undefined unless the user's own files declare it. */
  readonly at: ts.Node | undefined;
  readonly doc: Doc;
  readonly isOptional: boolean;
  readonly isKeyedBySymbol: boolean;
  /** A class's method or private member, which is no part of its data. */
  readonly isInternal: boolean;
}

/**
 * A type's properties, inherited ones first. It omits those tagged `@adt ignore`, and those that
 * can only be undefined.
 */
export function propertiesOf(context: Context, type: ts.Type): Property[] {
  const { api, checker, program } = context;
  const symbols = new Map(checker.getPropertiesOfType(type).map((each) => [each.name, each]));
  return [...new Set(namesInOrder(context, type))].flatMap((name) => {
    const symbol = symbols.get(name);
    if (symbol === undefined) return [];
    const doc = docOf(symbol);
    const type = checker.getTypeOfSymbol(symbol);
    const isOptional = (symbol.flags & api.SymbolFlags.Optional) !== 0;
    const isExcluded =
      isOptional && partsOf(type).every(({ flags }) => flags & api.TypeFlags.Undefined);
    if (isExcluded || doc.tag === "ignore") return [];
    const declaration = symbol.declarations?.[0] as ts.PropertySignature | undefined;
    const isOwn = declaration && !isLibrary(program, declaration.getSourceFile());
    return {
      name,
      type,
      node: declaration?.type,
      at: isOwn ? (declaration.name ?? declaration) : undefined,
      doc,
      isOptional,
      isKeyedBySymbol: `${symbol.escapedName}`.startsWith("__@"),
      isInternal: declaration !== undefined && isInternal(context, declaration),
    };
  });
}

function isInternal({ api }: Context, declaration: ts.NamedDeclaration): boolean {
  const flags = api.getCombinedModifierFlags(declaration);
  return (
    (flags & api.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
    (declaration.name !== undefined && api.isPrivateIdentifier(declaration.name)) ||
    (api.isMethodDeclaration(declaration) && api.isClassLike(declaration.parent))
  );
}

function namesInOrder(context: Context, type: ts.Type): string[] {
  const parts = type.isIntersection() ? type.types : basesOf(context, type);
  const own = context.checker.getPropertiesOfType(type);
  // A mapped type has its keys in the order in which the checker happened to meet those strings.
  const files = new Set(own.map(({ declarations }) => declarations?.[0]?.getSourceFile()));
  const sorted = files.size === 1 ? own.toSorted((a, b) => startOf(a) - startOf(b)) : own;
  return [
    ...parts.flatMap((part) => namesInOrder(context, part)),
    ...sorted.map(({ name }) => name),
  ];
}

/** The property's possible values, if it is required and they are all literals. */
export function literalsOf(context: Context, { type }: Property): Literal[] | undefined {
  const literals = partsOf(type).map((part) => literalOf(context, part));
  return literals.every((literal) => literal !== undefined) ? literals : undefined;
}

export type Discriminant = { readonly name: string } | { readonly whyNone: string };

/** A property whose literals tell all the members apart. `type` is preferred. */
export function findDiscriminant(context: Context, members: readonly ts.Type[]): Discriminant {
  const print = (type: ts.Type): string => context.checker.typeToString(type);
  const nonObject = members.find((member) => shapeOf(context, [member]).kind !== "object");
  if (nonObject) return { whyNone: `${print(nonObject)} is no plain object` };
  const lists = members.map((member) => propertiesOf(context, member));
  const whyNotDiscriminant = (name: string): string | undefined => {
    const seen = new Set<Literal>();
    for (const [index, member] of members.entries()) {
      const property = lists[index]?.find((each) => each.name === name);
      const literals = property && literalsOf(context, property);
      if (literals === undefined) return `${print(member)} has no required literal in "${name}"`;
      const repeated = literals.find((literal) => seen.has(literal));
      if (repeated !== undefined) return `two members have ${name}: ${JSON.stringify(repeated)}`;
      for (const literal of literals) seen.add(literal);
    }
    return undefined;
  };
  const candidates = ["type", ...(lists[0] ?? []).map(({ name }) => name)];
  const name = candidates.find((candidate) => whyNotDiscriminant(candidate) === undefined);
  return name === undefined ? { whyNone: `${whyNotDiscriminant("type")}` } : { name };
}

/** The properties that every list has alike, as the first one has them. */
export function commonProperties(
  context: Context,
  [first = [], ...rest]: Property[][],
): Property[] {
  return first.filter((property) =>
    rest.every((list) => list.some((other) => isSameProperty(context, property, other))),
  );
}

function isSameProperty(context: Context, first: Property, second: Property): boolean {
  const { api, checker } = context;
  const tagOf = ({ doc, node }: Property): string | undefined =>
    doc.tag ?? aliasTag(context, node) ?? aliasTag(context, elementNode(context, node));
  if (first.name !== second.name || tagOf(first) !== tagOf(second)) return false;
  if (first.type === second.type) return true;
  // Each object literal is a type of its own. Assignability alone would overlook an optional
  // property, and the text alone two types of one name.
  const print = ({ type }: Property): string =>
    checker.typeToString(type, undefined, api.TypeFormatFlags.NoTruncation);
  return (
    print(first) === print(second) &&
    checker.isTypeAssignableTo(first.type, second.type) &&
    checker.isTypeAssignableTo(second.type, first.type)
  );
}
