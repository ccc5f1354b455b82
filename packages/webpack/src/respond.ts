import {
  checkHostVersion,
  type Diagnostic,
  DiagnosticError,
  type Loaded,
  MANIFEST,
  type Options,
  parseRequest,
  type Request,
  type Sentinel,
} from "@adtproto/project/internal";
import type { Compiler, LoaderContext } from "webpack";

export type Context = LoaderContext<Options>;

/** Rspack says that it is webpack 5.75.0. Before 5.1, a compiler does not give its version. */
export function checkWebpackVersion(compiler: Compiler | undefined): void {
  const range = { name: "webpack", lowest: "5.75.0", below: "6.0.0" };
  checkHostVersion(range, compiler?.webpack?.version);
}

/**
 * The sentinel of each compiler that is watching. The plugin makes them, and its loader uses them.
 */
export const sentinels = new WeakMap<object, Sentinel>();

/** webpack prints no location of its own for these, so the message has it. */
export function toError(diagnostics: Diagnostic[]): Error {
  return Object.assign(new DiagnosticError(diagnostics), { hideStack: true, stack: "" });
}

/** A rule can send any file here, whatever its name and query. */
export function requestOf({ resourcePath, resourceQuery }: Context): Request {
  return {
    query: resourceQuery,
    text: parseRequest(`.adt${resourceQuery}`)?.text,
    file: resourcePath,
  };
}

/** Keeps one value for each root and set of options, for as long as the process lives. */
export function perProject<Value>(
  create: (root: string, options: Options) => Value,
): (context: Context) => Value {
  const values = new Map<string, Value>();
  return (context) => {
    const options = context.getOptions();
    const key = JSON.stringify([context.rootContext, options]);
    const value = values.get(key) ?? create(context.rootContext, options);
    values.set(key, value);
    return value;
  };
}

export function respond(context: Context, { code, map, errors, warnings, inputs }: Loaded): void {
  for (const [path, stamp] of inputs) {
    if (stamp === undefined) context.addMissingDependency(path);
    else context.addDependency(path);
  }
  const sentinel = context._compiler && sentinels.get(context._compiler.root);
  if (sentinel) context.addDependency(sentinel.file);
  sentinel?.track(inputs);
  // Depend on adtproto's package.json, or Rspack's persistent cache would outlive an upgrade.
  context.addDependency(MANIFEST);
  for (const warning of warnings) context.emitWarning(toError([warning]));
  if (code === undefined) context.callback(toError(errors));
  else
    context.callback(
      null,
      code,
      map && { ...map, file: context.resourcePath, sources: [context.resourcePath] },
    );
}
