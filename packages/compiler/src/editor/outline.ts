import type { Inspection } from "../compiler.ts";
import type { Span } from "../source.ts";
import type { BlockKind, Name, Statement, TypeNode } from "../syntax/tree.ts";

export interface OutlineEntry {
  readonly kind: BlockKind | "package" | "alias" | "field" | "value" | "branch" | "rpc";
  readonly name: Name;
  /** Its type, or its keyword. */
  readonly detail: string;
  /** The span of the whole statement. */
  readonly span: Span;
  readonly children: OutlineEntry[];
}

/** The outline comes from the syntax tree, so it shows duplicates and misplaced statements too. */
export function outlineOf({ tree }: Inspection): OutlineEntry[] {
  return tree.statements.flatMap(entriesOf);
}

function entriesOf(node: Statement): OutlineEntry[] {
  if (node.kind !== "branch" && !("name" in node)) return [];
  const { kind } = node;
  const detail = detailOf(node);
  const children = "body" in node && node.body ? node.body.statements.flatMap(entriesOf) : [];
  const names = node.kind === "branch" ? node.branches.map(({ name }) => name) : [node.name];
  // Entries that shared a span would all be selected at once.
  return names.map((name) => ({
    kind,
    name,
    detail,
    span: names.length > 1 ? name : node,
    children,
  }));
}

function detailOf(node: Statement): string {
  if (node.kind === "rpc") {
    const [input, output] = [node.input, node.output].map(
      ({ stream, name }) => `(${stream ? "stream " : ""}${spell(name)})`,
    );
    return `${input} returns ${output}`;
  }
  if ("type" in node && node.type) {
    return ("label" in node && node.label ? `${node.label.text} ` : "") + spell(node.type);
  }
  const keyword = "open" in node && node.open ? "open data" : node.kind;
  if ("parameters" in node && node.parameters)
    return `${keyword}<${node.parameters.map(({ text }) => text).join(", ")}>`;
  return node.kind === "value" ? "" : keyword;
}

function spell(type: TypeNode): string {
  if (type.kind === "map") return `map<${spell(type.key)}, ${spell(type.value)}>`;
  return type.text + (type.arguments ? `<${type.arguments.types.map(spell).join(", ")}>` : "");
}
