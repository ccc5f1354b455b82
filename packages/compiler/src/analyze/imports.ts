import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Clash, Pool } from "../import-closure.ts";
import type { Schema } from "../model/model.ts";
import { isLite } from "../model/options.ts";
import { exportedBy, packagesOf } from "../model/queries.ts";
import type { Resolver } from "./resolve.ts";

/** Reports the names and paths that stand twice among the file and all that it imports. */
export function checkImports(schema: Schema, pool: Pool, reporter: Reporter): void {
  const { isProto, name: path } = schema.source;
  const clashes = [...pool.clashes];
  const namesake = pool.files.get(path);
  if (namesake)
    clashes.push({
      kind: "path",
      name: path,
      first: schema,
      second: namesake,
      entry: pool.routeOf(namesake),
    });

  for (const { fullName, span } of [...schema.declarations.values(), ...schema.members.values()]) {
    const owner = pool.names.get(fullName);
    // No package may have the name of a type. An .adt has its type renamed instead.
    const user = isProto ? pool.packages.get(fullName) : undefined;
    const where = owner ? `in ${owner.source.name}` : user && `as a package in ${user.source.name}`;
    if (where)
      reporter.report("duplicate-name", span, fullName.slice(fullName.lastIndexOf(".") + 1), where);
  }
  for (const name of isProto ? packagesOf(schema) : []) {
    const owner = pool.names.get(name);
    if (owner)
      reporter.report(
        "import-conflict",
        schema.packageSpan,
        ...describe({ kind: "package", name, first: owner, second: schema }),
      );
  }
  for (const clash of clashes) {
    const isError = clash.kind !== "claim" && (isProto || clash.kind !== "package");
    if (isError) reporter.report("import-conflict", clash.entry.span, ...describe(clash));
  }
}

function describe({
  kind,
  name,
  first,
  second,
}: Omit<Clash, "entry">): [what: string, first: string, second: string, help: string] {
  if (kind === "path") {
    const help = "Rename one, or choose include roots under which their paths differ.";
    return [`the path ${name}`, first.source.id, second.source.id, help];
  }
  const files = [first.source.name, second.source.name] as const;
  if (kind === "package") return [`the name ${name}`, ...files, "Rename the package or the type."];
  const what = `the ${second.members.get(name)?.kind ?? "type"} ${name}`;
  return [what, ...files, "Rename one, or give the two files different packages."];
}

/** Works out the imports of the .proto. */
export function settleImports(
  schema: Schema,
  resolver: Resolver,
  pool: Pool,
  reporter: Reporter,
): void {
  if (schema.source.isProto) schema.protoImports = schema.imports;
  else lowerImports(schema, resolver, pool, reporter);
  for (const { schema: other, modifier, span } of isLite(schema) ? [] : schema.protoImports) {
    if (!isLite(other) || modifier === "option") continue;
    const problem = `is LITE_RUNTIME in ${other.source.name}, and so must be here`;
    const help = "Set it in both files, or in neither.";
    reporter.report("invalid-option", span, "optimize_for", problem, help);
  }
}

/** Warns of unused imports and leaves them out, since protoc would warn of them too. */
function lowerImports(
  schema: Schema,
  { used, needed, hasPassedOver }: Resolver,
  pool: Pool,
  reporter: Reporter,
): void {
  const missing = new Set(needed);
  // After an error, an import may only seem to be unused.
  const isSound = !reporter.hasErrors && !hasPassedOver;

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
  for (const other of missing) {
    schema.protoImports.push({
      schema: other,
      modifier: undefined,
      span: pool.routeOf(other).span,
    });
  }
}
