import { nearest } from "../../diagnostics/suggest.ts";
import { entryOf, scopeName } from "../../model/create.ts";
import { memoize } from "../../model/memoize.ts";
import type { Aggregate, Field, Message, Oneof, Option, Schema } from "../../model/model.ts";
import { isAggregate } from "../../model/options.ts";
import { bySourceOrder, isGroupLike, isMap } from "../../model/queries.ts";
import { UNRESOLVED } from "../../model/scalars.ts";
import type { Span } from "../../source.ts";
import type {
  Aggregate as AggregateNode,
  Constant,
  Entry,
  Name,
  OptionNode,
} from "../../syntax/tree.ts";
import type { Context } from "../context.ts";
import { adviseOn, describeValues, readValue } from "./scalars.ts";
import { PLACES, type Site } from "./sites.ts";

/** Gives every declaration its options of one kind, typed by descriptor.proto or by what extends it. */
export function interpretOptions(
  kind: "built-in" | "custom",
  context: Context,
  builtInDescriptor: () => Schema,
): void {
  const { schema, imported } = context;
  const sites = context.sites.filter(({ nodes }) => nodes.length > 0);
  if (sites.length === 0) return;
  // A project's own copy of descriptor.proto is what its custom options extend.
  const ownDescriptor = schema.declarations.has(PLACES.file.message)
    ? schema
    : imported.names.get(PLACES.file.message);
  const interpreter = new Interpreter(context);
  for (const site of sites) {
    const { message } = PLACES[site.place];
    const type =
      ownDescriptor?.declarations.get(message) ?? builtInDescriptor().declarations.get(message);
    if (type?.kind !== "message") continue;
    const root = { type, options: site.owner.options };
    for (const node of site.nodes)
      if (node.parts[0]?.isExtension === (kind === "custom")) interpreter.assign(root, node, site);
    root.options.sort(bySourceOrder);
  }
  interpreter.finish();
}

const fieldsByName = memoize(
  ({ fields }: Message) => new Map(fields.map((each) => [each.name, each])),
);

/** The singular fields set so far in an option message, by `slotOf`. */
const assigned = memoize((_options: Option[]) => new Map<Oneof | number, Option>());

/**
 * Fields with the same slot exclude each other: the members of a oneof, and extensions from two
 * files with the same number.
 */
function slotOf({ oneof, number }: Field): Oneof | number {
  return oneof ?? number;
}

/**
 * Whether the value is the zero of a field without presence, which counts as not setting the field.
 */
function isAbsent({ label }: Field, value: Option["value"] | undefined): boolean {
  if (label !== "implicit") return false;
  if (typeof value !== "object") return !value && !Object.is(value, -0) && !Number.isNaN(value);
  return value instanceof Uint8Array ? value.length === 0 : "number" in value && value.number === 0;
}

class Interpreter {
  readonly #context: Context;
  /**
   * The messages created by a dotted name such as `a.b = 1`. Later options may add to them, so
   * their required fields are checked last.
   */
  readonly #implied = new Map<Aggregate, Name>();

  constructor(context: Context) {
    this.#context = context;
  }

  /**
   * Sets one option. `a.b.c = 1` descends through the messages `a` and `b`, and creates them if
   * needed.
   */
  assign(root: Aggregate, node: OptionNode, site: Site): void {
    const { name, parts } = node;
    let target = root;
    for (const part of parts) {
      const field = part.isExtension
        ? this.#findExtension(part, target.type, site.scope)
        : this.#findField(part, target.type, target === root ? site : undefined);
      if (field === undefined || field.type === UNRESOLVED) return;
      const earlier = assigned(target.options).get(slotOf(field));
      if (part === parts.at(-1)) {
        if (earlier?.field.number === field.number) this.#reportRepeat(name, earlier);
        else
          this.#add(target, field, this.#read(target.type, field, node.value, name, false), name);
        return;
      }
      if (field.type.kind !== "message" || field.label === "repeated") {
        const problem = field.label === "repeated" ? "is a list" : "is not a message";
        this.#reject(part, part, problem, "Give it a whole value: name = value.");
        return;
      }
      const inner =
        earlier?.field === field && isAggregate(earlier.value) ? earlier.value : undefined;
      const next = inner ?? { type: field.type, options: [] };
      if (inner === undefined) {
        this.#add(target, field, next, name);
        this.#implied.set(next, part);
      }
      target = next;
    }
  }

  finish(): void {
    // After an error, a field may only seem to be missing.
    if (this.#context.reporter.hasErrors) return;
    for (const [message, name] of this.#implied) this.#checkComplete(message, name, name);
  }

  /** A later member of a oneof replaces the earlier, as on the wire. */
  #add({ options }: Aggregate, field: Field, value: Option["value"] | undefined, span: Span): void {
    if (value === undefined) return;
    const option = { field, value, span };
    const replaced = assigned(options).get(slotOf(field));
    if (replaced) options.splice(options.indexOf(replaced), 1);
    if (field.label !== "repeated") assigned(options).set(slotOf(field), option);
    options.push(option);
  }

  /** `site` is given only for the first part of an option's name, which an .adt restricts. */
  #findField(name: Name, type: Message, site: Site | undefined): Field | undefined {
    const { schema, reporter } = this.#context;
    const fields = fieldsByName(type);
    const allowed = site && !schema.source.isProto ? PLACES[site.place].inAdt : undefined;
    const isAllowed = (each: string): boolean =>
      allowed?.includes(each) ?? !(site && each === "uninterpreted_option");
    const field = isAllowed(name.text) ? fields.get(name.text) : undefined;
    if (field || reporter.isFull) return field;
    const known = allowed ?? [...fields.keys()].filter(isAllowed);
    const help = `The options here are: ${known.slice(0, 30).join(", ") || "none"}.`;
    reporter.report("unknown-option", name, name.text, nearest(name.text, known), help);
    return undefined;
  }

  #findExtension(name: Name, type: Message, scope: string): Field | undefined {
    const { resolver, reporter } = this.#context;
    let found = resolver.findForOption(name.text, scope);
    if (found && "kind" in found && found.kind === "message" && type.isMessageSet) {
      // A MessageSet's extension may be named by its message type, if it is declared inside that
      // type.
      const item = found;
      const extensions = [...item.schema.extensions.values()];
      found = extensions.find(({ parent, field }) => parent === item && field.type === item);
    }
    if (found === undefined) {
      const help = "Import the file that declares it with extend.";
      if (!resolver.mayBeLost(name.text))
        reporter.report("unknown-option", name, `(${name.text})`, undefined, help);
    } else if ("kind" in found) {
      const help = "For an outer extension of that name, write its full name after a dot.";
      this.#reject(name, name, `is the ${found.kind} ${found.fullName}, not an extension`, help);
    } else if (found.extendee.fullName === type.fullName) {
      return found.field;
    } else {
      const problem = `extends ${found.extendee.fullName}, not ${type.fullName}`;
      this.#reject(name, name, problem, "Move it to a declaration of that kind.");
    }
    return undefined;
  }

  #read(
    parent: Message,
    field: Field,
    node: Constant,
    name: Name,
    isInText: boolean,
  ): Option["value"] | undefined {
    const type = isMap(field) ? entryOf(parent, field) : field.type;
    if (type.kind === "map") return undefined;
    if (type.kind === "message") {
      if (node.kind === "aggregate") {
        // A map entry without a value has an empty message, which may lack required fields.
        const item = isMap(field) ? field.type.value.type : undefined;
        if (item?.kind === "message" && !node.entries.some((each) => each.name.text === "value"))
          this.#checkComplete({ type: item, options: [] }, node, name);
        return this.#readMessage(type, node, name);
      }
      this.#reject(node, name, "is a message", "Write its fields in braces: { name: value }.");
      return undefined;
    }
    const value = readValue(type, node, { isInText, isProto: this.#context.schema.source.isProto });
    if (value !== undefined) return value;
    this.#reject(node, name, `must be ${describeValues(type)}`, adviseOn(type, node));
    return undefined;
  }

  #readMessage(type: Message, node: AggregateNode, name: Name): Aggregate {
    const { reporter } = this.#context;
    const message: Aggregate = { type, options: [] };
    const known = reporter.errors;
    for (const entry of node.entries) {
      if (entry.name.text.includes("/")) this.#readAny(message, entry);
      else this.#readEntry(message, entry);
    }
    if (reporter.errors === known) this.#checkComplete(message, node, name);
    return message;
  }

  #checkComplete({ type, options }: Aggregate, span: Span, name: Name): void {
    const missing = type.fields.find(
      (field) =>
        field.label === "required" && !field.branch && !assigned(options).has(slotOf(field)),
    );
    if (missing) this.#reject(span, name, `lacks the required field ${missing.name}`, "Add it.");
  }

  #readEntry(message: Aggregate, { name, isBracketed, hasColon, value }: Entry): void {
    const { type } = message;
    // Text format ignores fields with reserved names.
    if (!isBracketed && type.reservedNames.has(name.text)) {
      if (!hasColon && value.kind !== "aggregate") this.#reportColon(name);
      return;
    }
    const group = fieldsByName(type).get(name.text.toLowerCase());
    const field = isBracketed
      ? this.#findExtension(name, type, scopeName(type.schema, type.parent))
      : group &&
          isGroupLike(group, type, type.schema) &&
          "name" in group.type &&
          group.type.name === name.text
        ? group
        : this.#findField(name, type, undefined);
    if (field === undefined || field.type === UNRESOLVED) return;
    const earlier = assigned(message.options).get(slotOf(field));
    if (earlier) {
      this.#reportRepeat(name, earlier);
    } else if (!hasColon && field.type.kind !== "message" && field.type.kind !== "map") {
      this.#reportColon(name);
    } else if (value.kind === "list" && field.label !== "repeated") {
      this.#reject(value, name, "is not a list", "Give it one value, without brackets.");
    } else {
      for (const item of value.kind === "list" ? value.items : [value]) {
        const content = this.#read(type, field, item, name, true);
        if (!isAbsent(field, content)) this.#add(message, field, content, name);
      }
    }
  }

  /** `[type.googleapis.com/pkg.Type] { ... }` sets both of the fields of an `Any`. */
  #readAny(message: Aggregate, { name, value }: Entry): void {
    const [url, content] = message.type.fields;
    const [, typeName = ""] = /^type\.google(?:apis|prod)\.com\/([^/]+)$/.exec(name.text) ?? [];
    const type = this.#context.resolver.findForOption(`.${typeName}`, "");
    const [earlier] = message.options;
    if (message.type.fullName !== "google.protobuf.Any" || !url || !content) {
      this.#reject(name, name, "is a type URL, which only an Any takes", "Name a field.");
    } else if (
      !type ||
      !("kind" in type) ||
      type.kind !== "message" ||
      value.kind !== "aggregate"
    ) {
      const help = "Write [type.googleapis.com/full.Name] { ... }, and import that message's file.";
      this.#reject(name, name, "must name a message and give its fields", help);
    } else if (earlier) {
      this.#reportRepeat(name, earlier);
    } else {
      this.#add(message, url, name.text, name);
      this.#add(message, content, this.#readMessage(type, value, name), name);
    }
  }

  #reportColon(name: Name): void {
    this.#reject(name, name, "needs a colon before its value", `Write ${name.text}: value.`);
  }

  #reportRepeat(name: Name, { field, span }: Option): void {
    const { reporter } = this.#context;
    const what =
      field.oneof && field.name !== name.text ? `the oneof ${field.oneof.name}` : name.text;
    reporter.report("duplicate-statement", name, what, reporter.lineOf(span));
  }

  #reject(span: Span, name: Name, problem: string, help: string): void {
    this.#context.reporter.report("invalid-option", span, name.text, problem, help);
  }
}
