import { dirname, sep } from "node:path";
import { isSchema, type Options, type Problem, Session, toError } from "@adtproto/plugin";

export interface LoaderOptions {
  readonly root: string;
  readonly options: Options;
  /** Stands for adtproto's version and adtproto.json in the bundlers' caches. */
  readonly cacheKey: string;
  /**
   * Set for Turbopack, which fails a module that depends on a path outside its root: a folder that
   * is known to lie inside that root.
   */
  readonly watchableRoot?: string;
}

/** The part of webpack's loader context that Turbopack has too. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  getOptions(): LoaderOptions;
  addDependency(path: string): void;
  addMissingDependency(path: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

const sessions = new Map<string, Session>();

export default function load(this: LoaderContext, text: string): void {
  const { root, options, cacheKey, watchableRoot } = this.getOptions();
  const file = this.resourcePath;
  const id = file + this.resourceQuery;
  if (!isSchema(id)) {
    // `x.adt?raw` is for another loader, and not every Turbopack can choose a rule by its query.
    this.callback(null, text);
    return;
  }
  const session = sessions.get(cacheKey) ?? new Session(options, root);
  sessions.set(cacheKey, session);
  const { code, map, errors, warnings, ...inputs } = session.load(id);

  const dependencies = [...inputs.dependencies, ...declarationsOf(file)];
  if (watchableRoot === undefined) {
    for (const path of dependencies) this.addDependency(path);
    for (const path of inputs.missingDependencies) this.addMissingDependency(path);
  } else {
    // Turbopack 15 ignores `addMissingDependency`, and takes a missing file here.
    for (const path of [...dependencies, ...inputs.missingDependencies])
      if ([watchableRoot, dirname(file)].some((folder) => path.startsWith(folder + sep)))
        this.addDependency(path);
  }

  for (const warning of warnings) this.emitWarning(toBundlerError([warning]));
  if (code === undefined) this.callback(toBundlerError(errors));
  else this.callback(null, code, map && { ...map, file, sources: [file] });
}

export { load as "module.exports" };

/**
 * The declarations of a .proto. Unless `schemas` selects it, only the loader writes them, so
 * deleting them must rerun the loader.
 */
function declarationsOf(file: string): string[] {
  return /\.proto$/i.test(file) ? [`${file}.d.ts`, file.replace(/\.proto$/i, ".d$&.ts")] : [];
}

function toBundlerError(problems: Problem[]): Error {
  return Object.assign(toError(problems), { hideStack: true, stack: "" });
}
