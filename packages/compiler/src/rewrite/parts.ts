// The parts of a statement that the tree keeps in more than one place.

import type { RuleNode, Statement, TypeNode } from "../syntax/tree.ts";

export function rulesOf(node: Statement): RuleNode[] {
  if (node.kind === "rule") return [node.rule];
  return node.kind === "alias" ? node.rules : [];
}

/** The end of a type including its arguments, which a named type's own span leaves out. */
export function endOfType(type: TypeNode): number {
  return (type.kind === "named" ? (type.arguments ?? type) : type).end;
}
