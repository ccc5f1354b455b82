import { fileURLToPath, pathToFileURL } from "node:url";
import { isSchema, type Problem, type Session, toError } from "@adtproto/plugin";

/** What the main thread needs to know of a load. */
export interface LoadReport {
  readonly warnings: Problem[];
  readonly filesToWatch: string[];
}

export type LoadHook = (
  url: string,
  context: object,
  nextLoad: (url: string, context: object) => unknown,
) => unknown;

export class Loader {
  readonly #session: Session;
  readonly #report: (report: LoadReport) => void;
  readonly #watched = new Set<string>();

  constructor(session: Session, report: (report: LoadReport) => void) {
    this.#session = session;
    this.#report = report;
  }

  /** Serves both `module.register` and `module.registerHooks`. */
  readonly load: LoadHook = (url, context, nextLoad) => {
    const id = url.startsWith("file:") ? fileURLToPath(url) + new URL(url).search : "";
    if (!isSchema(id)) return nextLoad(url, context);
    // As "builtin", the file is neither read nor parsed.
    const showToNextHook = (file: string): unknown =>
      nextLoad(pathToFileURL(file).href, { ...context, format: "builtin" });
    return {
      format: "module",
      source: this.compile(id, "esm", showToNextHook),
      shortCircuit: true,
    };
  };

  /**
   * `showToNextHook` passes a file to the next hook, and its result is dropped. `tsx watch` watches
   * only the files that its hook has seen, and a schema's imports need not become imports in the
   * code.
   */
  compile(id: string, format: "esm" | "cjs", showToNextHook: (file: string) => unknown): string {
    const loaded = this.#session.load(id, { format, inlineSourceMap: true });
    const { code, errors, warnings, dependencies, missingDependencies } = loaded;
    const awaited = code === undefined ? missingDependencies.filter(isSchema) : [];
    const filesToWatch = [...dependencies, ...awaited].filter((file) => !this.#watched.has(file));
    for (const file of filesToWatch) {
      this.#watched.add(file);
      // The hook may throw or reject, as for a missing file. By then it has seen the path.
      new Promise((resolve) => resolve(showToNextHook(file))).catch(() => {});
    }
    this.#report({ warnings, filesToWatch });
    if (code === undefined) throw toError(errors);
    return code;
  }
}
