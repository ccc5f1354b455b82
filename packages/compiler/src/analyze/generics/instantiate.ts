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

/** For each file. Finite expansion can still be exponential. */
const MAX_INSTANCES = 10_000;
const MAX_COPIED_MEMBERS = 200_000;
/** Of an instance's name, which spells out its arguments. */
const MAX_NAME_LENGTH = 80;

export interface Instance {
  readonly message: Message;
  readonly copies: Copies;
  /** The place in this file that leads to it. */
  readonly use: Span;
}

/** The message in which instances are lowered, and those that it has, by `keyOf`. */
interface Home {
  readonly message: Message;
  readonly instances: Map<string, Message>;
}

/** Where a type is substituted: in an instance, or with no arguments in a plain message. */
interface Place {
  readonly home: Home;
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
  readonly #queue: (Place & Instance)[] = [];
  readonly #ids = new Map<object, number>();
  /** For each full name that is wanted, the suffix to try next. */
  readonly #suffixes = new Map<string, number>();
  #size = 0;
  /** The text that the instances would have if they were written out. */
  #length = 0;
  #isStopped = false;

  constructor(schema: Schema, declared: Skeleton, resolver: Resolver, reporter: Reporter) {
    this.#schema = schema;
    this.#declared = declared;
    this.#resolver = resolver;
    this.#reporter = reporter;
  }

  /** Declares what each `alias X = G<...>` has inside, so that a field can name `X.Inner`. */
  declareNamed(): void {
    for (const [message, node] of this.#declared.namedInstances) {
      const generic = this.#resolver.findGeneric(node, message.parent);
      if (generic === undefined || !this.#hasRoom(generic.generic?.nested.length ?? 0, node))
        continue;
      const copies = copyDeclarations(generic, message, message.span);
      this.#named.set(message, copies);
      for (const copy of this.#register(copies)) this.#resolver.admit(copy);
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
    // Checking those that were made would take the time and memory that the limits are to spare.
    if (this.#isStopped) this.instances.length = 0;
  }

  #addNamed(message: Message, application: Application, copies: Copies): void {
    const home: Home = { message, instances: new Map() };
    const place = { home, use: application.span, arguments: [], copies: new Map() };
    const uses = application.arguments.map((each) => this.#substitute(each, place));
    // Where the type refers to itself it is the alias, unless that has rules which would then hold there too.
    if (!this.#declared.aliasRules.has(message))
      home.instances.set(this.#keyOf(application.generic, uses), message);
    this.#enqueue(message, uses, copies, place);
  }

  #substituteIn(message: Message): void {
    const home: Home = { message, instances: new Map() };
    for (const field of message.fields.filter(isPending)) {
      // An alias of a map may lie in another file.
      const use = (field.alias ? undefined : itemOf(field).pending?.span) ?? field.span;
      const place = { home, use, arguments: [], copies: new Map() };
      Object.assign(field, { pending: undefined }, this.#substituteField(field, place));
    }
  }

  #substituteField(field: Field, place: Place): TypeUse {
    const { type, alias } = field;
    if (type.kind !== "map") return this.#substitute(itemOf(field), place);
    const map = {
      kind: "map",
      key: this.#substitute(type.key, place),
      value: this.#substitute(type.value, place),
    };
    return { type: map as MapType, alias };
  }

  #substitute({ type, alias, pending }: TypeUse<ValueType>, place: Place): TypeUse<ValueType> {
    if (pending?.kind === "parameter")
      return place.arguments[pending.index] ?? { type: UNRESOLVED };
    if (pending) return { type: this.#instanceFor(pending, place) ?? UNRESOLVED };
    return { type: type.kind === "scalar" ? type : (place.copies.get(type) ?? type), alias };
  }

  #instanceFor({ generic, arguments: written }: Application, place: Place): Message | undefined {
    const { home, use } = place;
    const uses = written.map((each) => this.#substitute(each, place));
    const key = this.#keyOf(generic, uses);
    const known = home.instances.get(key);
    if (known || !this.#hasRoom(generic.generic?.nested.length ?? 0, use)) return known;
    const text = this.#freeName(home.message, [
      generic,
      ...uses.map(({ type, alias }) => alias ?? type),
    ]);
    const message = createMessage(
      identify(this.#schema, home.message, { ...use, text }, generic.doc),
    );
    message.isAnonymous = true;
    home.instances.set(key, message);
    const copies = copyDeclarations(generic, message, use);
    this.#register(copies);
    this.#enqueue(message, uses, copies, place);
    return message;
  }

  #enqueue(
    message: Message,
    uses: TypeUse<ValueType>[],
    copies: Copies,
    { home, use }: Place,
  ): void {
    message.arguments = uses;
    this.#queue.push({ message, copies, home, use, arguments: uses });
  }

  #fill(instance: Place & Instance): void {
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

  /** Returns the types in the order of their declaration. A `data`'s tags are none of their own. */
  #register(copies: Copies): (Message | Enum)[] {
    const types = [...copies.values()].filter((type) => type.kind === "message" || !type.isTags);
    for (const type of types)
      if (!this.#schema.declarations.has(type.fullName))
        this.#schema.declarations.set(type.fullName, type);
    return types;
  }

  /** An alias counts apart from its target, since it may have rules or a converter. */
  #keyOf(generic: Message, uses: readonly TypeUse<ValueType>[]): string {
    const idOf = (part: object): number => {
      if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
      return this.#ids.get(part) as number;
    };
    return [generic, ...uses.map(({ type, alias }) => alias ?? type)].map(idOf).join();
  }

  /** Such as `Page_User`. */
  #freeName(home: Message, parts: { readonly name: string }[]): string {
    const base = parts
      .map(({ name }) => name)
      .join("_")
      .slice(0, MAX_NAME_LENGTH);
    const wanted = qualify(home.fullName, base);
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

/** Such as `Page<User>`. Arguments can be exponentially long, so deep ones are left out. */
export function spell({ type, alias }: TypeUse<ValueType>, depth = 0): string {
  const isSpelledOut =
    !alias && type.kind === "message" && type.arguments && (depth === 0 || type.isAnonymous);
  if (!isSpelledOut) return (alias ?? type).name;
  const inner =
    depth > 1 ? "..." : type.arguments?.map((each) => spell(each, depth + 1)).join(", ");
  return `${type.origin?.name}<${inner}>`;
}
