import { createRequire } from "node:module";
import { dirname } from "node:path";
import {
  isSchema,
  type LoadResult,
  type Options,
  type Problem,
  printWarnings,
  Session,
  toError,
} from "@adtproto/plugin";

interface RuntimeBuilder {
  onLoad(
    constraints: { filter: RegExp; namespace: "file" },
    callback: (module: { path: string }) => { contents: string; loader: "js" },
  ): void;
}

interface BundleBuilder extends RuntimeBuilder {
  readonly config: { outdir?: string; compile?: unknown };
  onResolve(
    constraints: { filter: RegExp; namespace: "file" },
    callback: (request: { path: string; importer: string }) => { path: string },
  ): void;
  onEnd(callback: (result: { success: boolean }) => void): void;
}

declare const Bun: { resolveSync(specifier: string, folder: string): string };

/** Exact, because the runtime lets no plugin decline a module that its filter has matched. */
const SCHEMA = /\.(adt|proto)(\?(?!(.*&)?(raw|url|inline|no-inline)(&|=|$))[^/]*)?$/i;
const ARTIFACT_TEXT = /\.(adt|proto)\?(proto|cpp|h)$/i;

/** Gives a plugin's `setup`, whose builder is either the bundler's or the runtime's. */
export function createSetup(options: Options): (builder: object) => void {
  const session = new Session(options);
  return (builder) =>
    "config" in builder
      ? setUpBundle(builder as BundleBuilder, session)
      : setUpRuntime(builder as RuntimeBuilder, session);
}

/** Bun calls `setup` for each build. */
function setUpBundle(builder: BundleBuilder, session: Session): void {
  const scanned = session.writeDeclarations();
  const ids: string[] = [];
  const bundled = new Set<string>();
  const warnings: Problem[] = [];

  // The bundler's own resolver drops the query.
  builder.onResolve({ filter: ARTIFACT_TEXT, namespace: "file" }, ({ path, importer }) => ({
    path: Bun.resolveSync(path, dirname(importer)),
  }));

  builder.onLoad({ filter: SCHEMA, namespace: "file" }, ({ path }) => {
    const loaded = session.load(path, { inlineSourceMap: true });
    ids.push(path);
    for (const file of loaded.dependencies) bundled.add(file);
    warnings.push(...loaded.warnings);
    return toModule(loaded);
  });

  builder.onEnd(({ success }) => {
    // adtproto.json is a dependency of every module, but warnings about its options come with none.
    warnings.push(
      ...scanned.filter(({ file }) => !bundled.has(file) || (success && !isSchema(file))),
    );
    for (const text of new Set(warnings.map((each) => each.text))) console.warn(text);
    const { outdir, compile } = builder.config;
    const errors = success && (outdir || compile) ? session.emit(ids, outdir) : [];
    if (errors.length > 0) throw toError(errors);
  });
}

function setUpRuntime(builder: RuntimeBuilder, session: Session): void {
  const require = createRequire(import.meta.url);
  printWarnings(session.writeDeclarations());
  if (process.execArgv.some((flag) => flag === "--watch" || flag === "--hot"))
    session.watchDeclarations();

  builder.onLoad({ filter: SCHEMA, namespace: "file" }, ({ path }) => {
    const loaded = session.load(path, { inlineSourceMap: true });
    // Bun watches only the files that it has read itself, and `bun test` hides its --watch.
    for (const file of loaded.dependencies) require(`${file}?raw`);
    printWarnings(loaded.warnings);
    return toModule(loaded);
  });
}

function toModule({ code, errors }: LoadResult): { contents: string; loader: "js" } {
  if (code === undefined) throw toError(errors);
  return { contents: code, loader: "js" };
}
