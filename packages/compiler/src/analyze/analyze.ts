import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Schema } from "../model/model.ts";
import type { FileNode, Node } from "../syntax/tree.ts";
import { declareSchema, declareTypes } from "./declare.ts";
import { checkImports, settleImports } from "./imports.ts";
import { buildMembers, type Context } from "./members.ts";
import { checkNames } from "./names.ts";
import { assignNumbers } from "./number.ts";
import { checkPlacement } from "./placement.ts";
import { Resolver } from "./resolve.ts";

export interface LoadedImport {
  readonly node: Node<"import">;
  /** Undefined if the file is missing or part of a cycle. */
  readonly schema: Schema | undefined;
  /** Undefined if none of its text is known. */
  readonly tree: FileNode | undefined;
}

/** Builds the model of one file. Every pass runs, whatever the earlier ones report. */
export function analyze(tree: FileNode, imports: LoadedImport[], reporter: Reporter): Schema {
  checkPlacement(tree.statements, "file", reporter);
  const schema = declareSchema(tree, imports, reporter);
  const declared = declareTypes(schema, tree.statements, reporter);
  checkImports(schema, reporter);

  const trees = [tree, ...imports.map((entry) => entry.tree)];
  const mayBeLost = (word: string): boolean =>
    trees.some((each) => each?.lostWords.has(word) ?? true);
  const resolver = new Resolver(schema, declared.aliases, mayBeLost, reporter);
  const context: Context = { declared, resolver, reporter, deferred: [] };
  for (const [type, body] of declared.bodies) {
    buildMembers(type, body, context);
    assignNumbers(type, reporter);
    checkNames(type, reporter);
  }
  for (const finish of context.deferred) finish();
  settleImports(schema, resolver.used, reporter);
  return schema;
}
