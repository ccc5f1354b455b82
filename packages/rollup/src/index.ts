import { dirname } from "node:path";
import {
  BundlerSession,
  checkOptions,
  emitAssets,
  findInPackages,
  findMissing,
  isRuntimeSpecifier,
  type Options,
  parseRequest,
  toRollupLog,
  toRollupModule,
  watchInputs,
} from "@adtproto/project/internal";
import { RollupWatch } from "@adtproto/watch/internal";
import type { Plugin } from "rollup";

export type { Options };

/** Lets Rollup or Rolldown import .adt and .proto schemas. */
export default function adtproto(options: Options = {}): Plugin {
  checkOptions(options);
  let session: BundlerSession;
  const watch = new RollupWatch();

  return {
    name: "adtproto",

    buildStart(input) {
      // Rolldown has a root of its own.
      session ??= new BundlerSession((input as { cwd?: string }).cwd ?? process.cwd(), options);
      session.begin();
      if (this.meta.watchMode) watch.begin(session, console.warn);
    },

    // Rollup alone resolves neither packages nor queries.
    async resolveId(source, importer, hookOptions) {
      if (isRuntimeSpecifier(source) && importer !== undefined) {
        const resolved = await this.resolve(source, importer, hookOptions);
        return resolved ?? findInPackages(source, dirname(importer));
      }
      const request = parseRequest(source);
      if (request === undefined) return null;
      const resolved = await this.resolve(request.file, importer, hookOptions);
      if (resolved?.external) return null;
      const file = resolved?.id ?? (importer && findInPackages(request.file, dirname(importer)));
      return (
        findMissing(request, importer, file) ?? (file && { ...resolved, id: file + request.query })
      );
    },

    // Not `transform`: Rollup caches that, and overwrites the location of its errors.
    load(id) {
      const request = parseRequest(id);
      if (request === undefined) return null;
      const loaded = session.load(request);
      watchInputs(this, loaded, watch.sentinel);
      return toRollupModule(this, loaded, session);
    },

    buildEnd() {
      for (const warning of session?.unbundled() ?? []) this.warn(toRollupLog([warning]));
    },

    generateBundle(output) {
      emitAssets(this, session, output);
    },

    closeWatcher: () => watch.close(),
  };
}

export { adtproto as "module.exports" };
