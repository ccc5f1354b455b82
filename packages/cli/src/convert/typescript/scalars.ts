// Converts the types that hold no other: primitives, literals and enums.

import type ts from "typescript";
import { docOf, docOfMember, NO_DOC } from "./docs.ts";
import { isName, toIdentifier, uniqueName } from "./names.ts";
import type { Context } from "./program.ts";
import { commonPrimitive, literalOf, type MapShape, type Primitive } from "./shapes.ts";
import type { Content, EnumValue, Reference } from "./tree.ts";
import type { Use } from "./use.ts";
import { inWrittenOrder, membersOf, partsOf } from "./written.ts";

const INTEGERS_32 = ["int32", "uint32", "sint32", "fixed32", "sfixed32"];
const INTEGERS_64 = ["int64", "uint64", "sint64", "fixed64", "sfixed64"];

/** The scalar types that a JSDoc tag may choose for each primitive. The first is the default. */
const SCALARS: Record<Primitive, readonly string[]> = {
  number: ["double", "float", ...INTEGERS_32, ...INTEGERS_64],
  bigint: INTEGERS_64,
  string: ["string", ...INTEGERS_64],
  boolean: ["bool"],
  Uint8Array: ["bytes"],
};

export function scalarFor({ reporter }: Context, primitive: Primitive, use: Use): Reference {
  const allowed = SCALARS[primitive];
  const name = use.tag ?? `${allowed[0]}`;
  if (!allowed.includes(name)) reporter.report("invalid-tag", use.at, name, use.path, allowed);
  return { kind: "scalar", name, jstype: jstypeFor(primitive, name) };
}

export function jstypeFor(primitive: Primitive, scalar: string): Reference["jstype"] {
  if (!INTEGERS_64.includes(scalar) || primitive === "bigint") return undefined;
  return primitive === "number" ? "JS_NUMBER" : "JS_STRING";
}

const KEYS: Partial<Record<Primitive, string>> = {
  string: "string",
  number: "int32",
  bigint: "int64",
  boolean: "bool",
};

export function keyFor(context: Context, { key }: MapShape, { at, path }: Use): Reference {
  const { checker, reporter } = context;
  const primitive = commonPrimitive(context, partsOf(key));
  const name = primitive && KEYS[primitive];
  const written = checker.typeToString(key);
  if (name === undefined)
    reporter.report(
      "no-form",
      at,
      path,
      `a map with keys of ${written}`,
      "Use strings or integers as keys, or a list of objects.",
    );
  else if (primitive === "number" || written !== primitive)
    reporter.report(
      "changed-type",
      at,
      path,
      `has keys of ${written}, which become ${name}`,
      "A key is a plain string, an integer or a boolean. For another integer type, edit the .adt.",
    );
  return { kind: "scalar", name: name ?? "string" };
}

export function makesEnum(context: Context, { type, tag }: Use): boolean {
  return (
    tag === undefined && membersOf(context, type).every((each) => isName(literalOf(context, each)))
  );
}

/** Strings that are all names make an enum. Other literals keep their values, under a rule. */
export function convertLiterals(context: Context, primitive: Primitive, use: Use): Content {
  const { api, reporter } = context;
  const members = inWrittenOrder(context, membersOf(context, use.type), use.node);
  const values = new Map(
    [...members].map(([type, node]) => {
      const isMember = type.flags & api.TypeFlags.EnumLiteral;
      const doc = isMember ? docOf(type.symbol) : (docOfMember(node) ?? NO_DOC);
      return [literalOf(context, type) ?? "", doc];
    }),
  );
  const allowed = [...values.keys()];
  const odd = allowed.find((value) => !isName(value));
  if (makesEnum(context, use))
    return {
      kind: "enum",
      values: [...values].map(([name, doc]) => ({ name: `${name}`, doc, at: use.at })),
    };
  reporter.report(
    "changed-type",
    use.at,
    use.path,
    `becomes a ${primitive} with a rule for its values, since an enum cannot hold ${JSON.stringify(odd ?? allowed[0])}`,
    "The values stay, but the generated type is wider. For an enum, use strings of letters, digits and _.",
  );
  return { kind: "alias", target: scalarFor(context, primitive, use), allowed };
}

/** A string enum is converted by its values, since those are what objects hold. */
export function convertEnum(context: Context, symbol: ts.Symbol, use: Use): Content | undefined {
  const { api, checker, reporter } = context;
  const members = (symbol.declarations ?? [])
    .filter(api.isEnumDeclaration)
    .flatMap((each) => [...each.members])
    .map((node) => ({ node, value: checker.getConstantValue(node) }));
  const [first] = members;
  if (first && members.every(({ value }) => typeof value === "string"))
    return convertLiterals(context, "string", { ...use, node: undefined });

  const remedy = "Give its members either all strings, or all constant 32-bit integers.";
  const odd = members.find(({ value }) => typeof value !== "number" || (value | 0) !== value);
  if (odd || first === undefined) {
    const what = odd ? `an enum with the member ${odd.node.getText()}` : "an enum without members";
    reporter.report("no-form", odd?.node ?? use.at, use.path, what, remedy);
    return undefined;
  }
  const taken = new Set<string>();
  const values = members.map(({ node, value }): EnumValue => {
    const member = checker.getSymbolAtLocation(node.name) as ts.Symbol;
    const name = uniqueName(toIdentifier(member.name), taken);
    if (name !== member.name) reporter.report("renamed", node.name, "member", member.name, name);
    return { name, number: value as number, doc: docOf(member), at: node.name };
  });
  reporter.report("numeric-enum", use.at, use.path, `${values[0]?.name}`, first.value as number);
  return { kind: "enum", values };
}
