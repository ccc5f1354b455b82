import type { Reporter } from "../diagnostics/diagnostic.ts";
import { scopeName } from "../model/create.ts";
import type {
  Alias,
  Application,
  Declaration,
  Enum,
  Extension,
  MapType,
  Member,
  Message,
  Schema,
  TypeUse,
  ValueType,
} from "../model/model.ts";
import { genericAround, itemOf } from "../model/queries.ts";
import { INT32, SCALARS, UNRESOLVED } from "../model/scalars.ts";
import type { Span } from "../source.ts";
import type { Name, NamedType, TypeNode } from "../syntax/tree.ts";
import { adviseOn } from "./advice.ts";
import { Scope } from "./scope.ts";

/** Each suggestion looks at every type, so a file full of errors gets only so many. */
const MAX_SUGGESTIONS = 100;

/** Resolves names to declarations, and reports unknown names. */
export class Resolver {
  /** The files whose declarations this file refers to. */
  readonly used = new Set<Schema>();
  /** The files that the generated .proto must import, once aliases are erased. */
  readonly needed = new Set<Schema>();
  /** Whether an unknown name was left unreported, because an earlier error may be its cause. */
  hasSuppressedError = false;
  readonly #schema: Schema;
  readonly #reporter: Reporter;
  readonly #scope: Scope;
  /** The scope for custom options, which also sees the files of `import option`. */
  readonly #optionScope: Scope;
  /**
   * Whether a declaration of this name may have been lost to a syntax error or a missing import.
   */
  readonly #mayBeLost: (word: string) => boolean;
  #suggestions = 0;

  constructor(schema: Schema, mayBeLost: (word: string) => boolean, reporter: Reporter) {
    this.#schema = schema;
    this.#reporter = reporter;
    this.#mayBeLost = mayBeLost;
    const { imports } = schema;
    const full = imports.filter(({ modifier }) => modifier !== "option");
    this.#scope = new Scope(schema, full);
    this.#optionScope = full.length < imports.length ? new Scope(schema, imports) : this.#scope;
  }

  /** Brings into scope a type that was declared after the others. */
  addToScope(type: Declaration): void {
    this.#scope.add(type);
    this.#optionScope.add(type);
  }

  /** The generic type that an instance names. It reports nothing. */
  findGeneric({ text }: NamedType, parent: Message | undefined): Message | undefined {
    const found = this.#scope.lookUp(text, scopeName(this.#schema, parent));
    return found?.kind === "message" && found.generic ? found : undefined;
  }

  /** Resolves the type of a field or a payload. */
  resolve(node: TypeNode, parent: Message | undefined): TypeUse {
    const use = this.#resolve(node, scopeName(this.#schema, parent), false);
    const { type } = itemOf(use);
    // A generic type is not in the .proto, so it needs no import. Its instances record their own.
    if (type.kind !== "scalar" && !genericAround(parent)) this.needed.add(type.schema);
    return use;
  }

  /**
   * Resolves the message that an `extend` or an `rpc` names. In a .proto, even a field of that name
   * hides the message.
   */
  resolveMessage(name: Name | NamedType, scope: string): Message | undefined {
    const { isProto } = this.#schema.source;
    const { type, pending } = this.#resolve({ kind: "named", ...name }, scope, isProto, true);
    if (pending) this.#reporter.report("unnamed-instance", pending.span, "an rpc");
    if (type.kind === "message") {
      this.needed.add(type.schema);
      return type;
    }
    if (type !== UNRESOLVED) this.#reportKind(name, type.kind, "a message");
    return undefined;
  }

  /** Looks up the name in an option's parentheses or brackets. It reports nothing. */
  findForOption(name: string, scope: string): Extension | Declaration | Member | undefined {
    const found = this.#optionScope.lookUp(name, scope, true);
    if (found === undefined) return undefined;
    this.used.add(found.schema);
    (this.#genericAt(scope)?.generic?.optionFiles ?? this.needed).add(found.schema);
    return found.schema.extensions.get(found.fullName) ?? found;
  }

  mayBeLost(name: string): boolean {
    return name.split(".").some(this.#mayBeLost);
  }

  #genericAt(scope: string): Message | undefined {
    const owner = this.#schema.declarations.get(scope);
    return owner?.kind === "message" ? genericAround(owner) : undefined;
  }

  #resolve(node: TypeNode, scope: string, anything: boolean, wantsMessage = false): TypeUse {
    if (node.kind === "map") return { type: this.#resolveMap(node.key, node.value, scope) };
    const outer = this.#genericAt(scope);
    const parameter = outer?.generic?.parameters.find(({ name }) => name === node.text);
    const use = parameter
      ? { type: UNRESOLVED, pending: parameter }
      : this.#resolveName(node, scope, anything, wantsMessage);
    const { type } = use;
    if (type.kind === "message" && type.generic) return this.#apply(type, node, scope);
    if (node.arguments && (parameter || use.alias || type !== UNRESOLVED))
      this.#reporter.report(
        "type-arguments",
        node.arguments,
        node.text,
        [],
        node.arguments.types.length,
      );
    return (type.kind === "message" || type.kind === "enum") &&
      this.#rejectIfInsideGeneric(type, outer, node)
      ? { type: UNRESOLVED }
      : use;
  }

  /**
   * Reports a use, from outside, of a type nested in a generic type: it exists only in each
   * instance. Returns whether it reported.
   */
  #rejectIfInsideGeneric(type: Message | Enum, outer: Message | undefined, name: Name): boolean {
    const owner = genericAround(type);
    if (owner === undefined || owner === outer) return false;
    const help = `Name an instance, as in alias X = ${owner.name}<...>, and write X.${type.name}.`;
    this.#reporter.report(
      "invalid-generic",
      name,
      `${name.text} lies inside the generic type ${owner.name}`,
      help,
    );
    return true;
  }

  #apply(generic: Message, node: NamedType, scope: string): TypeUse {
    const nodes = node.arguments?.types ?? [];
    const uses = nodes.map((each) => this.#resolveArgument(each, scope));
    const span = { start: node.start, end: (node.arguments ?? node).end };
    const names = generic.generic?.parameters.map(({ name }) => name) ?? [];
    if (names.length !== nodes.length)
      this.#reporter.report("type-arguments", span, node.text, names, nodes.length);
    if (
      names.length !== nodes.length ||
      uses.some(({ type, pending }) => type === UNRESOLVED && !pending)
    )
      return { type: UNRESOLVED };
    const pending: Application = { kind: "application", generic, arguments: uses, span };
    return { type: UNRESOLVED, pending };
  }

  #resolveArgument(node: TypeNode, scope: string): TypeUse<ValueType> {
    const use = this.#resolve(node, scope, false);
    if (use.type.kind !== "map") return { ...use, type: use.type };
    this.#reporter.report(
      "invalid-map",
      node,
      "a type argument cannot be a map",
      "Wrap the map in a message.",
    );
    return { type: UNRESOLVED };
  }

  #resolveName(node: NamedType, scope: string, anything: boolean, wantsMessage: boolean): TypeUse {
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

  /**
   * Resolves each alias after the aliases that it refers to. The stack is explicit, since a chain
   * can be of any length.
   */
  resolveAliases(aliases: ReadonlyMap<Alias, TypeNode>): void {
    const pending = new Map(aliases);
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
    const isKey =
      key.type.kind === "scalar" && key.type.isMapKey && key.pending?.kind !== "application";
    if (!isKey) reportMapKey(keyNode, this.#reporter);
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
      this.#suggestions++ < MAX_SUGGESTIONS
        ? adviseOn(name.text, scope, this.#schema, this.#scope)
        : [];
    const isScalar = advised === "int" || SCALARS.has(advised ?? "");
    const suggestion = wantsMessage && isScalar ? undefined : advised;
    if (suggestion === undefined && this.mayBeLost(name.text)) {
      this.hasSuppressedError = true;
      return;
    }
    const usual = "Name a type that is in scope here, declare this one, or import its file.";
    this.#reporter.report("unknown-type", name, name.text, suggestion, help ?? usual);
  }
}

export function reportMapKey(span: Span, reporter: Reporter): void {
  const help = "A key is an integer, a bool or a string. For others, use a repeated message.";
  reporter.report("invalid-map", span, "this type cannot be a map's key", help);
}

export function namesIn(node: TypeNode): Name[] {
  if (node.kind === "map") return [...namesIn(node.key), ...namesIn(node.value)];
  return [node, ...(node.arguments?.types.flatMap(namesIn) ?? [])];
}
