// Rebuilds the body of a message that is a lowered `data`. A tag, its payload's field and the
// payload's message become one branch, which gets the comments of all three.

import { optionStatements } from "../analyze/options/sites.ts";
import type { EnumValue, Message } from "../model/model.ts";
import { toDoc } from "../syntax/comments.ts";
import type { Body, Comment, Node, OptionNode, Statement } from "../syntax/tree.ts";
import { allOf, commentsOf, type Surroundings, setApart, surround } from "./comments.ts";
import type { Context } from "./context.ts";
import type { Part } from "./draft.ts";
import { translateTypeAndOptions } from "./fields.ts";
import { bracketed, type Place, translateOptions } from "./options.ts";
import type { FoundBranch, FoundUnion } from "./recognize.ts";

/** The statements that a branch is made of. */
interface Sources {
  readonly value: Node<"value">;
  readonly field: Node<"field"> | undefined;
  readonly body: Body | undefined;
  /** The enum value, the body's message and the payload field, whichever exist. */
  readonly statements: Statement[];
}

/** Returns the statements that the branches have replaced, apart from their bodies. */
export function translateData(
  message: Message,
  body: Body,
  union: FoundUnion,
  context: Context,
): Set<Statement> {
  const { source } = context.schema;
  const byName = indexByName(body.statements);
  const tagEnum = byName.get(union.tags.span.start) as Statement & { readonly body: Body };
  const tagField = byName.get(union.tagField.span.start) as Node<"field">;
  const values = indexByName(tagEnum.body.statements);
  const outer = commentsOf(source, body);
  const inner = commentsOf(source, tagEnum.body);
  const around = (node: Statement): Surroundings =>
    (outer.around.get(node) ?? inner.around.get(node)) as Surroundings;

  const findSources = ({ name, tag, payload }: FoundBranch): Sources => {
    const value = values.get(tag.span.start) as Node<"value">;
    const field = payload && (byName.get(payload.span.start) as Node<"field">);
    const type = payload?.label === "optional" ? payload.type : undefined;
    const isBody =
      type?.kind === "message" &&
      type.parent === message &&
      type.name === name &&
      !context.unions.has(type);
    const nested = isBody
      ? (byName.get(type.span.start) as Statement & { readonly body: Body })
      : undefined;
    return {
      value,
      field,
      body: nested?.body,
      statements: [value, nested ?? [], field ?? []].flat(),
    };
  };
  const sources = new Map(union.branches.map((branch) => [branch.tag, findSources(branch)]));
  const sourcesOf = (tag: EnumValue): Sources => sources.get(tag) as Sources;
  const merged = new Set([...sources.values()].flatMap(({ statements }) => statements));

  // The branches keep the order of the tags, since the first tag is the default of a field of that
  // enum. A branch is not emitted before its payload field's position, so the fields keep their
  // order too where possible.
  const parts: Part[][] = [outer.opening.flatMap((comment) => [" ", comment])];
  let next = 0;
  const addBranches = (end: number): void => {
    for (let branch = union.branches[next]; branch; branch = union.branches[++next]) {
      const own = sourcesOf(branch.tag);
      if (own.field && own.field.start > end) return;
      const comments = mergeComments(own.statements.map(around), context);
      const statement = branchParts(branch, own, context);
      const inside = own.statements.flatMap((node) =>
        context.draft.commentsLeftOut(node, statement),
      );
      parts.push(surround(statement, { ...comments, leading: [...inside, ...comments.leading] }));
    }
  };
  const addRemains = (comments: Comment[], options: OptionNode[], place: Place): void => {
    const lines = translateOptions(options, place, context).comments;
    parts.push(setApart(comments), [lines && `\n\n${lines}\n`]);
  };

  for (const node of body.statements) {
    if (node === tagEnum) {
      const features = tagEnum.body.statements.filter(({ kind }) => kind === "option");
      const comments = [node, ...features].flatMap((each) => allOf(around(each)));
      const inOrder = [...comments, ...inner.opening, ...inner.closing].sort(
        (first, second) => first.start - second.start,
      );
      addRemains(inOrder, optionStatements(tagEnum.body), "enum");
    } else if (node === tagField) {
      addRemains(allOf(around(node)), tagField.options, "field");
    } else if (!merged.has(node)) parts.push(surround([node], around(node)));
    if (node.start >= Math.max(tagEnum.start, tagField.start)) addBranches(node.start);
  }
  for (const node of tagEnum.body.statements) {
    if (node.kind !== "reserved") continue;
    const ranges = { start: node.ranges[0]?.start ?? node.end, end: node.end };
    parts.push(surround(["reserved tag ", ranges], around(node)));
  }
  parts.push(setApart(outer.closing), ["\n"]);
  context.draft.replace({ start: body.start + 1, end: body.end - 1 }, parts.flat());

  const payloads = [...sources.values()].flatMap(({ field }) => field ?? []);
  return new Set([tagEnum, tagField, ...payloads]);
}

function indexByName(statements: Statement[]): Map<number, Statement> {
  return new Map(statements.flatMap((node) => ("name" in node ? [[node.name.start, node]] : [])));
}

function branchParts(
  branch: FoundBranch,
  { value, field, body }: Sources,
  context: Context,
): Part[] {
  const { name, tag, payload } = branch;
  const { items, comments } = field
    ? translateTypeAndOptions(field, context)
    : translateOptions(value.options, "value", context);
  const numbers = `tag = ${tag.number}${payload ? `, field = ${payload.number}` : ""}`;
  const options = bracketed([numbers, ...items]);
  const head = `${comments}branch ${name}`;
  if (body) return [head, ...options, " ", body];
  if (field === undefined) return [head, ...options, ";"];
  // Only a payload that may be absent has a use for a default.
  const label =
    field.label?.text === "repeated"
      ? "repeated "
      : payload?.default === undefined
        ? ""
        : "optional ";
  return [`${head} = ${label}`, field.type, ...options, ";"];
}

/** Lowering repeats a branch's documentation on each of its parts, and one copy is enough. */
function mergeComments(all: Surroundings[], { draft }: Context): Surroundings {
  const seen = new Set<string>();
  const distinct = (comments: readonly Comment[]): readonly Comment[] => {
    const doc = toDoc([...comments]).join("\n");
    const isRepeat = doc !== "" && seen.has(doc);
    seen.add(doc);
    if (isRepeat) for (const comment of comments) draft.removeComment(comment);
    return isRepeat ? [] : comments;
  };
  const groups = all.flatMap(({ leading, trailing }) => [distinct(leading), distinct(trailing)]);
  const last = groups.findLastIndex((group) => group.length > 0);
  const trailing = last % 2 === 1 ? (groups.splice(last, 1)[0] ?? []) : [];
  const leading = groups.flat();
  return {
    isApart: all.some(({ isApart }) => isApart) && leading.length > 0,
    detached: all.flatMap(({ detached }) => detached),
    leading,
    trailing,
  };
}
