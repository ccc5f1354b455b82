import { Compiler, emitModule, memoryHost } from "@adtproto/compiler";
import * as runtime from "@adtproto/runtime";
import * as wellKnown from "@adtproto/runtime/wkt";
import { transformSync } from "esbuild";

const FILES = {};
// One for all rounds, which parses descriptor.proto only once and tries the compiler's caches too.
const compiler = new Compiler(memoryHost(FILES));

/** The first of the files is the entry. */
export function compile(files) {
  for (const name of Object.keys(FILES)) delete FILES[name];
  Object.assign(FILES, files);
  return compiler.compile(Object.keys(files)[0]);
}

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
