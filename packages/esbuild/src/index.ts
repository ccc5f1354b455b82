import { createHash } from "node:crypto";
import { dirname, join, relative, resolve } from "node:path";
import {
  type BundlerBuild,
  BundlerSession,
  checkHostVersion,
  checkOptions,
  type Diagnostic,
  type Loaded,
  missingSchemaId,
  type Options,
  parseRequest,
  toPosix,
  writeOutputs,
} from "@adtproto/project/internal";
import { type Watcher, watchDeclarations } from "@adtproto/watch/internal";
import type {
  BuildOptions,
  BuildResult,
  Location,
  OutputFile,
  PartialMessage,
  Plugin,
} from "esbuild";

export type { Options };

/** Every feature release of esbuild is a new 0.x, and none of them has broken this plugin. */
const ESBUILD = { name: "esbuild", lowest: "0.21.0", below: "1.0.0" };

/** Spelt out, because some versions of esbuild drop a filter's `i` flag. */
const SCHEMA_ID = /\.([aA][dD][tT]|[pP][rR][oO][tT][oO])(\?.*)?$/;

/**
 * esbuild does not tell a plugin whether it is watching. A single build is disposed of as it ends,
 * so what is still alive this long after is a context.
 */
const CONTEXT_AFTER_MS = 50;

/**
 * Marks this plugin's own calls of `build.resolve`, which esbuild passes to its `onResolve` again.
 */
const OWN_LOOK_UP = Symbol("adtproto");

/** Lets esbuild import .adt and .proto schemas. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  return {
    name: "adtproto",
    setup(build) {
      checkHostVersion(ESBUILD, build.esbuild?.version);
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      const session = new BundlerSession(root, options);
      // Each context calls `setup`, and runs one build at a time.
      let current: BundlerBuild;
      const toMessages = (diagnostics: Diagnostic[]): PartialMessage[] =>
        current.unreported(diagnostics).map((diagnostic) => toMessage(diagnostic, root));
      let watcher: Watcher | undefined;
      let timer: NodeJS.Timeout | undefined;

      build.onStart(() => {
        current = session.begin();
      });

      build.onResolve(
        { filter: SCHEMA_ID, namespace: "file" },
        async ({ path, importer, resolveDir, kind, pluginData }) => {
          const request = parseRequest(path);
          if (request === undefined || pluginData === OWN_LOOK_UP) return undefined;
          const found = await build.resolve(path, {
            importer,
            resolveDir,
            kind,
            namespace: "file",
            pluginData: OWN_LOOK_UP,
          });
          const missing = parseRequest(
            missingSchemaId(request, importer, found.path || undefined) ?? "",
          );
          return missing && { path: missing.file, suffix: missing.query };
        },
      );

      // Errors are returned, because a throw would lose their locations and the files to watch.
      build.onLoad({ filter: SCHEMA_ID, namespace: "file" }, ({ path, suffix }) => {
        const request = parseRequest(path + suffix);
        if (request === undefined) return undefined;
        const loaded = current.load(request);
        return {
          contents: withSourceMap(loaded),
          loader: "js",
          errors: toMessages(loaded.errors),
          warnings: toMessages(loaded.warnings),
          watchFiles: [...loaded.inputs.keys()],
        };
      });

      build.onEnd((result) => {
        timer ??= setTimeout(() => {
          watcher = watchDeclarations(session, console.warn);
        }, CONTEXT_AFTER_MS).unref();
        const errors =
          result.errors.length > 0
            ? []
            : emitAssets(session, [...current.imported], build.initialOptions, result);
        return { errors: toMessages(errors), warnings: toMessages(current.unbundled()) };
      });

      build.onDispose(() => {
        clearTimeout(timer);
        void watcher?.close();
      });
    },
  };
}

export { adtproto as "module.exports" };

/**
 * The code is empty if another module has reported this one's errors, which fails the build anyway.
 */
function withSourceMap({ code = "", map }: Loaded): string {
  if (map === undefined) return code;
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;
}

/** esbuild has no way to emit a file, so assets are written here or added to `outputFiles`. */
function emitAssets(
  session: BundlerSession,
  schemas: string[],
  { outdir, outfile }: BuildOptions,
  result: BuildResult,
): Diagnostic[] {
  if (session.outDir !== undefined && result.outputFiles === undefined)
    return session.writeOutDir(schemas);
  const root = session.loader.folder;
  const folder = session.outDir ?? resolve(root, outdir ?? dirname(outfile ?? "."));
  const { assets, errors } = session.artifacts(folder, schemas);
  if (errors.length > 0) return errors;
  const outputs = assets.map(({ name, content }) => ({
    path: join(folder, name),
    content,
    origin: name,
  }));
  if (result.outputFiles === undefined) return writeOutputs(outputs, { root }).diagnostics;
  for (const { path, content } of outputs)
    result.outputFiles.push(toOutputFile(path, Buffer.from(content)));
  return [];
}

function toOutputFile(path: string, contents: Buffer): OutputFile {
  const hash = createHash("sha256").update(contents).digest("base64url");
  return { path, text: contents.toString(), contents, hash };
}

function toMessage(diagnostic: Diagnostic, root: string): PartialMessage {
  const { code, message, help, source, replacement, related } = diagnostic;
  const location = toLocation(diagnostic, root);
  const notes = [
    ...(related ? [{ text: related.message, location: toLocation(related, root) }] : []),
    { text: help },
  ];
  const text = `${message} [${code}]`;
  if (location === null)
    return { id: code, text: `${toPosix(relative(root, source.id))}: ${text}`, notes };
  return { id: code, text, location: { ...location, suggestion: replacement ?? "" }, notes };
}

function toLocation(
  { source, span }: Pick<Diagnostic, "source" | "span">,
  root: string,
): Partial<Location> | null {
  if (span === undefined) return null;
  const { line, column } = source.positionAt(span.start);
  const end = source.positionAt(span.end);
  const lineText = source.lineText(line) ?? "";
  // esbuild counts columns in bytes, from 0.
  return {
    file: toPosix(relative(root, source.id)),
    line,
    lineText,
    column: Buffer.byteLength(lineText.slice(0, column - 1)),
    length: Buffer.byteLength(
      lineText.slice(column - 1, end.line === line ? end.column - 1 : undefined),
    ),
  };
}
