import { resolve } from "node:path";
import { parseRequest, realPath, toPosix } from "@adtproto/project/internal";
import type { DevEnvironment } from "vite";

/**
 * Checks schemas against `server.fs`. Vite checks the files that it reads itself, and trusts a
 * plugin that loads one.
 */
export class FileAccess {
  /**
   * The schemas that served code imports. Vite keeps such a list too, but early releases of each
   * version leave out files in the root.
   */
  readonly #imported = new Set<string>();

  /** A file that served code imports is allowed, wherever it is. */
  recordImport(environment: DevEnvironment, id: string, importer: string | undefined): void {
    // For a URL that is simply requested, Vite names index.html as the importer.
    if (importer === undefined || importer.endsWith(".html")) return;
    const request = parseRequest(id);
    if (request && environment.moduleGraph.getModuleById(importer))
      this.#imported.add(servedPath(environment, request.file));
  }

  /** @throws Error if the browser may not have this file. */
  async check(environment: DevEnvironment, file: string): Promise<void> {
    const { isFileLoadingAllowed } = await import("vite");
    const path = servedPath(environment, file);
    const { server } = environment.config;
    const allow = this.#imported.has(path) ? [path] : server.fs.allow;
    const config = Object.create(environment.config, {
      server: { value: { ...server, fs: { ...server.fs, allow } } },
    });
    if (isFileLoadingAllowed(config, path)) return;
    // With this code, Vite passes the request on to its file server, which answers 403.
    throw Object.assign(new Error(`${path} is not allowed by Vite's server.fs`), {
      code: "ERR_LOAD_URL",
    });
  }
}

function servedPath({ config }: DevEnvironment, file: string): string {
  return toPosix(config.resolve.preserveSymlinks ? resolve(file) : realPath(resolve(file)));
}
