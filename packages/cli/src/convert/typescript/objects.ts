// Converts objects to messages, and their unions to data.

import type ts from "typescript";
import { type Doc, docOf, docOfMember } from "./docs.ts";
import { fieldName, isName, keptFirst, toIdentifier, typeName, uniqueName } from "./names.ts";
import type { Context } from "./program.ts";
import {
  commonProperties,
  findDiscriminant,
  literalsOf,
  type Property,
  propertiesOf,
} from "./properties.ts";
import { type Literal, shapeOf } from "./shapes.ts";
import type { Branch, Content, Declaration, Field, Reference } from "./tree.ts";
import type { Use } from "./use.ts";
import { inWrittenOrder, membersOf, partsOf, referencedSymbol } from "./written.ts";

export class ObjectConverter {
  /** The objects that have become branches. */
  readonly branchTypes = new Set<ts.Type>();
  readonly #context: Context;
  readonly #referenceTo: (use: Use) => Reference;

  constructor(context: Context, referenceTo: (use: Use) => Reference) {
    this.#context = context;
    this.#referenceTo = referenceTo;
  }

  message(type: ts.Type, owner: Declaration, use: Use): Content {
    return { kind: "message", fields: this.#fields(this.#dataPropertiesOf(type, use), owner, use) };
  }

  data(owner: Declaration, use: Use): Content | undefined {
    const context = this.#context;
    const { api, reporter } = context;
    const ordered = inWrittenOrder(context, membersOf(context, use.type), use.node);
    const discriminant = findDiscriminant(context, [...ordered.keys()]);
    if ("whyNone" in discriminant) {
      reporter.report("no-discriminant", use.at, use.path, discriminant.whyNone);
      return undefined;
    }
    const enumMembers = new Map<Literal, string>();
    const members = [...ordered].map(([type, node]) => {
      this.branchTypes.add(type);
      const all = this.#dataPropertiesOf(type, use);
      const tag = all.find(({ name }) => name === discriminant.name) as Property;
      const doc = docOfMember(node) ?? this.#docOfObject(type, node) ?? tag.doc;
      const literals = literalsOf(context, tag) ?? [];
      for (const part of partsOf(tag.type))
        if (part.isNumberLiteral() && part.flags & api.TypeFlags.EnumLiteral)
          enumMembers.set(part.value, part.symbol.name);
      return {
        properties: all.filter((each) => each !== tag),
        literals,
        doc,
        at: tag.at ?? use.at,
      };
    });
    const shared = commonProperties(
      context,
      members.map(({ properties }) => properties),
    );
    const sharedNames = new Set(shared.map(({ name }) => name));

    // Name the branches first: on a collision, it is the nested type that should be renamed.
    const names = new Map<Literal, string>();
    const literals = members.flatMap((member) => member.literals);
    for (const literal of keptFirst(literals, isName)) {
      const wanted =
        typeof literal === "string"
          ? literal
          : (enumMembers.get(literal) ?? typeName(`${discriminant.name}_${literal}`));
      names.set(literal, uniqueName(toIdentifier(wanted), owner.taken));
    }
    owner.taken.add(`${owner.name}Type`);
    if (discriminant.name !== "type") {
      const [literal = ""] = literals;
      const example = `{ ${discriminant.name}: ${JSON.stringify(literal)} } becomes { type: "${names.get(literal)}" }`;
      reporter.report("renamed-discriminant", use.at, use.path, discriminant.name, example);
    }

    const fields = this.#fields(shared, owner, use);
    const branches = members.flatMap(({ properties, literals, doc, at }) => {
      const own = properties.filter(({ name }) => !sharedNames.has(name));
      const prefix = typeName(`${names.get(literals[0] ?? "")}`);
      const body = this.#fields(own, owner, { ...use, at }, prefix);
      return literals.map((literal): Branch => {
        const name = `${names.get(literal)}`;
        if (name !== literal && (discriminant.name === "type" || typeof literal === "string"))
          reporter.report("renamed", at, "tag", literal, name);
        return { name, doc, at, fields: body };
      });
    });
    return { kind: "data", fields, branches };
  }

  #docOfObject(type: ts.Type, node: ts.TypeNode | undefined): Doc | undefined {
    const context = this.#context;
    const named = referencedSymbol(context, node);
    const isOwn = named && context.checker.getDeclaredTypeOfSymbol(named) === type;
    const own = type.aliasTypeArguments ? undefined : (type.aliasSymbol ?? type.symbol);
    const doc = docOf(isOwn ? named : own);
    return doc.lines.length > 0 || doc.isDeprecated ? doc : undefined;
  }

  /** The properties that can be fields. The others are reported. */
  #dataPropertiesOf(type: ts.Type, use: Use): Property[] {
    const { api, reporter } = this.#context;
    const properties = propertiesOf(this.#context, type);
    const internal = properties.filter(({ isInternal }) => isInternal).map(({ name }) => name);
    if (internal.length > 0 || type.getSymbol()?.declarations?.some(api.isClassLike))
      reporter.report(
        "changed-type",
        use.at,
        use.path,
        `is a class, but comes back as a plain object${internal.length > 0 ? `, without ${internal.join(", ")}` : ""}`,
        "Give the message a converter with the types option. With ignoreUnknownKeys, from takes an instance that has private fields.",
      );
    return properties.filter(({ isKeyedBySymbol, isInternal, at = use.at }) => {
      if (isKeyedBySymbol && !isInternal)
        reporter.report(
          "no-form",
          at,
          use.path,
          "an object with a symbol as a key",
          "Use a string.",
        );
      return !isKeyedBySymbol && !isInternal;
    });
  }

  #fields(properties: Property[], owner: Declaration, use: Use, prefix = ""): Field[] {
    const context = this.#context;
    const { api, reporter } = context;
    // `user_id` and `userId` would be one property.
    const isKept = ({ name }: Property): boolean => /^[a-z][A-Za-z\d]*$/.test(name);
    const taken = new Set<string>();
    const names = new Map(
      keptFirst(properties, isKept).map((each) => [
        each,
        uniqueName(fieldName(each.name), taken, typeName),
      ]),
    );
    return properties.map((property) => {
      const { name, type, node, doc, at = use.at } = property;
      const path = `${use.path}.${name}`;
      const members = membersOf(context, type);
      const { kind } = shapeOf(context, members);
      const mayBeAbsent = members.length < partsOf(type).length;
      const isCollection = kind === "list" || kind === "map";
      if (mayBeAbsent && isCollection) reporter.report("absent-as-empty", at, path, kind);
      else if (partsOf(type).some(({ flags }) => flags & api.TypeFlags.Null))
        reporter.report("null-as-absent", at, path);
      const inner = { type, node, at, path, tag: doc.tag, owner, name: prefix + typeName(name) };
      return {
        name: `${names.get(property)}`,
        property: name,
        jsonName: isKept(property) ? undefined : name,
        type: this.#referenceTo(inner),
        // `unknown` absorbs the undefined that an optional property adds.
        isOptional: (mayBeAbsent && !isCollection) || (kind === "json" && property.isOptional),
        doc,
        at,
      };
    });
  }
}
