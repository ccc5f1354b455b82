import type { Reporter } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import { scopeName } from "../model/create.ts";
import type {
  Alias,
  Declaration,
  Extension,
  MapType,
  Member,
  Message,
  Schema,
  TypeUse,
} from "../model/model.ts";
import { dependenciesOf, itemOf, protoFullName } from "../model/queries.ts";
import { INT32, SCALARS, UNRESOLVED } from "../model/scalars.ts";
import type { Name, TypeNode } from "../syntax/tree.ts";
import { prefixesOf, Scope } from "./scope.ts";

/** Each suggestion looks at every type, so a file full of errors gets only so many. */
const MAX_SUGGESTIONS = 100;

/** What people bring from other languages. */
const FOREIGN_NAMES = new Map([
  ["boolean", "bool"],
  ["number", "double"],
  ["long", "int64"],
  ["bigint", "int64"],
  ["int", "int32"],
  ["integer", "int32"],
  ["str", "string"],
]);

/** Turns names into what they stand for, and reports those that stand for nothing. */
export class Resolver {
  /** The schemas whose declarations have been named. */
  readonly used = new Set<Schema>();
  /** Those that the .proto has to name, once aliases are erased. */
  readonly needed = new Set<Schema>();
  /** An unknown name went unreported, since another error may be its cause. */
  hasPassedOver = false;
  readonly #schema: Schema;
  readonly #reporter: Reporter;
  readonly #scope: Scope;
  /** It also has what `import option` brings. */
  readonly #optionScope: Scope;
  /** Whether an error that has been reported may have cost us a declaration of this name. */
  readonly #mayBeLost: (word: string) => boolean;
  #suggestions = 0;

  constructor(
    schema: Schema,
    aliases: Map<Alias, TypeNode>,
    mayBeLost: (word: string) => boolean,
    reporter: Reporter,
  ) {
    this.#schema = schema;
    this.#reporter = reporter;
    this.#mayBeLost = mayBeLost;
    const { imports } = schema;
    const full = imports.filter(({ modifier }) => modifier !== "option");
    this.#scope = new Scope(schema, full);
    this.#optionScope = full.length < imports.length ? new Scope(schema, imports) : this.#scope;
    this.#resolveAliases(new Map(aliases));
  }

  /** The type of a field or a payload. */
  resolve(node: TypeNode, parent: Message | undefined): TypeUse {
    const use = this.#resolve(node, scopeName(this.#schema, parent), false);
    const { type } = itemOf(use);
    if (type.kind !== "scalar") this.needed.add(type.schema);
    return use;
  }

  /** What an `extend` or an `rpc` names. In a .proto, even a field of that name hides it. */
  resolveMessage(name: Name, scope: string): Message | undefined {
    const { isProto } = this.#schema.source;
    const { type } = this.#resolve({ kind: "named", ...name }, scope, isProto, true);
    if (type.kind === "message") {
      this.needed.add(type.schema);
      return type;
    }
    if (type !== UNRESOLVED) this.#reportKind(name, type.kind, "a message");
    return undefined;
  }

  /** What an option names in parentheses or brackets. It reports nothing. */
  findForOption(name: string, scope: string): Extension | Declaration | Member | undefined {
    const found = this.#optionScope.lookUp(name, scope, true);
    if (found === undefined) return undefined;
    this.used.add(found.schema);
    this.needed.add(found.schema);
    return found.schema.extensions.get(found.fullName) ?? found;
  }

  mayBeLost(name: string): boolean {
    return name.split(".").some(this.#mayBeLost);
  }

  #resolve(node: TypeNode, scope: string, anything: boolean, wantsMessage = false): TypeUse {
    if (node.kind === "map") return { type: this.#resolveMap(node.key, node.value, scope) };
    const scalar = SCALARS.get(node.text);
    if (scalar) return { type: scalar };
    const found = this.#scope.lookUp(node.text, scope, anything);
    if (found === undefined) {
      if (node.text === "int" && !this.#schema.source.isProto) return { type: INT32 };
      this.#reportUnknown(node, scope, wantsMessage);
      return { type: UNRESOLVED };
    }
    if ("isTopLevel" in found) {
      this.#reportKind(node, found.kind, "a type");
      return { type: UNRESOLVED };
    }
    this.used.add(found.schema);
    if (found.kind === "alias") return { type: found.target.type, alias: found };
    if (!found.isExported && found.schema !== this.#schema) {
      this.#reporter.report("not-exported", node, found.fullName, found.schema.source.name);
    }
    return { type: found };
  }

  /** Each alias after those that it names. The stack is explicit, since a chain has no limit. */
  #resolveAliases(pending: Map<Alias, TypeNode>): void {
    for (const first of pending.keys()) {
      const chain = [first];
      const inChain = new Set<Declaration>(chain);
      for (let alias = chain.at(-1); alias !== undefined; alias = chain.at(-1)) {
        const node = pending.get(alias) as TypeNode;
        const scope = scopeName(this.#schema, alias.parent);
        const next = namesIn(node)
          .map(({ text }) => (SCALARS.has(text) ? undefined : this.#scope.lookUp(text, scope)))
          .find((found): found is Alias => found?.kind === "alias" && pending.has(found));
        if (next && !inChain.has(next)) {
          chain.push(next);
          inChain.add(next);
          continue;
        }
        if (next) {
          const cycle = [...chain.slice(chain.indexOf(next)), next].map(({ name }) => name);
          this.#reporter.report("alias-cycle", node, cycle);
        } else {
          alias.target = this.#resolve(node, scope, false);
        }
        pending.delete(alias);
        chain.pop();
      }
    }
  }

  #resolveMap(keyNode: TypeNode, valueNode: TypeNode, scope: string): MapType {
    const key = this.#resolve(keyNode, scope, false);
    const value = this.#resolve(valueNode, scope, false);
    const isKey = key.type.kind === "scalar" && key.type.isMapKey;
    if (!isKey) {
      const help = "A key is an integer, a bool or a string. For others, use a repeated message.";
      this.#reporter.report("invalid-map", keyNode, "this type cannot be a map's key", help);
    }
    if (value.type.kind === "map") {
      const help = "Wrap the inner map in a message.";
      this.#reporter.report("invalid-map", valueNode, "a map's value cannot be a map", help);
    }
    return {
      kind: "map",
      key: isKey ? { ...key, type: key.type } : { type: UNRESOLVED },
      value: value.type.kind === "map" ? { type: UNRESOLVED } : { ...value, type: value.type },
    } as MapType;
  }

  #reportKind(name: Name, kind: string, wanted: string): void {
    const found = `${/^(e|rpc)/.test(kind) ? "an" : "a"} ${kind}`;
    this.#reporter.report("wrong-kind", name, name.text, found, wanted);
  }

  #reportUnknown(name: Name, scope: string, wantsMessage: boolean): void {
    const [advised, help] =
      this.#suggestions++ < MAX_SUGGESTIONS ? this.#advise(name.text, scope) : [];
    const isScalar = advised === "int" || SCALARS.has(advised ?? "");
    const suggestion = wantsMessage && isScalar ? undefined : advised;
    if (suggestion === undefined && this.mayBeLost(name.text)) {
      this.hasPassedOver = true;
      return;
    }
    const usual = "Name a type that is in scope here, declare this one, or import its file.";
    this.#reporter.report("unknown-type", name, name.text, suggestion, help ?? usual);
  }

  #advise(name: string, scope: string): [suggestion?: string | undefined, help?: string] {
    if (name === "branch") return [undefined, "A branch belongs in a data, not in a message."];
    if (name === "reserved") return [undefined, 'To reserve a name, quote it: reserved "name";'];
    const { types } = this.#scope;
    const prefixes = [...prefixesOf(scope)];
    const fullNames = name.startsWith(".") ? [name.slice(1)] : prefixes.map((each) => each + name);
    for (const { declarations, source } of dependenciesOf(this.#schema)) {
      const hidden = fullNames.find((full) => declarations.has(full));
      const declaration = hidden && !types.has(hidden) && declarations.get(hidden);
      if (!declaration) continue;
      if (this.#schema.source.isProto && declaration.kind === "alias")
        return [undefined, `It is an alias in ${source.name}, and a .proto cannot use one.`];
      if (declaration.kind !== "alias" && types.has(protoFullName(declaration)))
        return [`.${protoFullName(declaration)}`, "A .proto knows the type by its lowered name."];
      return [undefined, `It is declared in ${source.name}, which this file must import itself.`];
    }
    const spellings = [...types].map(([fullName, declaration]) => {
      const short = fullName.slice(prefixes.find((prefix) => fullName.startsWith(prefix))?.length);
      return this.#scope.lookUp(short, scope) === declaration ? short : `.${fullName}`;
    });
    const qualified = spellings.find((spelling) => spelling.endsWith(`.${name}`));
    const owner = types.get(scope);
    const keywords = [
      ...(this.#schema.source.isProto ? [] : ["int"]),
      ...SCALARS.keys(),
      ...(owner?.kind === "message" && owner.union ? ["branch"] : []),
    ];
    return [qualified ?? FOREIGN_NAMES.get(name) ?? nearest(name, [...spellings, ...keywords])];
  }
}

export function namesIn(node: TypeNode): Name[] {
  return node.kind === "named" ? [node] : [...namesIn(node.key), ...namesIn(node.value)];
}
