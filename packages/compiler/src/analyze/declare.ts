import type { Reporter } from "../diagnostics/diagnostic.ts";
import { createEnum, createField, createMessage, identify, numbered } from "../model/create.ts";
import type { Alias, Declaration, Enum, Message, Schema, Union } from "../model/model.ts";
import { UNRESOLVED } from "../model/scalars.ts";
import type { BlockContent, Body, Statement, TypeNode } from "../syntax/tree.ts";

/** The types of a file, still without members, and the syntax to fill each in from. */
export interface Skeleton {
  readonly bodies: Map<Message | Enum, Body>;
  readonly aliases: Map<Alias, TypeNode>;
  /** The messages that branches and groups declare in passing. */
  readonly inlineTypes: Map<Body, Message>;
  /** Each `extend`, and the message that it stands in. */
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
    inlineTypes: new Map(),
    extendBlocks: new Map(),
  };
  const branchBodies = new Set<Declaration>();

  function register(declaration: Declaration): void {
    const { parent, fullName } = declaration;
    // What lies inside a duplicate is no second error.
    if (
      parent &&
      schema.declarations.get(parent.fullName) !== parent &&
      schema.declarations.has(fullName)
    )
      return;
    const earlier = schema.declarations.get(fullName);
    if (earlier === undefined) schema.declarations.set(fullName, declaration);
    // Two branches of one name are reported as that.
    else if (!branchBodies.has(earlier) || !branchBodies.has(declaration)) {
      const where = `on line ${reporter.lineOf(earlier.span)}`;
      reporter.report("duplicate-name", declaration.span, declaration.name, where);
    }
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
      if (node.kind === "data") message.union = createUnion(message, node.open !== undefined);
      declareMessage(message, node.body);
    } else if (node.kind === "enum") {
      const type = createEnum(identify(schema, parent, node.name, node.doc), visibilityOf(node));
      register(type);
      declared.bodies.set(type, node.body);
    } else if (node.kind === "alias") {
      const identity = identify(schema, parent, node.name, node.doc);
      const alias: Alias = { ...identity, kind: "alias", target: { type: UNRESOLVED } };
      register(alias);
      declared.aliases.set(alias, node.type);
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

/** What every `data D` opens with: `enum DType` and `DType type = 1`. */
function createUnion(data: Message, isOpen: boolean): Union {
  const { span } = data;
  const identity = identify(data.schema, data, { ...span, text: `${data.name}Type` }, []);
  const tags: Enum = { ...createEnum(identity), isTags: true };
  const name = numbered({ ...span, text: "type" }, undefined, []);
  const tagField = createField(name, { type: tags }, isOpen ? "optional" : "required", {
    number: 1,
    property: "type",
  });
  data.fields.push(tagField);
  return { isOpen, tags, tagField, branches: [] };
}
