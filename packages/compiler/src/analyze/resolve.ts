import type { Reporter } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import type { Alias, Declaration, MapType, Message, Schema, TypeUse } from "../model/model.ts";
import { dependenciesOf, exportedBy } from "../model/queries.ts";
import { INT32, SCALARS, UNRESOLVED } from "../model/scalars.ts";
import type { Name, TypeNode } from "../syntax/tree.ts";

/** Each suggestion looks at every type, so a file full of errors gets only so many. */
const MAX_SUGGESTIONS = 100;

/** What people bring from other languages. */
const FOREIGN_NAMES = new Map([
  ["boolean", "bool"],
  ["number", "double"],
  ["long", "int64"],
  ["bigint", "int64"],
  ["integer", "int"],
  ["str", "string"],
]);

/** Turns the names of types into types, by protobuf's rules of scope. */
export class Resolver {
  /** The schemas whose declarations have been named. */
  readonly used = new Set<Schema>();
  readonly #schema: Schema;
  readonly #reporter: Reporter;
  readonly #visible = new Map<string, Declaration>();
  readonly #packages = new Set<string>();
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
    const imported = schema.imports.flatMap((entry) => [...exportedBy(entry.schema)]);
    for (const visible of new Set([...imported, schema])) this.#admit(visible);
    this.#resolveAliases(new Map(aliases));
  }

  resolve(node: TypeNode, scope: Message | undefined): TypeUse {
    if (node.kind === "map") return { type: this.#resolveMap(node.key, node.value, scope) };
    const scalar = SCALARS.get(node.text);
    if (scalar) return { type: scalar };
    const found = this.#lookUp(node.text, scope);
    if (found === undefined) {
      if (node.text === "int") return { type: INT32 };
      this.#reportUnknown(node, scope);
      return { type: UNRESOLVED };
    }
    this.used.add(found.schema);
    return found.kind === "alias" ? { type: found.target.type, alias: found } : { type: found };
  }

  #admit(schema: Schema): void {
    schema.package.forEach((_, index) => {
      this.#packages.add(schema.package.slice(0, index + 1).join("."));
    });
    // A nested type comes after its parent, and so hides tags of the same name.
    for (const [fullName, declaration] of schema.declarations) {
      this.#visible.set(fullName, declaration);
      const tags = declaration.kind === "message" ? declaration.union?.tags : undefined;
      if (tags) this.#visible.set(tags.fullName, tags);
    }
  }

  /** Each alias after those that it names. The stack is explicit, since a chain has no limit. */
  #resolveAliases(pending: Map<Alias, TypeNode>): void {
    for (const first of pending.keys()) {
      const chain = [first];
      const inChain = new Set<Declaration>(chain);
      for (let alias = chain.at(-1); alias !== undefined; alias = chain.at(-1)) {
        const node = pending.get(alias) as TypeNode;
        const next = namesIn(node)
          .map(({ text }) => (SCALARS.has(text) ? undefined : this.#lookUp(text, alias.parent)))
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
          alias.target = this.resolve(node, alias.parent);
        }
        pending.delete(alias);
        chain.pop();
      }
    }
  }

  #resolveMap(keyNode: TypeNode, valueNode: TypeNode, scope: Message | undefined): MapType {
    const key = this.resolve(keyNode, scope);
    const value = this.resolve(valueNode, scope);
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

  /** The innermost scope that has the name's first part decides, even if it lacks the rest. */
  #lookUp(name: string, scope: Message | undefined): Declaration | undefined {
    if (name.startsWith(".")) return this.#visible.get(name.slice(1));
    const [first] = name.split(".", 1);
    for (const prefix of this.#prefixes(scope)) {
      const head = prefix + first;
      if (this.#visible.has(head) || (first !== name && this.#packages.has(head))) {
        return this.#visible.get(prefix + name);
      }
    }
    return undefined;
  }

  /** `a.B.`, `a.` and the empty string, for the scope `a.B`. */
  *#prefixes(scope: Message | undefined): Generator<string> {
    const name = scope?.fullName ?? this.#schema.package.join(".");
    for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) {
      yield `${name.slice(0, end)}.`;
    }
    yield "";
  }

  #reportUnknown(name: Name, scope: Message | undefined): void {
    const [suggestion, help] =
      this.#suggestions++ < MAX_SUGGESTIONS ? this.#advise(name.text, scope) : [];
    if (suggestion === undefined && name.text.split(".").some(this.#mayBeLost)) return;
    const usual = "Name a type that is in scope here, declare this one, or import its file.";
    this.#reporter.report("unknown-type", name, name.text, suggestion, help ?? usual);
  }

  #advise(
    name: string,
    scope: Message | undefined,
  ): [suggestion?: string | undefined, help?: string] {
    if (name === "branch") return [undefined, "A branch belongs in a data, not in a message."];
    if (name === "reserved") return [undefined, 'To reserve a name, quote it: reserved "name";'];
    const prefixes = [...this.#prefixes(scope)];
    for (const { declarations, source } of dependenciesOf(this.#schema)) {
      const hidden = prefixes.map((prefix) => prefix + name).find((full) => declarations.has(full));
      if (hidden && !this.#visible.has(hidden)) {
        return [undefined, `It is declared in ${source.name}, which this file must import itself.`];
      }
    }
    const spellings = [...this.#visible.values()].map((declaration) => {
      const { fullName } = declaration;
      const short = fullName.slice(prefixes.find((prefix) => fullName.startsWith(prefix))?.length);
      return this.#lookUp(short, scope) === declaration ? short : `.${fullName}`;
    });
    const qualified = spellings.find((spelling) => spelling.endsWith(`.${name}`));
    return [
      qualified ??
        FOREIGN_NAMES.get(name) ??
        nearest(name, [
          ...spellings,
          "int",
          ...SCALARS.keys(),
          ...(scope?.union ? ["branch"] : []),
        ]),
    ];
  }
}

function namesIn(node: TypeNode): Name[] {
  return node.kind === "named" ? [node] : [...namesIn(node.key), ...namesIn(node.value)];
}
