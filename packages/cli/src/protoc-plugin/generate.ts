import { dirname, posix } from "node:path";
import { fileURLToPath } from "node:url";
import {
  Compiler,
  codeSettings,
  type Diagnostic,
  emitDeclarations,
  emitModule,
  isError,
  relativeSpecifier,
  type Schema,
} from "@adtproto/compiler/internal";
import { findRuntime, mapSpecifiers, scriptFilesOf } from "@adtproto/project/internal";
import type { CodeGeneratorRequest } from "@bufbuild/protobuf/wkt";
import { checkNames } from "./names.ts";
import { type Parameters, parseParameters } from "./parameters.ts";
import { RequestHost } from "./request-host.ts";

export interface GeneratedFile {
  /** Relative to the output folder. */
  readonly name: string;
  readonly content: string;
}

export interface Generated {
  /** Empty if there is any error. */
  readonly files: GeneratedFile[];
  readonly diagnostics: Diagnostic[];
}

/** @throws DiagnosticError for a wrong parameter. */
export function generate(request: CodeGeneratorRequest): Generated {
  const parameters = parseParameters(request.parameter);
  const host = new RequestHost(request);
  const compiler = new Compiler(host);
  const requested = new Set(request.fileToGenerate);
  const wanted: Schema[] = [];
  const schemas = new Set<Schema>();
  const diagnostics: Diagnostic[] = [];
  compiler.snapshot(() => {
    const ids = new Set(requested);
    for (const id of ids) {
      const { schema, own } = compiler.compile(id, { scriptOnly: true, int64: parameters.int64 });
      const isWanted = parameters.includeImports || requested.has(id);
      const found = [...own.diagnostics.map((each) => host.relocate(each)), ...host.warningsOf(id)];
      diagnostics.push(...(isWanted ? found : found.filter(isError)));
      for (const next of own.imports) ids.add(next);
      if (schema) schemas.add(schema);
      if (schema && isWanted) wanted.push(schema);
    }
  });
  // This adds the well-known files, whose types the options may name too.
  for (const { imports } of schemas) for (const { schema } of imports) schemas.add(schema);
  if (!diagnostics.some(isError))
    diagnostics.push(...checkNames(parameters, [...schemas], request));
  if (diagnostics.some(isError)) return { files: [], diagnostics };
  const runtime = parameters.runtime ?? installedRuntime();
  return { files: wanted.flatMap((schema) => filesOf(schema, parameters, runtime)), diagnostics };
}

/**
 * A request does not say where the output goes, so look in protoc's working folder, then beside
 * this program.
 */
function installedRuntime(): string | undefined {
  const here = dirname(fileURLToPath(import.meta.url));
  return (findRuntime(process.cwd()) ?? findRuntime(here))?.specifier;
}

function filesOf(
  schema: Schema,
  parameters: Parameters,
  runtime: string | undefined,
): GeneratedFile[] {
  const { name } = schema.source;
  const files = scriptFilesOf(name, parameters.declarations, (extension, toSpecifier) => {
    const types = mapSpecifiers(parameters.types ?? {}, (specifier) => {
      const path = specifier.replaceAll("\\", "/");
      const isPath = /^\.\.?(\/|$)/.test(path);
      return isPath ? toSpecifier(relativeSpecifier(name, posix.normalize(path))) : specifier;
    });
    return {
      ...codeSettings({ types }, parameters),
      runtime,
      link: (other) => toSpecifier(relativeSpecifier(name, other.source.name)) + extension,
    };
  });
  return parameters.emit
    .flatMap((kind) => files[kind])
    .map(({ path, isDeclarations, options }) => ({
      name: path,
      content: isDeclarations
        ? emitDeclarations(schema, options())
        : emitModule(schema, options()).code,
    }));
}
