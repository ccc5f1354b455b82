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
  /** Undefined if the file is missing, unreadable or part of a cycle. */
  readonly schema: Schema | undefined;
  /** It may lack types that its author meant it to have. */
  readonly damaged: boolean;
}

/** Builds the model of one file. Every pass runs, whatever the earlier ones report. */
export function analyze(tree: FileNode, imports: LoadedImport[], reporter: Reporter): Schema {
  checkPlacement(tree.statements, "file", reporter);
  const schema = declareSchema(tree, imports, reporter);
  const declared = declareTypes(schema, tree.statements, reporter);
  checkImports(schema, reporter);

  const mayLackTypes = imports.some((entry) => entry.damaged) || tree.damaged;
  const resolver = new Resolver(schema, declared.aliases, mayLackTypes, reporter);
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
