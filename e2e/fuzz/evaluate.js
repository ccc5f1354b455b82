import { emitModule } from "@adtproto/compiler";
import * as runtime from "@adtproto/runtime";
import * as wellKnown from "@adtproto/runtime/wkt";
import { transformSync } from "esbuild";

/** A schema's module. Unlike one that is imported, it can be collected afterwards. */
export function evaluate(schema, options = {}, loaded = new Map()) {
  if (loaded.has(schema)) return loaded.get(schema);
  const imported = { "@adtproto/runtime": () => runtime, "@adtproto/runtime/wkt": () => wellKnown };
  const link = (other) => {
    imported[other.source.id] = () => evaluate(other, options, loaded);
    return other.source.id;
  };
  const { code } = transformSync(emitModule(schema, { ...options, link }).code, { format: "cjs" });
  const module = { exports: {} };
  Function("module", "require", `"use strict";${code}`)(module, (name) => imported[name]());
  loaded.set(schema, module.exports);
  return module.exports;
}

export const codecsOf = (module) => Object.values(module).filter((each) => each?.wellFormed);
