import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { ImportClosure } from "../import-closure.ts";
import type { Schema } from "../model/model.ts";
import type { FileNode } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { declareTypes } from "./declare.ts";
import { buildExtensions, checkExtensions } from "./extensions.ts";
import { applyFeatures } from "./features.ts";
import { resolveFieldTypes } from "./field-types.ts";
import type { LoadedImport } from "./file.ts";
import { finishInstance, setGenericsApart } from "./generics/finish.ts";
import { Instantiator } from "./generics/instantiate.ts";
import { assignProtoImports, checkImports } from "./imports.ts";
import { declareMembers } from "./member-names.ts";
import { buildMembers } from "./members.ts";
import { checkNames } from "./names.ts";
import { assignNumbers } from "./number.ts";
import { checkOptionConflicts } from "./options/conflicts.ts";
import { interpretOptions } from "./options/interpret.ts";
import { optionStatements } from "./options/sites.ts";
import { checkUsage } from "./options/usage.ts";
import { checkPlacement } from "./placement.ts";
import { checkProto } from "./proto/check.ts";
import { Resolver } from "./resolve.ts";
import { buildRules } from "./rules/build.ts";
import { buildServices } from "./services.ts";

/**
 * Fills in the model of one file. Every pass runs, whatever the earlier ones report.
 * `builtInDescriptor` gives descriptor.proto, and is only called if the file sets an option.
 */
export function analyze(
  schema: Schema,
  tree: FileNode,
  imports: LoadedImport[],
  imported: ImportClosure,
  builtInDescriptor: () => Schema,
  reporter: Reporter,
): void {
  const { isProto } = reporter.source;
  checkPlacement(tree.statements, "file", reporter);
  const declared = declareTypes(schema, tree.statements, reporter);
  declareMembers(schema, tree, declared, reporter);
  checkImports(schema, imported, reporter);

  const trees = [tree, ...imports.map((entry) => entry.tree)];
  const mayBeLost = (word: string): boolean =>
    trees.some((each) => each?.lostWords.has(word) ?? true);
  const resolver = new Resolver(schema, mayBeLost, reporter);
  const instantiator = new Instantiator(schema, declared, resolver, reporter);
  instantiator.declareNamed();
  resolver.resolveAliases(declared.aliases);
  const uses = resolveFieldTypes(declared, resolver);

  const context: Context = {
    schema,
    imported,
    declared,
    resolver,
    uses,
    reporter,
    sites: [],
    deferred: [],
  };
  const scope = schema.package.join(".");
  context.sites.push({ place: "file", nodes: optionStatements(tree), scope, owner: schema });
  for (const [type, body] of declared.bodies) {
    buildMembers(type, body, context);
    assignNumbers(type, reporter);
    if (!isProto) checkNames(type, reporter);
  }
  buildExtensions(context);
  buildServices(tree, context);
  if (!isProto) instantiator.instantiate();

  // Features are applied before custom options, whose values may have a type of this file and are
  // read according to that type's features.
  interpretOptions("built-in", context, builtInDescriptor);
  const featuresOf = applyFeatures(schema);
  interpretOptions("custom", context, builtInDescriptor);
  for (const site of context.sites) checkUsage(site, schema, reporter);
  checkOptionConflicts(schema, reporter);
  for (const finish of context.deferred) finish();
  for (const instance of instantiator.instances) finishInstance(instance, context);
  buildRules(declared, instantiator.instances, reporter);
  setGenericsApart(schema);
  checkExtensions(schema, imported, reporter);
  if (isProto) checkProto(tree, schema, featuresOf, reporter);
  assignProtoImports(schema, resolver, imported, reporter);
}
