import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Import, Schema } from "../model/model.ts";
import { exportedBy, itemOf, messagesOf, optionOf } from "../model/queries.ts";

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

    for (const { fullName, parent } of dependency.declarations.values()) {
      if (parent) continue;
      const own = schema.declarations.get(fullName);
      const other = types.get(fullName);
      if (own) reporter.report("duplicate-name", own.span, own.name, `in ${name}`);
      else if (other && routes.get(other) !== entry) {
        const help = "Rename one, or give the two files different packages.";
        reporter.report(
          "import-conflict",
          entry.span,
          `the type ${fullName}`,
          other.source.name,
          name,
          help,
        );
      }
      types.set(fullName, dependency);
    }
  }
}

/** Warns of unused imports, and works out those of the .proto, where protoc warns of them too. */
export function settleImports(schema: Schema, named: Set<Schema>, reporter: Reporter): void {
  const fields = messagesOf(schema).flatMap((message) => message.fields);
  const types = fields.map((field) => itemOf(field).type);
  const needed = new Set(types.flatMap((type) => (type.kind === "scalar" ? [] : [type.schema])));
  const missing = new Set(needed);
  // After an error, an import may only seem to be unused.
  const isSound = !reporter.hasErrors;

  for (const entry of schema.imports) {
    const exported = [...exportedBy(entry.schema)];
    if (entry.isPublic || exported.some((other) => needed.has(other))) {
      schema.protoImports.push(entry);
      for (const other of exported) missing.delete(other);
    } else if (isSound && !exported.some((other) => named.has(other))) {
      reporter.report("unused-import", entry.span, entry.schema.source.name);
    }
  }
  missing.delete(schema);
  // What is left is reached through an alias.
  for (const [other, { span }] of missing.size > 0 ? routesOf(schema) : []) {
    if (missing.has(other)) schema.protoImports.push({ schema: other, isPublic: false, span });
  }

  for (const { schema: other, span } of isLite(schema) ? [] : schema.protoImports) {
    if (!isLite(other)) continue;
    const problem = `is LITE_RUNTIME in ${other.source.name}, and so must be here`;
    reporter.report(
      "invalid-option",
      span,
      "optimize_for",
      problem,
      "Set it in both files, or in neither.",
    );
  }
}

function isLite(schema: Schema): boolean {
  return optionOf(schema, "optimize_for") === "LITE_RUNTIME";
}
