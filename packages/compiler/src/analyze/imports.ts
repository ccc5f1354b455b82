import type { Reporter } from "../diagnostics/diagnostic.ts";
import { memoize } from "../model/memoize.ts";
import type { Declaration, Import, Member, Schema } from "../model/model.ts";
import { isLite } from "../model/options.ts";
import { exportedBy } from "../model/queries.ts";
import type { Resolver } from "./resolve.ts";
import { packagesOf } from "./scope.ts";

/**
 * Each schema that `schema` depends on, with the first of its own imports that leads there. Those
 * of one import have been checked against each other, when that import was compiled.
 */
export function routesOf(schema: Schema): Map<Schema, Import> {
  const routes = new Map<Schema, Import>();
  for (const entry of schema.imports) {
    const reached = new Set([entry.schema]);
    for (const dependency of reached) {
      if (routes.has(dependency)) continue;
      routes.set(dependency, entry);
      for (const next of dependency.imports) reached.add(next.schema);
    }
  }
  return routes;
}

/** protoc loads a file and all that it imports into one pool, where a name stands only once. */
export function checkImports(schema: Schema, reporter: Reporter): void {
  const files = new Map([[schema.source.name, schema]]);
  const types = new Map<string, Schema>();
  const routes = routesOf(schema);
  for (const [dependency, entry] of routes) {
    const { name, id } = dependency.source;
    const namesake = files.get(name);
    if (namesake) {
      const help = "Rename one, or choose include roots under which their paths differ.";
      reporter.report(
        "import-conflict",
        entry.span,
        `the path ${name}`,
        namesake.source.id,
        id,
        help,
      );
    }
    files.set(name, dependency);

    for (const declared of topLevelOf(dependency)) {
      const { fullName } = declared;
      const own = schema.declarations.get(fullName) ?? schema.members.get(fullName);
      const other = types.get(fullName);
      if (own) reporter.report("duplicate-name", own.span, lastPart(fullName), `in ${name}`);
      else if (other && routes.get(other) !== entry) {
        const what = `the ${"isTopLevel" in declared ? declared.kind : "type"} ${fullName}`;
        const help = "Rename one, or give the two files different packages.";
        reporter.report("import-conflict", entry.span, what, other.source.name, name, help);
      }
      types.set(fullName, dependency);
    }
  }
  if (schema.source.isProto) checkPackages(schema, routes, types, reporter);
}

const topLevelOf = memoize(({ declarations, members }: Schema): (Declaration | Member)[] => [
  ...[...declarations.values()].filter(({ parent }) => parent === undefined),
  ...[...members.values()].filter(({ isTopLevel }) => isTopLevel),
]);

function lastPart(fullName: string): string {
  return fullName.slice(fullName.lastIndexOf(".") + 1);
}

/** No package may have the name of a type. An .adt has its type renamed instead. */
function checkPackages(
  schema: Schema,
  routes: Map<Schema, Import>,
  owners: Map<string, Schema>,
  reporter: Reporter,
): void {
  for (const file of [schema, ...routes.keys()]) {
    const entry = routes.get(file);
    for (const name of packagesOf(file)) {
      const own = schema.declarations.get(name) ?? schema.members.get(name);
      const owner = owners.get(name);
      if (own) {
        reporter.report(
          "duplicate-name",
          own.span,
          lastPart(name),
          `as a package in ${file.source.name}`,
        );
      } else if (owner && routes.get(owner) !== entry) {
        const details = [`the name ${name}`, owner.source.name, file.source.name] as const;
        const help = "Rename the package or the type.";
        reporter.report("import-conflict", entry?.span ?? schema.packageSpan, ...details, help);
      }
    }
  }
}

/** Works out the imports of the .proto. */
export function settleImports(schema: Schema, resolver: Resolver, reporter: Reporter): void {
  if (schema.source.isProto) schema.protoImports = schema.imports;
  else lowerImports(schema, resolver, reporter);
  for (const { schema: other, modifier, span } of isLite(schema) ? [] : schema.protoImports) {
    if (!isLite(other) || modifier === "option") continue;
    const problem = `is LITE_RUNTIME in ${other.source.name}, and so must be here`;
    const help = "Set it in both files, or in neither.";
    reporter.report("invalid-option", span, "optimize_for", problem, help);
  }
}

/** Warns of unused imports and leaves them out, since protoc would warn of them too. */
function lowerImports(schema: Schema, { used, needed }: Resolver, reporter: Reporter): void {
  const missing = new Set(needed);
  // After an error, an import may only seem to be unused.
  const isSound = !reporter.hasErrors;

  for (const entry of schema.imports) {
    const exported = [...exportedBy(entry.schema)];
    if (entry.modifier === "public" || exported.some((other) => needed.has(other))) {
      schema.protoImports.push(entry);
      for (const other of exported) missing.delete(other);
    } else if (isSound && !exported.some((other) => used.has(other))) {
      reporter.report("unused-import", entry.span, entry.schema.source.name);
    }
  }
  missing.delete(schema);
  // What is left is reached through an alias.
  for (const [other, { span }] of missing.size > 0 ? routesOf(schema) : []) {
    if (missing.has(other)) schema.protoImports.push({ schema: other, modifier: undefined, span });
  }
}
