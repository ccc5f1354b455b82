// Classifies a TypeScript type by what it can become in .adt.

import type ts from "typescript";
import type { Context } from "./program.ts";
import { isUnresolved } from "./written.ts";

export type Primitive = "string" | "number" | "bigint" | "boolean" | "Uint8Array";
export type Literal = string | number | boolean;

export type Shape =
  /**
   * `isWider` is set if the plain primitive allows more values than the type, as for a branded
   * string.
   */
  | { readonly kind: "primitive"; readonly primitive: Primitive; readonly isWider: boolean }
  | { readonly kind: "literals"; readonly primitive: Primitive }
  | { readonly kind: "enum"; readonly symbol: ts.Symbol }
  | { readonly kind: "parameter"; readonly symbol: ts.Symbol }
  | { readonly kind: "list"; readonly element: ts.Type }
  | MapShape
  | { readonly kind: "object"; readonly type: ts.Type }
  | { readonly kind: "union" | "date" | "json" | "nothing" | "unresolved" }
  | { readonly kind: "unsupported"; readonly what: string; readonly remedy: string };

export interface MapShape {
  readonly kind: "map";
  readonly key: ts.Type;
  readonly element: ts.Type;
  readonly isRecord: boolean;
}

/** `members` are those of a union without null and undefined, or a single type. */
export function shapeOf(context: Context, members: readonly ts.Type[]): Shape {
  const [first] = members;
  if (first === undefined) return { kind: "nothing" };
  const symbol = wholeEnum(context, members);
  if (symbol) return { kind: "enum", symbol };
  const primitive = commonPrimitive(context, members);
  if (primitive === undefined)
    return members.length > 1 ? { kind: "union" } : shapeOfOne(context, first);

  const { TypeFlags } = context.api;
  const isWhole =
    members.some(({ flags }) => flags & (TypeFlags.String | TypeFlags.Number | TypeFlags.BigInt)) ||
    members.filter(({ flags }) => flags & TypeFlags.BooleanLiteral).length === 2;
  return !isWhole && members.every((member) => literalOf(context, member) !== undefined)
    ? { kind: "literals", primitive }
    : { kind: "primitive", primitive, isWider: !isWhole };
}

export function literalOf({ api, checker }: Context, type: ts.Type): Literal | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  if (type.flags & api.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  return undefined;
}

function wholeEnum({ api, checker }: Context, members: readonly ts.Type[]): ts.Symbol | undefined {
  if (!members.every(({ flags }) => flags & api.TypeFlags.EnumLike)) return undefined;
  const declarations = members.map(({ symbol }) => symbol.declarations?.[0] as ts.Declaration);
  const [symbol, other] = new Set(
    declarations.map((each) =>
      checker.getSymbolAtLocation(
        ((api.isEnumMember(each) ? each.parent : each) as ts.EnumDeclaration).name,
      ),
    ),
  );
  if (symbol === undefined || other !== undefined) return undefined;
  const whole = checker.getDeclaredTypeOfSymbol(symbol);
  return members.length === (whole.isUnion() ? whole.types.length : 1) ? symbol : undefined;
}

export function commonPrimitive(
  context: Context,
  types: readonly ts.Type[],
): Primitive | undefined {
  const primitives = new Set(types.map((type) => primitiveOf(context, type)));
  return primitives.size === 1 ? [...primitives][0] : undefined;
}

function primitiveOf(context: Context, type: ts.Type): Primitive | undefined {
  const { StringLike, NumberLike, BigIntLike, BooleanLike } = context.api.TypeFlags;
  if (type.isIntersection())
    return type.types.map((part) => primitiveOf(context, part)).find(Boolean);
  if (type.flags & StringLike) return "string";
  if (type.flags & NumberLike) return "number";
  if (type.flags & BigIntLike) return "bigint";
  return type.flags & BooleanLike ? "boolean" : undefined;
}

function shapeOfOne(context: Context, type: ts.Type): Shape {
  const { api, checker } = context;
  const { Any, Unknown, TypeParameter, ESSymbolLike, Intersection } = api.TypeFlags;
  if (isUnresolved(context, type)) return { kind: "unresolved" };
  if (type.flags & (Any | Unknown)) return { kind: "json" };
  if (type.flags & TypeParameter) return { kind: "parameter", symbol: type.symbol };
  if (type.flags & ESSymbolLike) return unsupported("a symbol", "Use a string.");
  if (!(type.flags & (api.TypeFlags.Object | Intersection)))
    return unsupported(checker.typeToString(type), "Use an interface, or unknown for any JSON.");
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0)
    return unsupported("a function", "Keep it apart from the data.");
  const builtIn = builtInShape(context, type);
  if (builtIn) return builtIn;

  const [index, ...others] = checker.getIndexInfosOfType(type);
  if (index === undefined) return { kind: "object", type };
  if (others.length > 0 || checker.getPropertiesOfType(type).length > 0)
    return unsupported(
      "an object with an index signature beside other members",
      "Move the index signature to a property of its own, as in extra: Record<string, string>.",
    );
  return { kind: "map", key: index.keyType, element: index.type, isRecord: true };
}

/** For a type that is, extends or is intersected with one of JavaScript's own. */
function builtInShape(context: Context, type: ts.Type): Shape | undefined {
  const { api, checker, program } = context;
  if (checker.isTupleType(type))
    return unsupported("a tuple", "Use an object with a property for each position, or an array.");
  const { symbol } = type as Partial<ts.Type>;
  const isBuiltIn =
    symbol !== undefined &&
    symbol.flags & api.SymbolFlags.Interface &&
    symbol.declarations?.some((each) => program.isSourceFileDefaultLibrary(each.getSourceFile()));
  if (!isBuiltIn) {
    const parts = type.isIntersection() ? type.types : basesOf(context, type);
    const shape = parts.map((part) => builtInShape(context, part)).find(Boolean);
    if (shape?.kind === "primitive") return { ...shape, isWider: true };
    if (shape === undefined || shape.kind === "unsupported") return shape;
    const inherited = parts.filter((part) => builtInShape(context, part));
    const own = type.getProperties().find(({ name }) => !inherited[0]?.getProperty(name));
    if (own && !own.name.startsWith("__"))
      return unsupported(`a ${shape.kind} with the property ${own.name}`, "Put both in an object.");
    return withOwnElements(context, type, shape);
  }
  const [first, second] =
    "target" in type ? checker.getTypeArguments(type as ts.TypeReference) : [];
  if (/^(Readonly)?Array$/.test(symbol.name) && first) return { kind: "list", element: first };
  if (/^(Readonly)?Map$/.test(symbol.name) && first && second)
    return { kind: "map", key: first, element: second, isRecord: false };
  if (symbol.name === "Date") return { kind: "date" };
  if (symbol.name === "Uint8Array")
    return { kind: "primitive", primitive: "Uint8Array", isWider: false };
  // An interface without a constructor, such as DOMRectInit, may well be plain data.
  if (!(symbol.flags & api.SymbolFlags.Value) && symbol.name !== "ReadonlySet") return undefined;
  return unsupported(`the built-in ${symbol.name}`, replacementFor(symbol.name));
}

/**
 * Finds the element types of a subclass of Array or Map. The base's type arguments may be
 * parameters of `type`, so they are read from inherited members, where TypeScript has substituted
 * them.
 */
function withOwnElements({ checker }: Context, type: ts.Type, shape: Shape): Shape {
  if (shape.kind === "list") return { ...shape, element: type.getNumberIndexType() as ts.Type };
  if (shape.kind !== "map") return shape;
  const parametersOf = (method: ts.Type | undefined): ts.Type[] =>
    method?.getCallSignatures()[0]?.parameters.map((each) => checker.getTypeOfSymbol(each)) ?? [];
  const [callback] = parametersOf(
    checker.getTypeOfSymbol(type.getProperty("forEach") as ts.Symbol),
  );
  const [element = shape.element, key = shape.key] = parametersOf(callback);
  return { ...shape, key, element };
}

function replacementFor(builtIn: string): string {
  if (/(Set|Array)$/.test(builtIn)) return "Use an array.";
  if (/Buffer$|^(Blob|File|DataView)$/.test(builtIn)) return "Use a Uint8Array.";
  return "Use a string, or an interface with the data that it holds.";
}

export function basesOf({ checker }: Context, type: ts.Type): readonly ts.Type[] {
  const { target = type } = type as Partial<ts.TypeReference>;
  return target.isClassOrInterface() ? checker.getBaseTypes(target) : [];
}

function unsupported(what: string, remedy: string): Shape {
  return { kind: "unsupported", what, remedy };
}
