// Runs a type's generated module in memory, on the runtime that came with this command. The
// user's project need not have one.

import { existsSync } from "node:fs";
import { emitModule, type Schema } from "@adtproto/compiler";
import type * as Runtime from "@adtproto/runtime";
import type * as Reflection from "@adtproto/runtime/reflect";
import type { FoundType } from "./find-type.ts";

type Handle = Runtime.Schema<unknown>;

export interface LoadedType {
  readonly schema: Handle;
  /** They bring the root file and its imports, for extensions and what an `Any` holds. */
  readonly types: Handle[];
  readonly runtime: typeof Runtime;
  readonly reflect: typeof Reflection;
}

/** The all-in-one has no package.json but its own, and knows its runtime by its own name. */
const RUNTIME = existsSync(new URL("../package.json", import.meta.url))
  ? "@adtproto/runtime"
  : "adtproto/runtime";

export async function loadType({ root, owner, typeName }: FoundType): Promise<LoadedType> {
  const own = await handlesOf(owner);
  const schema = own.find((handle) => handle.typeName === typeName && !("extendee" in handle));
  if (schema === undefined) throw new Error(`the generated module lacks ${typeName}`);
  const types: Handle[] = [];
  const files = new Set([root]);
  for (const file of files) {
    const [handle] = file === owner ? own : await handlesOf(file);
    // A file that only gathers imports has no handle of its own.
    if (handle) types.push(handle);
    else for (const entry of file.imports) files.add(entry.schema);
  }
  return {
    schema,
    types,
    runtime: await import(RUNTIME),
    reflect: await import(`${RUNTIME}/reflect`),
  };
}

async function handlesOf(schema: Schema): Promise<Handle[]> {
  // A data: URL has no folder, so it can import only by URL, and all else is copied in.
  const { code } = emitModule(schema, {
    runtime: import.meta.resolve(RUNTIME),
    link: () => undefined,
  });
  const exports = await import(
    `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`
  );
  return Object.values<Partial<Handle>>(exports).filter(
    (each): each is Handle => typeof each.file === "object",
  );
}
