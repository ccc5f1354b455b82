// Walks from the chosen types to all that they use, and declares each once.

import type { Config } from "@adtproto/project/internal";
import type ts from "typescript";
import { type Doc, docOf, NO_DOC } from "./docs.ts";
import { parametersOf } from "./generics.ts";
import { toIdentifier, uniqueName } from "./names.ts";
import { ObjectConverter } from "./objects.ts";
import { type Context, isLibrary } from "./program.ts";
import { literalsOf, propertiesOf } from "./properties.ts";
import type { Root } from "./roots.ts";
import {
  convertEnum,
  convertLiterals,
  jstypeFor,
  keyFor,
  makesEnum,
  scalarFor,
} from "./scalars.ts";
import { type Shape, shapeOf } from "./shapes.ts";
import { type Content, type Declaration, type Reference, scopesOf } from "./tree.ts";
import { type Named, TypeIndex } from "./type-index.ts";
import type { Use } from "./use.ts";
import { reportChanges, reportLostJstype } from "./value-changes.ts";
import {
  aliasDeclaration,
  aliasTag,
  elementNode,
  isNullish,
  membersOf,
  partsOf,
  reportUnresolved,
} from "./written.ts";

/** How deeply anonymous types may nest: below .adt's limit of 100, and far above real code. */
const MAX_DEPTH = 50;
const EMPTY: Reference = { kind: "well-known", name: "Empty" };

export class Declarations {
  readonly #context: Context;
  readonly #config: Config;
  readonly #index: TypeIndex;
  readonly #objects: ObjectConverter;
  readonly #topLevel: Declaration[] = [];
  readonly #taken = new Set<string>();
  /**
   * The names that the converted file gives its types. They are reserved before any other is
   * chosen.
   */
  readonly #rootNames = new Map<ts.Symbol, string>();
  readonly #bySymbol = new Map<ts.Symbol, Declaration>();
  /** Anonymous types, by the declaration within which they can be shared, and then by key. */
  readonly #anonymous = new Map<Declaration | undefined, Map<string, Declaration>>();
  /** Named types wait here, so that a long chain of them needs no deep stack. */
  readonly #pending: (() => void)[] = [];
  readonly #examined = new Set<ts.Node>();
  #depth = 0;
  #isEndless = false;

  constructor(context: Context, config: Config, types: readonly Root[]) {
    this.#context = context;
    this.#config = config;
    this.#objects = new ObjectConverter(context, (use) => this.#referenceTo(use));
    this.#index = new TypeIndex(
      context,
      types.map(({ symbol }) => symbol),
    );
    for (const { symbol, name } of types)
      if (!this.#rootNames.has(symbol))
        this.#rootNames.set(symbol, uniqueName(toIdentifier(name), this.#taken));
  }

  /** The top-level declarations for `roots` and all that they use. */
  convert(roots: readonly Root[], areNamed: boolean): Declaration[] {
    const context = this.#context;
    const typeOf = ({ symbol }: Root): ts.Type => context.checker.getDeclaredTypeOfSymbol(symbol);
    // An exported member of a union needs no message beside its branch, unless a field uses it.
    const mayBeBranch = (root: Root): boolean =>
      !areNamed &&
      !typeOf(root).isUnion() &&
      propertiesOf(context, typeOf(root)).some((each) => literalsOf(context, each));
    for (const root of roots.filter((each) => !mayBeBranch(each))) this.#addRoot(root);
    for (const root of roots.filter(mayBeBranch))
      if (!this.#objects.branchTypes.has(typeOf(root))) this.#addRoot(root);

    const files = context.program.getSourceFiles();
    const rank = ({ at }: Declaration): number => files.indexOf(at.getSourceFile());
    return this.#topLevel.sort((a, b) => rank(a) - rank(b) || a.at.pos - b.at.pos);
  }

  #addRoot({ name, symbol }: Root): void {
    const context = this.#context;
    const { api, reporter, root } = context;
    const use = this.#useOf(symbol, name, root);
    const { kind } = this.#shapeOf(use);
    const isGeneric = parametersOf(context, symbol).length > 0;
    // A function or a tuple is unsupported whatever its type arguments are, unlike a conditional
    // type.
    const isNeverData = kind === "unsupported" && (use.type.flags & api.TypeFlags.Object) !== 0;
    if (symbol.flags & api.SymbolFlags.Alias) reporter.report("unresolved-type", use.at, name);
    else if (isGeneric && !this.#index.isPlainGeneric(symbol) && !isNeverData)
      reporter.report("written-out", use.at, name, "generic in a way that .adt cannot be");
    else if (kind === "list") {
      reporter.report("written-out", use.at, name, "a list");
      // The list gets no declaration, but the type of its elements does.
      this.#referenceTo(use);
    } else {
      const declaration = this.#declareSymbol(symbol, root);
      if (partsOf(use.type).some((part) => isNullish(context, part)))
        reporter.report(
          "changed-type",
          use.at,
          name,
          "loses null and undefined",
          "A field that has this type becomes optional.",
        );
      if (!isGeneric && !this.#taken.has(use.name)) {
        // The file exports the type under a second name.
        const alias = this.#add(uniqueName(use.name, this.#taken), NO_DOC, use.at);
        alias.content = { kind: "alias", target: { kind: "declared", declaration } };
      }
    }
    for (let next = this.#pending.shift(); next; next = this.#pending.shift()) next();
  }

  #useOf(symbol: ts.Symbol, path: string, usedAt: ts.Node): Use {
    const context = this.#context;
    const { api, checker, program } = context;
    const alias = aliasDeclaration(context, symbol);
    const source =
      alias ?? symbol.declarations?.find(api.isInterfaceDeclaration) ?? symbol.declarations?.[0];
    const isOwn = source && !isLibrary(program, source.getSourceFile());
    return {
      type: checker.getDeclaredTypeOfSymbol(symbol),
      node: alias?.type,
      at: isOwn ? (api.getNameOfDeclaration(source) ?? source) : usedAt,
      path,
      tag: docOf(symbol).tag,
      owner: undefined,
      name: toIdentifier(path),
    };
  }

  #shapeOf({ type }: Pick<Use, "type">): Shape {
    return shapeOf(this.#context, membersOf(this.#context, type));
  }

  #add(
    name: string,
    doc: Doc,
    at: ts.Node,
    parent?: Declaration,
    parameters: string[] = [],
  ): Declaration {
    const declaration = {
      name,
      doc,
      at,
      parent,
      parameters,
      nested: [],
      taken: new Set(parameters),
    };
    (parent?.nested ?? this.#topLevel).push(declaration);
    return declaration;
  }

  #declareSymbol(symbol: ts.Symbol, usedAt: ts.Node): Declaration {
    const context = this.#context;
    const known = this.#bySymbol.get(symbol);
    if (known) return known;
    const written =
      context.api.getNameOfDeclaration(symbol.declarations?.[0])?.getText() ?? "Default";
    const rootName = this.#rootNames.get(symbol);
    const name = rootName ?? uniqueName(toIdentifier(written), this.#taken);
    const use = this.#useOf(symbol, name, usedAt);
    if (name !== written && (rootName === undefined || name === toIdentifier(written)))
      context.reporter.report("renamed", use.at, "type", written, name);
    const parameters = parametersOf(context, symbol).map((each) => toIdentifier(each.name.text));
    const declaration = this.#add(name, docOf(symbol), use.at, undefined, parameters);
    this.#bySymbol.set(symbol, declaration);
    this.#pending.push(() => {
      for (const node of symbol.declarations ?? [])
        if (!isLibrary(context.program, node.getSourceFile()))
          reportUnresolved(context, node, this.#examined);
      declaration.content = this.#contentOfSymbol(symbol, declaration, use);
    });
    return declaration;
  }

  #contentOfSymbol(symbol: ts.Symbol, declaration: Declaration, use: Use): Content | undefined {
    const shape = this.#shapeOf(use);
    // A generic type is never an alias, even if it only passes its parameters on: aliases have
    // none.
    const mayBeAlias =
      use.node &&
      shape.kind !== "unresolved" &&
      declaration.parameters.length === 0 &&
      use.tag === undefined;
    const other = mayBeAlias ? this.#index.findWritten(use.type, use.node) : undefined;
    if (other) return { kind: "alias", target: this.#referToNamed(other, use) };
    const isDeclared =
      shape.kind === "enum"
        ? shape.symbol === symbol
        : ["object", "union", "literals"].includes(shape.kind);
    if (isDeclared) return this.#content(shape, declaration, use);
    return {
      kind: "alias",
      target: this.#referToShape(shape, {
        ...use,
        tag: use.tag ?? aliasTag(this.#context, use.node),
      }),
    };
  }

  #content(shape: Shape, declaration: Declaration, use: Use): Content | undefined {
    const context = this.#context;
    if (shape.kind === "literals") return convertLiterals(context, shape.primitive, use);
    this.#reportIfTagged(use);
    if (shape.kind === "enum") return convertEnum(context, shape.symbol, use);
    if (shape.kind === "object") return this.#objects.message(shape.type, declaration, use);
    return this.#objects.data(declaration, use);
  }

  #reportIfTagged({ tag, at, path }: Use): void {
    if (tag !== undefined) this.#context.reporter.report("invalid-tag", at, tag, path, []);
  }

  #referenceTo(given: Use): Reference {
    const context = this.#context;
    if (given.node && !isLibrary(context.program, given.node.getSourceFile()))
      reportUnresolved(context, given.node, this.#examined);
    const use = { ...given, node: this.#index.nodeIfCurrent(given.type, given.node) };
    const shape = this.#shapeOf(use);
    // Prefer the type's own name, except that no alias can name a list, an error belongs where the
    // type is used, and a JSDoc tag here overrides the alias's own.
    const mayBeNamed =
      !["list", "nothing", "parameter", "unsupported", "unresolved"].includes(shape.kind) &&
      use.tag === undefined;
    const named =
      mayBeNamed &&
      (this.#index.findWritten(use.type, use.node) ?? this.#index.findAlias(use.type));
    if (named) return this.#referToNamed(named, use);
    return this.#referToShape(shape, { ...use, tag: use.tag ?? aliasTag(context, use.node) });
  }

  #referToNamed({ symbol, arguments: list }: Named, use: Use): Reference {
    const context = this.#context;
    const declaration = this.#declareSymbol(symbol, use.at);
    const shape = this.#shapeOf(use);
    const tag = docOf(symbol).tag ?? aliasTag(context, use.node);
    // The option that keeps a 64-bit integer a number belongs to the field, not to the alias.
    const jstype =
      "primitive" in shape && tag !== undefined ? jstypeFor(shape.primitive, tag) : undefined;
    const references = list.map((each, index) => {
      const name = use.name + (use.owner && list.length === 1 ? "" : declaration.parameters[index]);
      return this.#referenceTo({ ...use, ...each, name });
    });
    for (const each of references) reportLostJstype(context, this.#config, each, use);
    return { kind: "declared", declaration, arguments: references, jstype };
  }

  #referToShape(shape: Shape, use: Use): Reference {
    const context = this.#context;
    const { reporter } = context;
    reportChanges(context, this.#config, shape, use);
    switch (shape.kind) {
      case "primitive":
        return scalarFor(context, shape.primitive, use);
      case "list": {
        const element = this.#element(shape, use);
        return { kind: "list", element, jstype: element.jstype };
      }
      case "map": {
        const element = this.#element(shape, use);
        reportLostJstype(context, this.#config, element, use);
        return { kind: "map", key: keyFor(context, shape, use), element };
      }
      case "literals":
      case "object":
      case "union":
        return this.#declareAnonymous(shape, use, (each) => this.#content(shape, each, use));
      case "unsupported":
        reporter.report("no-form", use.at, use.path, shape.what, shape.remedy);
        return EMPTY;
      case "unresolved":
        reporter.report(
          "unresolved-type",
          use.node ?? use.at,
          use.node?.getText() ?? `the type of ${use.path}`,
        );
        return EMPTY;
    }
    this.#reportIfTagged(use);
    if (shape.kind === "enum")
      return { kind: "declared", declaration: this.#declareSymbol(shape.symbol, use.at) };
    if (shape.kind === "parameter")
      return { kind: "parameter", name: toIdentifier(shape.symbol.name) };
    if (shape.kind === "nothing") return EMPTY;
    return { kind: "well-known", name: shape.kind === "date" ? "Timestamp" : "Value" };
  }

  #element(collection: Extract<Shape, { element: ts.Type }>, outer: Use): Reference {
    const { kind, element: type } = collection;
    const context = this.#context;
    const { api, reporter } = context;
    const name = outer.name + (kind === "map" ? "Value" : outer.owner ? "" : "Element");
    const use = { ...outer, type, node: elementNode(context, outer.node), name };
    // A record's undefined stands for a missing key, as in `Partial<Record<K, V>>`.
    const nullishFlags =
      api.TypeFlags.Null | (kind === "map" && collection.isRecord ? 0 : api.TypeFlags.Undefined);
    if (partsOf(type).some(({ flags }) => flags & nullishFlags)) {
      const what = `a ${kind} that may hold null or undefined`;
      const remedy = "Leave those out, or hold objects such as { value?: string }.";
      reporter.report("no-form", use.at, use.path, what, remedy);
    }
    const shape = this.#shapeOf(use);
    if (shape.kind !== "list" && shape.kind !== "map") return this.#referenceTo(use);
    reporter.report("wrapped-collection", use.at, use.path);
    return this.#declareAnonymous(shape, use, (owner) => {
      const type = this.#referenceTo({ ...use, owner, name: "Value" });
      const field = { name: "values", property: "values", doc: NO_DOC, at: use.at };
      return { kind: "message", fields: [{ ...field, type, isOptional: false }] };
    });
  }

  #declareAnonymous(
    shape: Shape,
    use: Use,
    fill: (declaration: Declaration) => Content | undefined,
  ): Reference {
    const { owner, at } = use;
    const outermost = owner && scopesOf(owner).at(-1);
    // What a generic type declares cannot be named from outside, and two types that happen to list
    // the same literals should not be tied to each other.
    const isLocal = shape.kind === "literals" || outermost?.parameters.length;
    const scope = isLocal ? outermost : undefined;
    const known = this.#anonymous.get(scope) ?? new Map<string, Declaration>();
    this.#anonymous.set(scope, known);
    const key = `${this.#index.keyOf(use.type)} ${use.tag}`;
    let declaration = known.get(key);
    if (declaration === undefined) {
      // Give up after the first endless type, or each of its siblings would be followed to the
      // limit too.
      if (this.#depth >= MAX_DEPTH && !this.#isEndless)
        this.#context.reporter.report("endless-type", at, use.path.split(".", 2).join("."));
      this.#isEndless ||= this.#depth >= MAX_DEPTH;
      if (this.#isEndless) return EMPTY;
      // An alias cannot stand in a generic type, so those for literals all go to the top level.
      const isAlias = shape.kind === "literals" && !makesEnum(this.#context, use);
      const parent = isAlias ? undefined : owner;
      const wanted = isAlias ? `${outermost?.name ?? ""}${use.name}` : use.name;
      declaration = this.#add(uniqueName(wanted, parent?.taken ?? this.#taken), NO_DOC, at, parent);
      known.set(key, declaration);
      this.#depth++;
      declaration.content = fill(declaration);
      this.#depth--;
      // The wrapper of a nested list or map is named after its field, so other fields must not
      // reuse it.
      if ("element" in shape) known.delete(key);
    }
    const jstype =
      declaration.content?.kind === "alias" ? declaration.content.target.jstype : undefined;
    return { kind: "declared", declaration, jstype };
  }
}
