import {
  type LoadOptions,
  type Options,
  printWarnings,
  Session,
  type SourceMap,
  toError,
} from "@adtproto/plugin";
import { evictStale, recordCached } from "./memory-cache.ts";
import { PACKAGE_ROOT, rootFor } from "./root.ts";
import { checkJestVersion } from "./version.ts";

export type { Options };

interface TransformOptions {
  readonly config: { readonly rootDir: string };
  /** All of Jest's configuration. */
  readonly configString: string;
  /** Whether Jest adds coverage counters to the code before it caches it. */
  readonly instrument: boolean;
  readonly supportsStaticESM?: boolean;
}

export interface Transformer {
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  process(text: string, file: string, options: TransformOptions): Transformed;
}

interface Transformed {
  code: string;
  map: SourceMap | undefined;
}

/** Jest makes a new transformer for each test file. */
const sessions = new Map<string, Session>();

function createTransformer(options: Options = {}): Transformer {
  checkJestVersion();
  // ts-jest checks a test's types before any schema is loaded, so declare them all now.
  sessionFor(options, PACKAGE_ROOT);
  evictStale();
  return {
    getCacheKey(_text, file, jest) {
      const session = sessionFor(options, rootFor(jest.config.rootDir));
      const loadOptions = toLoadOptions(jest);
      const key = session.cacheKey(file, loadOptions);
      recordCached(file, () => session.cacheKey(file, loadOptions) === key);
      return JSON.stringify([key, jest.instrument, jest.configString]);
    },
    process(_text, file, jest) {
      const session = sessionFor(options, rootFor(jest.config.rootDir));
      const { code, map, errors, warnings } = session.load(file, toLoadOptions(jest));
      printWarnings(warnings);
      if (code === undefined) throw toError(errors);
      return { code, map };
    },
  };
}

function sessionFor(options: Options, root: string): Session {
  const key = JSON.stringify([options, root]);
  let session = sessions.get(key);
  if (session === undefined) {
    session = new Session(options, root);
    sessions.set(key, session);
    const warnings = session.writeDeclarations();
    // Every worker finds the same warnings, so only the first prints them.
    if ((process.env.JEST_WORKER_ID ?? "1") === "1") printWarnings(warnings);
  }
  return session;
}

function toLoadOptions({ supportsStaticESM }: TransformOptions): LoadOptions {
  return { format: supportsStaticESM ? "esm" : "cjs" };
}

/** Lets Jest import .adt and .proto schemas, as a value of `transform`. */
export default { createTransformer };
