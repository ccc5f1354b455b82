import { BundlerSession } from "@adtproto/project/internal";
import { type Context, checkWebpackVersion, perProject, requestOf, respond } from "./respond.ts";

const sessionFor = perProject((root, options) => new BundlerSession(root, options));

/**
 * The bare loader, for tools that take no plugins. It writes the declarations and emits the assets
 * of the schemas that pass through it.
 */
export default function adtproto(this: unknown): void {
  // Typed loosely, so that these declarations need no webpack under Rspack.
  const context = this as Context;
  // Other tools run loaders with no real compiler. Unlike webpack 4, they have `getOptions`.
  if (context._compiler?.webpack?.version || !context.getOptions)
    checkWebpackVersion(context._compiler);
  const session = sessionFor(context);
  const request = requestOf(context);
  const loaded = session.load(request);
  const { assets, errors } = session.assets(context._compiler?.outputPath ?? context.rootContext, [
    request.file,
  ]);
  errors.push(...session.writeOutDir([request.file]));
  for (const { name, content } of assets) context.emitFile(name, Buffer.from(content));
  respond(context, errors.length === 0 ? loaded : { ...loaded, code: undefined, errors });
}

export { adtproto as "module.exports" };
