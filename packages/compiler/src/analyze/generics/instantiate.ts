// Turns each use of a generic type into a plain message, so that no later phase meets a parameter.

import { Reporter } from "../../diagnostics/diagnostic.ts";
import { createMessage, identify, qualify } from "../../model/create.ts";
import type {
  Application,
  Enum,
  Field,
  MapType,
  Message,
  Schema,
  TypeUse,
  ValueType,
} from "../../model/model.ts";
import { genericAround, itemOf, messagesOf } from "../../model/queries.ts";
import { UNRESOLVED } from "../../model/scalars.ts";
import { MAX_SOURCE_BYTES, type Span } from "../../source.ts";
import type { Skeleton } from "../declare.ts";
import { type Resolver, reportMapKey } from "../resolve.ts";
import { type Copies, copyDeclarations, copyMembers } from "./copy.ts";
import { checkFinite } from "./endless.ts";

/** Limits for each file, since even a finite expansion can be exponential. */
const MAX_INSTANCES = 10_000;
const MAX_COPIED_MEMBERS = 200_000;
/** An anonymous instance is named after its arguments, and that name is cut to this length. */
const MAX_NAME_LENGTH = 80;

export interface Instance {
  readonly message: Message;
  readonly copies: Copies;
  /** The alias or field type in this file that caused the instantiation. */
  readonly use: Span;
}

/** The message in which anonymous instances are nested, and its instances so far, by `#keyOf`. */
interface InstanceOwner {
  readonly message: Message;
  readonly instances: Map<string, Message>;
}

/**
 * The context for replacing parameters by arguments. In a plain message, `arguments` and `copies`
 * are empty.
 */
interface Substitution {
  readonly owner: InstanceOwner;
  readonly use: Span;
  readonly arguments: readonly TypeUse<ValueType>[];
  readonly copies: Copies;
}

export class Instantiator {
  readonly instances: Instance[] = [];
  readonly #schema: Schema;
  readonly #declared: Skeleton;
  readonly #resolver: Resolver;
  readonly #reporter: Reporter;
  readonly #named = new Map<Message, Copies>();
  /** The instances that still lack their members. */
  readonly #queue: (Substitution & Instance)[] = [];
  readonly #ids = new Map<object, number>();
  /** For each full name that is wanted, the suffix to try next. */
  readonly #suffixes = new Map<string, number>();
  #size = 0;
  /** The total source length that the instances would have if they were written out. */
  #length = 0;
  #isStopped = false;

  constructor(schema: Schema, declared: Skeleton, resolver: Resolver, reporter: Reporter) {
    this.#schema = schema;
    this.#declared = declared;
    this.#resolver = resolver;
    this.#reporter = reporter;
  }

  /**
   * Declares the nested types of each `alias X = G<...>` early, so that a field can name `X.Inner`.
   */
  declareNamed(): void {
    for (const [message, node] of this.#declared.namedInstances) {
      const generic = this.#resolver.findGeneric(node, message.parent);
      if (generic === undefined || !this.#hasRoom(generic.generic?.nested.length ?? 0, node))
        continue;
      const copies = copyDeclarations(generic, message, message.span);
      this.#named.set(message, copies);
      for (const copy of this.#register(copies)) this.#resolver.addToScope(copy);
    }
  }

  /** Fills in the named instances, and makes those that fields ask for. */
  instantiate(): void {
    const written = messagesOf(this.#schema);
    this.#isStopped ||= !checkFinite(
      written.filter(({ generic }) => generic),
      this.#reporter,
    );
    for (const [message, node] of this.#declared.namedInstances) {
      const { pending } = this.#resolver.resolve(node, message.parent);
      const copies = this.#named.get(message);
      if (pending?.kind === "application" && copies) this.#addNamed(message, pending, copies);
    }
    for (const message of written) {
      if (!message.origin && message.fields.some(isPending) && !genericAround(message))
        this.#substituteIn(message);
    }
    for (const { field } of this.#schema.extensions.values())
      if (field.pending)
        this.#reporter.report("unnamed-instance", field.pending.span, "an extension");
    for (const next of this.#queue) this.#fill(next);
    // Past a limit, skip the later checks of the instances: they would cost the time and memory
    // that the limit is meant to save.
    if (this.#isStopped) this.instances.length = 0;
  }

  #addNamed(message: Message, application: Application, copies: Copies): void {
    const owner: InstanceOwner = { message, instances: new Map() };
    const substitution = { owner, use: application.span, arguments: [], copies: new Map() };
    const uses = application.arguments.map((each) => this.#substitute(each, substitution));
    // A recursive use of the same instance resolves to the alias. If the alias has rules it gets a
    // separate instance instead, or the rules would apply at every level.
    if (!this.#declared.aliasRules.has(message))
      owner.instances.set(this.#keyOf(application.generic, uses), message);
    this.#enqueue(message, uses, copies, substitution);
  }

  #substituteIn(message: Message): void {
    const owner: InstanceOwner = { message, instances: new Map() };
    for (const field of message.fields.filter(isPending)) {
      // An alias of a map may be in another file, so its span cannot be used here.
      const use = (field.alias ? undefined : itemOf(field).pending?.span) ?? field.span;
      const substitution = { owner, use, arguments: [], copies: new Map() };
      Object.assign(field, { pending: undefined }, this.#substituteField(field, substitution));
    }
  }

  #substituteField(field: Field, substitution: Substitution): TypeUse {
    const { type, alias } = field;
    if (type.kind !== "map") return this.#substitute(itemOf(field), substitution);
    const map = {
      kind: "map",
      key: this.#substitute(type.key, substitution),
      value: this.#substitute(type.value, substitution),
    };
    return { type: map as MapType, alias };
  }

  #substitute(
    { type, alias, pending }: TypeUse<ValueType>,
    substitution: Substitution,
  ): TypeUse<ValueType> {
    if (pending?.kind === "parameter")
      return substitution.arguments[pending.index] ?? { type: UNRESOLVED };
    if (pending) return { type: this.#instanceFor(pending, substitution) ?? UNRESOLVED };
    return { type: type.kind === "scalar" ? type : (substitution.copies.get(type) ?? type), alias };
  }

  #instanceFor(
    { generic, arguments: written }: Application,
    substitution: Substitution,
  ): Message | undefined {
    const { owner, use } = substitution;
    const uses = written.map((each) => this.#substitute(each, substitution));
    const key = this.#keyOf(generic, uses);
    const known = owner.instances.get(key);
    if (known || !this.#hasRoom(generic.generic?.nested.length ?? 0, use)) return known;
    const text = this.#freeName(owner.message, [
      generic,
      ...uses.map(({ type, alias }) => alias ?? type),
    ]);
    const message = createMessage(
      identify(this.#schema, owner.message, { ...use, text }, generic.doc),
    );
    message.isAnonymous = true;
    owner.instances.set(key, message);
    const copies = copyDeclarations(generic, message, use);
    this.#register(copies);
    this.#enqueue(message, uses, copies, substitution);
    return message;
  }

  #enqueue(
    message: Message,
    uses: TypeUse<ValueType>[],
    copies: Copies,
    { owner, use }: Substitution,
  ): void {
    message.arguments = uses;
    this.#queue.push({ message, copies, owner, use, arguments: uses });
  }

  #fill(instance: Substitution & Instance): void {
    const { message, copies, use } = instance;
    let size = 0;
    for (const type of copies.keys())
      size += type.kind === "enum" ? type.values.length : type.fields.length;
    this.#length += message.origin?.generic?.length ?? 0;
    if (!this.#hasRoom(size, use)) return;
    copyMembers(copies, message.isAnonymous ? use : message.span, (field) => {
      const substituted = this.#substituteField(field, instance);
      const { type } = itemOf(substituted);
      if (type.kind !== "scalar") this.#resolver.needed.add(type.schema);
      if (substituted.type.kind !== "map") return substituted;
      const { key } = substituted.type;
      if (key.type.kind === "scalar" && key.type.isMapKey) return substituted;
      inInstance(instance, this.#reporter, (inner) => reportMapKey(field.span, inner));
      return { type: { ...substituted.type, key: { type: UNRESOLVED } } };
    });
    this.instances.push(instance);
  }

  /**
   * Adds the copies to the schema's declarations, and returns them in order. A `data`'s tags are
   * not a declaration.
   */
  #register(copies: Copies): (Message | Enum)[] {
    const types = [...copies.values()].filter((type) => type.kind === "message" || !type.isTags);
    for (const type of types)
      if (!this.#schema.declarations.has(type.fullName))
        this.#schema.declarations.set(type.fullName, type);
    return types;
  }

  /**
   * An instance's identity. An alias differs from its target here, since it may have rules or a
   * converter.
   */
  #keyOf(generic: Message, uses: readonly TypeUse<ValueType>[]): string {
    const idOf = (part: object): number => {
      if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
      return this.#ids.get(part) as number;
    };
    return [generic, ...uses.map(({ type, alias }) => alias ?? type)].map(idOf).join();
  }

  /** An unused name for an anonymous instance, such as `Page_User`. */
  #freeName(owner: Message, parts: { readonly name: string }[]): string {
    const base = parts
      .map(({ name }) => name)
      .join("_")
      .slice(0, MAX_NAME_LENGTH);
    const wanted = qualify(owner.fullName, base);
    let suffix = this.#suffixes.get(wanted) ?? 1;
    const spelled = (name: string): string => (suffix > 1 ? `${name}_${suffix}` : name);
    while (this.#schema.declarations.has(spelled(wanted))) suffix++;
    this.#suffixes.set(wanted, suffix);
    return spelled(base);
  }

  #hasRoom(members: number, use: Span): boolean {
    if (this.#isStopped) return false;
    this.#size += members;
    this.#isStopped =
      this.#queue.length > MAX_INSTANCES ||
      this.#size > MAX_COPIED_MEMBERS ||
      this.#length > MAX_SOURCE_BYTES;
    if (this.#isStopped)
      this.#reporter.report("too-many-instances", use, MAX_INSTANCES, MAX_COPIED_MEMBERS);
    return !this.#isStopped;
  }
}

function isPending(field: Field): boolean {
  return itemOf(field).pending !== undefined;
}

/** Runs a check whose spans are in the generic type, and reports what it finds at the instance's use. */
export function inInstance(
  { message, use }: Instance,
  reporter: Reporter,
  check: (inner: Reporter) => void,
): void {
  const inner = new Reporter((message.origin as Message).schema.source);
  check(inner);
  for (const diagnostic of inner.finish())
    reporter.reportAtUse(diagnostic, use, spell({ type: message }));
}

/**
 * A type as a diagnostic shows it, such as `Page<User>`. Deep arguments are elided, since they can
 * be exponentially long.
 */
export function spell({ type, alias }: TypeUse<ValueType>, depth = 0): string {
  const isSpelledOut =
    !alias && type.kind === "message" && type.arguments && (depth === 0 || type.isAnonymous);
  if (!isSpelledOut) return (alias ?? type).name;
  const inner =
    depth > 1 ? "..." : type.arguments?.map((each) => spell(each, depth + 1)).join(", ");
  return `${type.origin?.name}<${inner}>`;
}
