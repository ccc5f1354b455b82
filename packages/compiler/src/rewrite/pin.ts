import { Reporter } from "../diagnostics/diagnostic.ts";
import type { Branch, Numbered, Schema } from "../model/model.ts";
import { isDerived } from "../model/queries.ts";
import { parse } from "../syntax/parser.ts";
import { statementsIn } from "../syntax/walk.ts";
import { endOfType } from "./parts.ts";

export interface Insertion {
  /** An offset into the source's text. */
  readonly offset: number;
  readonly text: string;
}

/** The schema's text with every number written out. Nothing else in it changes. */
export function pin(schema: Schema): string {
  const { text } = schema.source;
  let pinned = "";
  let from = 0;
  for (const insertion of implicitNumbers(schema)) {
    pinned += text.slice(from, insertion.offset) + insertion.text;
    from = insertion.offset;
  }
  return pinned + text.slice(from);
}

/** The insertions that would make every automatic number explicit, in source order. */
export function implicitNumbers(schema: Schema): Insertion[] {
  const insertions: Insertion[] = [];
  const branches = new Map<number, Branch>();
  const add = ({ explicitNumber, span, number }: Numbered): void => {
    if (!explicitNumber) insertions.push({ offset: span.end, text: ` = ${number}` });
  };
  for (const type of [...schema.declarations.values(), ...schema.generics.values()]) {
    // An instance has the numbers of its generic type.
    if (type.kind === "alias" || type.origin) continue;
    if (type.kind === "enum") type.values.forEach(add);
    if (type.kind !== "message") continue;
    for (const field of type.fields) if (!isDerived(type, field)) add(field);
    for (const branch of type.union?.branches ?? []) branches.set(branch.span.start, branch);
  }

  // Only the syntax knows where a branch's brackets are, or would be.
  const statements = branches.size > 0 ? parse(new Reporter(schema.source)).statements : [];
  for (const node of statementsIn(statements)) {
    if (node.kind !== "branch") continue;
    for (const { name, options } of node.branches) {
      const numbers = numbersOf(branches.get(name.start));
      const [first] = options;
      const tag = options.find((option) => option.name.text === "tag");
      if (numbers === "") continue;
      if (tag) insertions.push({ offset: tag.value.end, text: `, ${numbers}` });
      else if (first) insertions.push({ offset: first.name.start, text: `${numbers}, ` });
      else
        insertions.push({
          offset: node.type ? endOfType(node.type) : name.end,
          text: ` [${numbers}]`,
        });
    }
  }
  return insertions.sort((first, second) => first.offset - second.offset);
}

function numbersOf(branch: Branch | undefined): string {
  return Object.entries({ tag: branch?.tag, field: branch?.payload })
    .flatMap(([key, each]) => (each && !each.explicitNumber ? `${key} = ${each.number}` : []))
    .join(", ");
}
