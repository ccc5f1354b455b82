import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Collision, ImportClosure } from "../import-closure.ts";
import type { Schema } from "../model/model.ts";
import { isLite } from "../model/options.ts";
import { exportedBy, packagesOf } from "../model/queries.ts";
import type { Resolver } from "./resolve.ts";

/** Reports the names and paths that occur twice among the file and everything that it imports. */
export function checkImports(schema: Schema, imported: ImportClosure, reporter: Reporter): void {
  const { isProto, name: path } = schema.source;
  const collisions = [...imported.collisions];
  const namesake = imported.files.get(path);
  if (namesake)
    collisions.push({
      kind: "path",
      name: path,
      first: schema,
      second: namesake,
      entry: imported.importLeadingTo(namesake),
    });

  for (const { fullName, span } of [...schema.declarations.values(), ...schema.members.values()]) {
    const owner = imported.names.get(fullName);
    // protoc refuses a type with the name of a package. In an .adt the type is renamed instead.
    const user = isProto ? imported.packages.get(fullName) : undefined;
    const where = owner ? `in ${owner.source.name}` : user && `as a package in ${user.source.name}`;
    if (where)
      reporter.report("duplicate-name", span, fullName.slice(fullName.lastIndexOf(".") + 1), where);
  }
  for (const name of isProto ? packagesOf(schema) : []) {
    const owner = imported.names.get(name);
    if (owner)
      reporter.report(
        "import-conflict",
        schema.packageSpan,
        ...describe({ kind: "package", name, first: owner, second: schema }),
      );
  }
  for (const collision of collisions) {
    const isError = collision.kind !== "symbol" && (isProto || collision.kind !== "package");
    if (isError) reporter.report("import-conflict", collision.entry.span, ...describe(collision));
  }
}

function describe({
  kind,
  name,
  first,
  second,
}: Omit<Collision, "entry">): [what: string, first: string, second: string, help: string] {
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
export function assignProtoImports(
  schema: Schema,
  resolver: Resolver,
  imported: ImportClosure,
  reporter: Reporter,
): void {
  if (schema.source.isProto) schema.protoImports = schema.imports;
  else keepNeededImports(schema, resolver, imported, reporter);
  for (const { schema: other, modifier, span } of isLite(schema) ? [] : schema.protoImports) {
    if (!isLite(other) || modifier === "option") continue;
    const problem = `is LITE_RUNTIME in ${other.source.name}, and so must be here`;
    const help = "Set it in both files, or in neither.";
    reporter.report("invalid-option", span, "optimize_for", problem, help);
  }
}

/** Warns of unused imports and leaves them out, since protoc would warn of them too. */
function keepNeededImports(
  schema: Schema,
  { used, needed, hasSuppressedError }: Resolver,
  imported: ImportClosure,
  reporter: Reporter,
): void {
  const missing = new Set(needed);
  // After an error, an import may only seem to be unused.
  const isErrorFree = !reporter.hasErrors && !hasSuppressedError;

  for (const entry of schema.imports) {
    const exported = [...exportedBy(entry.schema)];
    if (entry.modifier === "public" || exported.some((other) => needed.has(other))) {
      schema.protoImports.push(entry);
      for (const other of exported) missing.delete(other);
    } else if (isErrorFree && !exported.some((other) => used.has(other))) {
      reporter.report("unused-import", entry.span, entry.schema.source.name);
    }
  }
  missing.delete(schema);
  // The remaining files are used only through an alias, so the .proto needs new imports for them.
  for (const other of missing) {
    schema.protoImports.push({
      schema: other,
      modifier: undefined,
      span: imported.importLeadingTo(other).span,
    });
  }
}
