import { Compiler, emitModule, memoryHost } from "@adtproto/compiler";
import * as runtime from "@adtproto/runtime/v2";
import * as wellKnown from "@adtproto/runtime/wkt";

const FILES = {};
// One for all rounds, which parses descriptor.proto only once and tries the compiler's caches too.
const compiler = new Compiler(memoryHost(FILES));

/** The first of the files is the entry. */
export function compile(files) {
  for (const name of Object.keys(FILES)) delete FILES[name];
  Object.assign(FILES, files);
  return compiler.compile(Object.keys(files)[0]);
}

export const TODAY = {
  toCommonJs: (schema, options) => emitModule(schema, { ...options, format: "cjs" }).code,
  modules: { "@adtproto/runtime/v2": runtime, "@adtproto/runtime/wkt": wellKnown },
};

/** A schema's module. Unlike one that is imported, it can be collected afterwards. */
export function evaluate(schema, options = {}, version = TODAY, loaded = new Map()) {
  if (loaded.has(schema)) return loaded.get(schema);
  const imported = new Map();
  const link = (other) => imported.set(other.source.id, other) && other.source.id;
  const code = version.toCommonJs(schema, { ...options, link });
  const require = (name) =>
    version.modules[name] ?? evaluate(imported.get(name), options, version, loaded);
  const module = { exports: {} };
  Function("module", "exports", "require", `"use strict";${code}`)(module, module.exports, require);
  loaded.set(schema, module.exports);
  return module.exports;
}

export const codecsOf = (module) => Object.values(module).filter((each) => each?.wellFormed);
