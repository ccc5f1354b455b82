// Walks the statements of a .proto, and edits those that an .adt writes differently.

import { Scope } from "../analyze/scope.ts";
import { plainComment } from "../characters.ts";
import type { Reporter } from "../diagnostics/diagnostic.ts";
import { isGenerated } from "../emit/header.ts";
import { quoteC } from "../emit/proto/literals.ts";
import { qualify } from "../model/create.ts";
import type { Field, Message, Schema } from "../model/model.ts";
import { Source, type Span } from "../source.ts";
import type {
  BlockContent,
  Comment,
  FileNode,
  Node,
  OptionNode,
  Statement,
} from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { translateData } from "./data.ts";
import { Draft, type Rendering, within } from "./draft.ts";
import { fieldsIn, translateField, translateMessageName } from "./fields.ts";
import { bracketed, type Place, translateOptions } from "./options.ts";
import type { FoundUnion } from "./recognize.ts";

export interface Plan {
  readonly unions: ReadonlyMap<Message, FoundUnion>;
  readonly renamed: ReadonlySet<Field>;
  /** The imports that need another path. */
  readonly paths: ReadonlyMap<Statement, string>;
}

/** The text of the .adt, before formatting. */
export function translate(
  schema: Schema,
  tree: FileNode,
  plan: Plan,
  reporter: Reporter,
): Rendering {
  const { source, imports } = schema;
  const draft = new Draft(source, tree.comments);
  const branches = [...plan.unions.values()].flatMap((union) => union.branches);
  const context: Context = {
    ...plan,
    schema,
    draft,
    comments: tree.comments,
    reporter,
    protoScope: new Scope(schema, imports),
    adtScope: new Scope({ ...schema, source: new Source(source.id, "x.adt", "") }, imports),
    fields: new Map(fieldsIn(schema).map((field) => [field.span.start, field])),
    branchNames: new Map(branches.map(({ tag, name }) => [tag, name])),
  };
  for (const comment of tree.comments) translateComment(comment, draft);
  for (const node of tree.statements) {
    if (node.kind === "import") translateImport(node, plan.paths.get(node), context);
    else translateStatement(node, "file", schema.package.join("."), context);
  }
  return draft.render();
}

function translateComment(comment: Comment, draft: Draft): void {
  const { start, text } = comment;
  // With this line, the .adt would pass for a file that may be replaced.
  if (start === 0 && isGenerated(text)) draft.removeComment(comment);
  // In an .adt, a carriage return alone ends the comment.
  else if (/^\/\/.*\r./s.test(text))
    draft.replaceComment(comment, plainComment(text).trimEnd().replaceAll("\r", "\n//"));
}

function translateImport(
  { modifier, path }: Node<"import">,
  newPath: string | undefined,
  { draft, reporter }: Context,
): void {
  if (newPath !== undefined) draft.replace(path, quoteC(newPath));
  if (modifier === undefined || modifier.text === "public") return;
  draft.replace(modifier);
  reporter.report("plain-import", modifier, modifier.text);
}

function translateStatement(node: Statement, place: Place, scope: string, context: Context): void {
  const { draft } = context;
  switch (node.kind) {
    case "syntax":
      removeStatement(node, "", context);
      return;
    case "option": {
      const { isChanged, comments } = translateOptions([node.option], place, context);
      if (isChanged) removeStatement(node, comments && `\n${comments}`, context);
      return;
    }
    case "field":
      translateField(node, context);
      return;
    case "value":
      translateBrackets(node, node.number, "value", context);
      return;
    case "extensions":
      translateBrackets(node, node.ranges.at(-1), "extensions", context);
      return;
    case "reserved":
      for (const name of node.names)
        if (name.kind === "identifier") draft.replace(name, `"${name.text}"`);
      return;
    case "rpc":
      for (const { name } of [node.input, node.output]) translateMessageName(name, scope, context);
      for (const inner of node.body?.statements ?? [])
        translateStatement(inner, "rpc", scope, context);
      return;
    case "message":
    case "enum":
    case "oneof":
    case "service":
    case "extend":
      translateBlock(node, scope, context);
      return;
  }
}

function translateBlock(node: Span & BlockContent, outer: string, context: Context): void {
  const { kind, name, body } = node;
  const scope = kind === "message" ? qualify(outer, name.text) : outer;
  const type = kind === "message" ? context.schema.declarations.get(scope) : undefined;
  const union = type?.kind === "message" ? context.unions.get(type) : undefined;
  if (kind === "extend") translateMessageName(name, scope, context);
  if (union || node.visibility) {
    const keyword = union ? `${union.isOpen ? "open " : ""}data` : kind;
    context.draft.replace({ start: node.start, end: name.start }, `${keyword} `);
  }
  const replaced = union && translateData(type as Message, body, union, context);
  // An `extend` holds only fields.
  const place = kind === "extend" || kind === "data" ? "message" : kind;
  for (const inner of body.statements)
    if (!replaced?.has(inner)) translateStatement(inner, place, scope, context);
}

/** `last` is what stands before the brackets. */
function translateBrackets(
  node: Span & { readonly options: OptionNode[] },
  last: Span | undefined,
  place: Place,
  context: Context,
): void {
  const { items, comments, isChanged } = translateOptions(node.options, place, context);
  if (!isChanged || last === undefined) return;
  context.draft.replace(
    node,
    comments,
    { start: node.start, end: last.end },
    bracketed(items),
    ";",
  );
}

/** Its comments stay, and a blank line keeps them from documenting the next statement. */
function removeStatement(
  node: Statement,
  lines: string,
  { schema, draft, comments }: Context,
): void {
  const restOfLine = /[^\r\n]*(?:\r\n?|\n)?/y;
  restOfLine.lastIndex = node.end;
  const rest = restOfLine.exec(schema.source.text)?.[0] ?? "";
  const after = { start: node.end, end: node.end + rest.length };
  const [trailing] = /^\s*\/[/*]/.test(rest) ? within(comments, after) : [];
  if (trailing) {
    draft.replace(node, lines);
    draft.replace({ start: node.end, end: trailing.end }, trailing, "\n\n");
  } else if (node.doc.length > 0 || lines !== "") {
    draft.replace(node, lines, "\n\n");
  } else {
    draft.replace(node);
    if (rest !== "" && rest.trim() === "") draft.replace(after);
  }
}
