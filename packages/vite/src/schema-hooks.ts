import { resolve } from "node:path";
import {
  missingSchemaId,
  parseRequest,
  type Request,
  type RollupModule,
  SCHEMA_ID,
} from "@adtproto/project/internal";
import type { Plugin, Rollup } from "vite";

export interface SchemaHandlers {
  /** The request's file is an absolute path. */
  load(
    context: Rollup.PluginContext,
    request: Request,
    id: string,
  ): RollupModule | Promise<RollupModule>;
  onResolved?(context: Rollup.PluginContext, id: string, importer: string | undefined): void;
}

/** The hooks that answer imports. The app, its workers and its dependencies each need them. */
export function schemaHooks(
  handlers: SchemaHandlers,
): Pick<Plugin, "enforce" | "resolveId" | "load"> {
  // Vite ignores `filter` before 6.3, so each handler tests its id too.
  return {
    enforce: "pre",
    resolveId: {
      filter: { id: SCHEMA_ID },
      async handler(source, importer, options) {
        const request = parseRequest(source);
        if (request === undefined) return null;
        const resolved = (await this.resolve(source, importer, options))?.id;
        const missing = missingSchemaId(request, importer, resolved);
        const id = missing ?? resolved;
        if (id !== undefined) handlers.onResolved?.(this, id, importer);
        return missing;
      },
    },
    load: {
      filter: { id: SCHEMA_ID },
      handler(id) {
        const request = parseRequest(id);
        return request && handlers.load(this, { ...request, file: resolve(request.file) }, id);
      },
    },
  };
}
