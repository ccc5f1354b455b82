import type { Reporter } from "../diagnostics/diagnostic.ts";
import { createEnum, createMessage, identify } from "../model/create.ts";
import type { Alias, Declaration, Enum, Message, Parameter, Schema } from "../model/model.ts";
import { genericAround } from "../model/queries.ts";
import { SCALARS, UNRESOLVED } from "../model/scalars.ts";
import type { Span } from "../source.ts";
import type {
  BlockContent,
  Body,
  Name,
  NamedType,
  Node,
  Statement,
  TypeNode,
} from "../syntax/tree.ts";
import { createUnion } from "./unions.ts";

const MAX_PARAMETERS = 100;

/** The types of a file, still without members, and the syntax to fill each in from. */
export interface Skeleton {
  readonly bodies: Map<Message | Enum, Body>;
  readonly aliases: Map<Alias, TypeNode>;
  /** The messages that `alias X = G<...>` declares. */
  readonly namedInstances: Map<Message, NamedType>;
  /** The statement of each alias that has rules. */
  readonly aliasRules: Map<Alias | Message, Node<"alias">>;
  /** The messages that branch bodies and groups declare inline. */
  readonly inlineTypes: Map<Body, Message>;
  /** Each `extend` block, and the message that encloses it. */
  readonly extendBlocks: Map<BlockContent, Message | undefined>;
}

export function declareTypes(
  schema: Schema,
  statements: Statement[],
  reporter: Reporter,
): Skeleton {
  const declared: Skeleton = {
    bodies: new Map(),
    aliases: new Map(),
    namedInstances: new Map(),
    aliasRules: new Map(),
    inlineTypes: new Map(),
    extendBlocks: new Map(),
  };
  const branchBodies = new Set<Declaration>();

  function register(declaration: Declaration): void {
    const { parent, fullName } = declaration;
    const outer = genericAround(parent);
    if (outer?.generic && declaration.kind !== "alias") {
      outer.generic.nested.push(declaration);
      const parameter = outer.generic.parameters.find(({ name }) => name === declaration.name);
      if (parameter) reportDuplicate(declaration.span, declaration.name, parameter.span);
    }
    // The nested types of a duplicate are not reported as duplicates too.
    if (
      parent &&
      schema.declarations.get(parent.fullName) !== parent &&
      schema.declarations.has(fullName)
    )
      return;
    const earlier = schema.declarations.get(fullName);
    if (earlier === undefined) schema.declarations.set(fullName, declaration);
    // Two bodies of one name are already reported as duplicate branches.
    else if (!branchBodies.has(earlier) || !branchBodies.has(declaration))
      reportDuplicate(declaration.span, declaration.name, earlier.span);
  }

  function reportDuplicate(span: Span, name: string, earlier: Span): void {
    reporter.report("duplicate-name", span, name, `on line ${reporter.lineOf(earlier)}`);
  }

  function makeGeneric(message: Message, names: Name[], { start, end }: Span): void {
    if (names.length > MAX_PARAMETERS)
      reporter.report(
        "invalid-generic",
        message.span,
        `${message.name} has more than ${MAX_PARAMETERS} parameters`,
        "Give it fewer.",
      );
    const parameters = names.slice(0, MAX_PARAMETERS).map(({ text, ...span }, index): Parameter => {
      const earlier = names.find((each) => each.text === text) as Name;
      if (earlier !== names[index]) reportDuplicate(span, text, earlier);
      if (SCALARS.has(text))
        reporter.report("invalid-name", span, text, "is a scalar type", "Name the parameter T.");
      return { kind: "parameter", name: text, index, span };
    });
    const length = end - start + message.doc.join("\n").length;
    message.generic = { parameters, length, nested: [], optionFiles: new Set() };
  }

  function declareAlias(node: Node<"alias">, parent: Message | undefined): void {
    const identity = identify(schema, parent, node.name, node.doc);
    const declaration: Alias | Message =
      node.type.kind === "named" && node.type.arguments
        ? createMessage(identity)
        : { ...identity, kind: "alias", target: { type: UNRESOLVED }, rules: [] };
    register(declaration);
    if (declaration.kind === "alias") declared.aliases.set(declaration, node.type);
    else declared.namedInstances.set(declaration, node.type as NamedType);
    if (node.rules.length > 0) declared.aliasRules.set(declaration, node);
  }

  /**
   * Reports a declaration that is not allowed in a generic type, and returns whether it did. Each
   * instance would need its own copy, but TypeScript would have only one name for them all.
   */
  function refusesInGeneric(what: string, name: Name, parent: Message | undefined): boolean {
    const outer = genericAround(parent);
    if (outer)
      reporter.report(
        "unsupported",
        name,
        `${what} inside a generic type`,
        `Move it out of ${outer.name}.`,
      );
    return outer !== undefined;
  }

  function declareMessage(message: Message, body: Body): void {
    register(message);
    declared.bodies.set(message, body);
    for (const statement of body.statements) visit(statement, message);
  }

  function visit(node: Statement, parent: Message | undefined): void {
    if (node.kind === "message" || node.kind === "data") {
      const identity = identify(schema, parent, node.name, node.doc);
      const message = createMessage(identity, visibilityOf(node));
      if (node.parameters && refusesInGeneric("a generic type", node.name, parent)) return;
      if (node.parameters) makeGeneric(message, node.parameters, node);
      if (node.kind === "data") message.union = createUnion(message, node.open !== undefined);
      declareMessage(message, node.body);
    } else if (node.kind === "enum") {
      const type = createEnum(identify(schema, parent, node.name, node.doc), visibilityOf(node));
      register(type);
      declared.bodies.set(type, node.body);
    } else if (node.kind === "alias") {
      if (!refusesInGeneric("an alias", node.name, parent)) declareAlias(node, parent);
    } else if (node.kind === "branch" && node.body && node.branches[0] && parent?.union) {
      const message = createMessage(identify(schema, parent, node.branches[0].name, node.doc));
      branchBodies.add(message);
      declared.inlineTypes.set(node.body, message);
      declareMessage(message, node.body);
    } else if (node.kind === "field" && node.body && schema.source.isProto) {
      const message = createMessage(identify(schema, parent, node.name, node.doc));
      declared.inlineTypes.set(node.body, message);
      declareMessage(message, node.body);
    } else if (node.kind === "oneof" || node.kind === "extend") {
      if (node.kind === "extend" && refusesInGeneric("extend", node.name, parent)) return;
      if (node.kind === "extend") declared.extendBlocks.set(node, parent);
      for (const inner of node.body.statements) if (inner.kind === "field") visit(inner, parent);
    }
  }

  for (const statement of statements) visit(statement, undefined);
  return declared;
}

function visibilityOf({ visibility }: BlockContent): Message["visibility"] {
  return visibility?.text as Message["visibility"];
}
