import type { Message, TypeUse } from "../model/model.ts";
import type { Statement, TypeNode } from "../syntax/tree.ts";
import type { Skeleton } from "./declare.ts";
import type { Resolver } from "./resolve.ts";

/** Resolves the type of every field and payload that a later pass will build. */
export function resolveFieldTypes(
  { bodies, extendBlocks }: Skeleton,
  resolver: Resolver,
): Map<TypeNode, TypeUse> {
  const uses = new Map<TypeNode, TypeUse>();
  const resolveFields = (statements: Statement[], parent: Message | undefined): void => {
    for (const node of statements)
      if (node.kind === "field" && !node.body)
        uses.set(node.type, resolver.resolve(node.type, parent));
  };
  for (const [type, { statements }] of bodies) {
    if (type.kind === "enum") continue;
    resolveFields(statements, type);
    for (const node of statements) {
      if (node.kind === "oneof") resolveFields(node.body.statements, type);
      else if (node.kind === "branch" && node.type && type.union)
        uses.set(node.type, resolver.resolve(node.type, type));
    }
  }
  for (const [{ body }, parent] of extendBlocks) resolveFields(body.statements, parent);
  return uses;
}
