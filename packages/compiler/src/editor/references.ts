// Says what the name at an offset stands for. It works from the tree and the finished model, so
// that compiling has nothing to record for it.

import { namesIn } from "../analyze/resolve.ts";
import { Scope } from "../analyze/scope.ts";
import type { Inspection } from "../compiler.ts";
import { qualify } from "../model/create.ts";
import type { Declaration, Message, Schema } from "../model/model.ts";
import { genericAround, isDerived } from "../model/queries.ts";
import { INT32, SCALARS } from "../model/scalars.ts";
import type { Span } from "../source.ts";
import type { Name, OptionNode, Statement } from "../syntax/tree.ts";
import { locate } from "./cursor.ts";
import { findInRule } from "./rule-names.ts";
import { ruleScopeAt } from "./rule-scope.ts";
import { isNamedInstance, type Subject, type Target, targetOf, targetOfType } from "./targets.ts";

export interface Reference extends Target {
  /** The span of the name at the offset. */
  readonly span: Span;
}

/** A name that refers to something declared elsewhere. */
interface Use {
  readonly name: Name;
  readonly scope: string;
  readonly isOption: boolean;
}

export function findReference(inspection: Inspection, offset: number): Reference | undefined {
  const { schema, tree, imports } = inspection;
  for (const { node, schema: imported } of imports) {
    if (imported && touches(node.path, offset)) {
      return { ...targetOf({ kind: "file" }, imported, { start: 0, end: 0 }), span: node.path };
    }
  }
  const cursor = locate(schema.source, offset);
  if (cursor?.rule) {
    const { word } = cursor;
    const names = word.end > word.start ? ruleScopeAt(inspection, cursor) : undefined;
    const target = names && findInRule(names, schema.source.text.slice(word.start, word.end));
    return target && { ...target, span: word };
  }
  const scope = schema.package.join(".");
  for (const use of usesNear(offset, tree.statements, scope, scope)) {
    if (touches(use.name, offset)) return resolveUse(use, offset, schema);
  }
  for (const [subject, span] of declaredIn(schema)) {
    if (touches(span, offset)) return { ...targetOf(subject, schema, span), span };
  }
  return undefined;
}

/** The scope in which a file's type names are looked up. An `import option` adds nothing to it. */
export function typeScopeOf(schema: Schema): Scope {
  const imports = schema.imports.filter(({ modifier }) => modifier !== "option");
  return new Scope(schema, imports);
}

/** The generic type whose parameters can be named in `scope`. */
export function genericAt({ generics }: Schema, scope: string): Message | undefined {
  return genericAround(generics.get(scope));
}

/** A cursor right after a name is still at it. */
function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** A type's own options are looked up from `outer`, the scope around it. */
function* usesNear(
  offset: number,
  statements: Statement[],
  scope: string,
  outer: string,
): Generator<Use> {
  for (const node of statements) {
    if (!touches(node, offset)) continue;
    for (const name of typeNamesIn(node)) yield { name, scope, isOption: false };
    for (const name of optionsIn(node).flatMap(({ parts }) => parts)) {
      if (name.isExtension)
        yield { name, scope: node.kind === "option" ? outer : scope, isOption: true };
    }
    if (!("body" in node) || node.body === undefined) continue;
    const name = node.kind === "branch" ? node.branches[0]?.name : node.name;
    const opensScope = name && ["message", "data", "branch", "field"].includes(node.kind);
    const inner = opensScope ? qualify(scope, name.text) : scope;
    yield* usesNear(offset, node.body.statements, inner, scope);
  }
}

function typeNamesIn(node: Statement): Name[] {
  if (node.kind === "rpc") return [node.input.name, node.output.name].flatMap(namesIn);
  if (node.kind === "extend") return [node.name];
  return "type" in node && node.type ? namesIn(node.type) : [];
}

function optionsIn(node: Statement): OptionNode[] {
  if (node.kind === "option") return [node.option];
  if (node.kind === "branch") return node.branches.flatMap(({ options }) => options);
  return "options" in node ? node.options : [];
}

function resolveUse(
  { name, scope, isOption }: Use,
  offset: number,
  schema: Schema,
): Reference | undefined {
  const names = isOption ? new Scope(schema, schema.imports) : typeScopeOf(schema);
  // On the `Outer` of `Outer.Inner`, it is `Outer` that is meant.
  const written = schema.source.text.slice(name.start, name.end);
  const dot = written === name.text ? written.indexOf(".", offset - name.start) : -1;
  const text = dot > 0 ? written.slice(0, dot) : name.text;
  const span = dot > 0 ? { start: name.start, end: name.start + dot } : name;

  const generic = isOption ? undefined : genericAt(schema, scope);
  const parameter = generic?.generic?.parameters.find((each) => each.name === name.text);
  if (generic && parameter)
    return { ...targetOf({ kind: "parameter", generic, parameter }, schema, parameter.span), span };

  const found = SCALARS.has(text) ? undefined : names.lookUp(text, scope, isOption);
  if (found === undefined) {
    const scalar = text === "int" && !schema.source.isProto ? INT32 : SCALARS.get(text);
    return scalar && { subject: scalar, schema, definition: undefined, span };
  }
  if (!("isTopLevel" in found)) return { ...targetOfType(found), span };
  const extension = found.schema.extensions.get(found.fullName);
  return (
    extension && { ...targetOf({ kind: "extension", extension }, found.schema, found.span), span }
  );
}

/**
 * Every declaration with the span of its name. Where two share a span, as a branch and its body do,
 * the more informative comes first.
 */
function* declaredIn(schema: Schema): Generator<[Subject, Span]> {
  for (const declaration of [...schema.declarations.values(), ...schema.generics.values()]) {
    // The parts of an instance are written in its generic type, and only have the span of a use.
    const isCopy = declaration.kind !== "alias" && declaration.origin !== undefined;
    if (!isCopy || isNamedInstance(declaration)) yield [declaration, declaration.span];
    if (!isCopy) yield* membersOf(declaration);
  }
  for (const extension of schema.extensions.values()) {
    yield [{ kind: "extension", extension }, extension.span];
  }
  for (const service of schema.services) {
    yield [{ kind: "service", service }, service.span];
    for (const method of service.methods) yield [{ kind: "rpc", service, method }, method.span];
  }
}

function* membersOf(type: Declaration): Generator<[Subject, Span]> {
  if (type.kind === "enum") {
    for (const value of type.values) yield [{ kind: "value", type, value }, value.span];
  } else if (type.kind === "message") {
    for (const parameter of type.generic?.parameters ?? []) {
      yield [{ kind: "parameter", generic: type, parameter }, parameter.span];
    }
    for (const branch of type.union?.branches ?? []) {
      yield [{ kind: "branch", data: type, branch }, branch.span];
    }
    const fields = type.fields.filter((field) => !isDerived(type, field));
    for (const member of [...fields, ...type.oneofs]) {
      yield [{ kind: "property", member }, member.span];
    }
  }
}
