// The statements that concern a whole file: its edition, its package and its imports.

import type { Reporter } from "../diagnostics/diagnostic.ts";
import { Edition, type Import, type Schema } from "../model/model.ts";
import type { FileNode, Node } from "../syntax/tree.ts";

export interface LoadedImport {
  readonly node: Node<"import">;
  /** Undefined if the file is missing or part of a cycle. */
  readonly schema: Schema | undefined;
  /** Undefined if the file could not be read. */
  readonly tree: FileNode | undefined;
}

const EDITIONS = new Map<string, number>([
  ["syntax proto2", Edition.proto2],
  ["syntax proto3", Edition.proto3],
  ["edition 2023", Edition[2023]],
  ["edition 2024", Edition[2024]],
]);

export function declareSchema(tree: FileNode, loaded: LoadedImport[], reporter: Reporter): Schema {
  const syntax = single(tree, "syntax", reporter);
  const packageNode = single(tree, "package", reporter);
  const packageParts = packageNode?.name.text.split(".") ?? [];
  // An .adt has lower limits than protoc, to leave room for the suffixes of renamed package parts.
  const [maxLength, maxParts] = reporter.source.isProto ? [511, 101] : [480, 100];
  if (packageNode && (packageNode.name.text.length > maxLength || packageParts.length > maxParts)) {
    const limit = `a package of ${maxLength} characters and ${maxParts} parts`;
    reporter.report("protobuf-limit", packageNode.name, limit);
    packageParts.length = 0;
  }
  return {
    source: reporter.source,
    edition: syntax ? readEdition(syntax, reporter) : Edition.proto2,
    doc: [...tree.doc, ...(syntax?.doc ?? []), ...(packageNode?.doc ?? [])],
    package: packageParts,
    packageSpan: packageNode?.name,
    protoPackage: packageParts,
    imports: distinctImports(loaded, reporter),
    protoImports: [],
    options: [],
    declarations: new Map(),
    generics: new Map(),
    extensions: new Map(),
    services: [],
    members: new Map(),
    protoNested: [],
    symbols: new Map(),
  };
}

/** An edition's name in diagnostics, such as "proto3" or "edition 2023". */
export function editionName(edition: number): string {
  const [statement = ""] = [...EDITIONS].find(([, each]) => each === edition) ?? [];
  return statement.replace("syntax ", "");
}

/**
 * An unsupported edition is reported and read as the nearest supported one, to avoid follow-on
 * errors.
 */
function readEdition({ keyword, value }: Node<"syntax">, reporter: Reporter): number {
  const { isProto } = reporter.source;
  const edition = EDITIONS.get(`${keyword.text} ${value.text}`);
  if (edition === Edition.proto2 || (isProto && edition !== undefined)) return edition;
  const help = isProto
    ? 'Write syntax = "proto2" or "proto3", or edition = "2023" or "2024".'
    : "An .adt file is proto2. Remove this line.";
  reporter.report(
    "unsupported",
    value,
    `${keyword.text} ${JSON.stringify(value.text ?? "")}`,
    help,
  );
  if (!isProto) return Edition.proto2;
  return keyword.text === "edition" ? Edition[2024] : Edition.proto3;
}

function single<Kind extends "syntax" | "package">(
  tree: FileNode,
  kind: Kind,
  reporter: Reporter,
): Node<Kind> | undefined {
  const [first, ...others] = tree.statements.filter(
    (node): node is Node<Kind> => node.kind === kind,
  );
  for (const other of others) {
    reporter.report("duplicate-statement", other, kind, reporter.lineOf(first ?? other));
  }
  return first;
}

function distinctImports(loaded: LoadedImport[], reporter: Reporter): Import[] {
  const { isProto } = reporter.source;
  const imports = new Map<Schema, Import>();
  for (const { node, schema } of loaded) {
    const { path } = node;
    const modifier = node.modifier?.text as Import["modifier"];
    if (!isProto && modifier !== undefined && modifier !== "public") {
      reporter.report("unsupported", node.modifier, `import ${modifier}`, `Remove "${modifier}".`);
    }
    if (schema === undefined) continue;
    const earlier = imports.get(schema);
    if (earlier) {
      const line = reporter.lineOf(earlier.span);
      reporter.report("duplicate-import", path, path.text ?? "", line, isProto);
    }
    const span = earlier?.span ?? path;
    imports.set(schema, { schema, modifier: modifier ?? earlier?.modifier, span });
  }
  return [...imports.values()];
}
