// Compiles the built-in google/protobuf files into `@adtproto/runtime/wkt`.

import { mkdirSync, writeFileSync } from "node:fs";
import {
  builtInIds,
  Compiler,
  emitDeclarations,
  emitModule,
  memoryHost,
  relativeSpecifier,
} from "@adtproto/compiler/internal";

const folder = new URL("../../dist/wkt/", import.meta.url);

function write(name: string, text: string): void {
  const file = new URL(name, folder);
  mkdirSync(new URL(".", file), { recursive: true });
  writeFileSync(file, text);
}

const compiler = new Compiler(memoryHost({}));
const modules = ["struct.js", "time.js"];
for (const id of builtInIds()) {
  const { source, schema, diagnostics } = compiler.compile(id);
  if (schema === undefined) throw new Error(`${id}: ${diagnostics[0]?.message}`);
  const options = { runtime: relativeSpecifier(`wkt/${source.name}`, "index.js") };
  // The comment at the top of each file is its licence.
  const licence = /^(\/\/.*\n)*/.exec(source.text)?.[0];
  write(`${source.name}.js`, licence + emitModule(schema, options).code);
  write(`${source.name}.d.ts`, licence + emitDeclarations(schema, options));
  modules.push(`${source.name}.js`);
}

const index = modules.map((name) => `export * from "./${name}";\n`).join("");
write("index.js", index);
write("index.d.ts", index);
