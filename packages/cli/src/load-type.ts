// Runs a type's generated module in memory, on the runtime that came with this command. The
// user's project need not have one.

import { existsSync } from "node:fs";
import { emitModule, type Schema } from "@adtproto/compiler/internal";
import type * as Runtime from "@adtproto/runtime";
import type * as Reflection from "@adtproto/runtime/reflect";
import type { FoundType } from "./find-type.ts";

type Handle = Runtime.Schema<unknown>;

export interface LoadedType {
  readonly schema: Handle;
  /** The root file, which brings its imports, for extensions and what an `Any` holds. */
  readonly types: Pick<Handle, "file">[];
  readonly runtime: typeof Runtime;
  readonly reflect: typeof Reflection;
}

/**
 * The runtime's specifier. In the all-in-one package this folder has no package.json, and the
 * runtime is an entry of `adtproto`.
 */
const RUNTIME = existsSync(new URL("../package.json", import.meta.url))
  ? "@adtproto/runtime"
  : "adtproto/runtime";

export async function loadType({
  root,
  owner,
  typeName,
  required,
}: FoundType): Promise<LoadedType> {
  const rootExports = await exportsOf(root, required);
  const ownerExports = owner === root ? rootExports : await exportsOf(owner, required);
  const schema = Object.values(ownerExports as Record<string, Handle>).find(
    (each) => each.typeName === typeName && "file" in each,
  ) as Handle;
  const types = Object.entries(rootExports as Record<string, Runtime.FileHandle>)
    .filter(([name]) => name.startsWith("$file"))
    .map(([, file]) => ({ file }));
  return {
    schema,
    types,
    runtime: await import(RUNTIME),
    reflect: await import(`${RUNTIME}/reflect`),
  };
}

function exportsOf(schema: Schema, required: FoundType["required"]): Promise<unknown> {
  // A data: URL has no folder, so it can import only by URL, and all else is copied in.
  const { code } = emitModule(schema, {
    runtime: import.meta.resolve(RUNTIME),
    link: () => undefined,
    required,
  });
  return import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
}
