import { dirname } from "node:path";
import {
  type BundlerBuild,
  BundlerSession,
  checkHostVersion,
  checkOptions,
  emitAssets,
  findInPackages,
  isRuntimeSpecifier,
  missingSchemaId,
  type Options,
  parseRequest,
  type Sentinel,
  toRollupLog,
  toRollupModule,
  watchInputs,
} from "@adtproto/project/internal";
import type { Plugin, PluginContext } from "rollup";
import { WatchMode } from "./watch-mode.ts";

export type { Options };

const ROLLUP = { name: "Rollup", lowest: "3.0.0", below: "5.0.0" };

const DECLARATION_ID = /\.d\.[cm]?ts$/;

interface Run {
  readonly build: BundlerBuild;
  readonly sentinel: Sentinel | undefined;
  /** No other build was under way when this one began. */
  readonly isAlone: boolean;
}

/** Lets Rollup or Rolldown import .adt and .proto schemas. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  let session: BundlerSession;
  const watchMode = new WatchMode();
  /** Builds that share the plugin may overlap. Each has one `this.meta` until `buildEnd`. */
  const runs = new WeakMap<object, Run>();
  /** For a host that makes a new `this.meta` for each hook, as Rolldown 1.2 does. */
  let latest: Run;
  let running = 0;
  /** From the id of each virtual declaration file to its schema. */
  const declared = new Map<string, string>();

  return {
    name: "adtproto",

    options(input) {
      // Rolldown gives a Rollup version too, which says nothing of its own.
      if (!("rolldownVersion" in this.meta)) checkHostVersion(ROLLUP, this.meta.rollupVersion);
      watchMode.configure(input.watch);
    },

    buildStart(input) {
      // Rolldown has a root of its own.
      session ??= new BundlerSession((input as { cwd?: string }).cwd ?? process.cwd(), options);
      const bundle = JSON.stringify(input.input);
      const build = session.begin(bundle);
      const sentinel = this.meta.watchMode ? watchMode.begin(session, bundle) : undefined;
      latest = { build, sentinel, isAlone: running++ === 0 };
      runs.set(this.meta, latest);
    },

    // Rollup alone resolves neither packages nor queries.
    async resolveId(source, importer, hookOptions) {
      // Rollup 3 would otherwise ask this hook again, without end.
      const resolve = (specifier: string): ReturnType<PluginContext["resolve"]> =>
        this.resolve(specifier, importer, { ...hookOptions, skipSelf: true });
      if (isRuntimeSpecifier(source) && importer !== undefined)
        return (await resolve(source)) ?? findInPackages(source, dirname(importer));
      const request = parseRequest(source);
      if (request === undefined) return null;
      const resolved = await resolve(request.file);
      if (resolved?.external) return null;
      const file = resolved?.id ?? (importer && findInPackages(request.file, dirname(importer)));
      const missing = missingSchemaId(request, importer, file);
      if (missing || !file) return missing;
      if (request.text || !DECLARATION_ID.test(importer ?? ""))
        return { ...resolved, id: file + request.query };
      // tsdown bundles a library's declarations too, and would import types from the JavaScript.
      declared.set(`${file}.d.ts`, file);
      return `${file}.d.ts`;
    },

    // Not `transform`: Rollup caches that, and overwrites the location of its errors.
    load(id) {
      const request = parseRequest(id);
      const schema = request?.file ?? declared.get(id);
      if (schema === undefined) return null;
      const own = runs.get(this.meta);
      const { build, sentinel, isAlone } = own ?? latest;
      const loaded = request ? build.load(request) : build.loadDeclarations(schema);
      watchInputs(this, loaded, sentinel);
      // An error that another build has reported must still fail this one.
      const module = toRollupModule(this, loaded, own || isAlone ? build : undefined);
      return request ? { ...module, meta: { adtproto: { schema } } } : module.code;
    },

    buildEnd() {
      // This hook also follows a failure in an earlier plugin's `buildStart`.
      running = Math.max(running - 1, 0);
      const warnings = (runs.get(this.meta) ?? latest)?.build.unbundled() ?? [];
      for (const warning of warnings) this.warn(toRollupLog([warning]));
    },

    generateBundle(output, _bundle, isWrite) {
      // The hooks of an output get a new `this.meta`, so only the modules tell which build this is.
      const schemas = [...this.getModuleIds()].flatMap<string>(
        (id) => (parseRequest(id) && this.getModuleInfo(id)?.meta.adtproto?.schema) ?? [],
      );
      const emitter = {
        assets: (folder: string) => session.assets(folder, schemas),
        writeOutDir: () => session.writeOutDir(schemas),
      };
      emitAssets(this, emitter, output, isWrite);
    },

    closeWatcher: () => watchMode.close(),
  };
}

export { adtproto as "module.exports" };
