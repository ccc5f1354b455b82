import { createRequire } from "node:module";
import {
  Compiler,
  emitCppHeader,
  emitCppSource,
  emitDeclarations,
  emitModule,
  emitProto,
  memoryHost,
} from "@adtproto/compiler";
import { expect } from "vitest";
import { createFolder } from "./folders.js";

const require = createRequire(import.meta.url);

/** One schema's text, or several by name with the entry first. */
const asFiles = (source) => (typeof source === "string" ? { "x.adt": source } : source);

export function compile(source) {
  const files = asFiles(source);
  return new Compiler(memoryHost(files)).compile(Object.keys(files)[0]);
}

export function schemaOf(source) {
  return requireSchema(compile(source));
}

function requireSchema({ schema, diagnostics }) {
  if (schema) return schema;
  const lines = diagnostics.map(
    ({ source, span, message }) =>
      `${message}: ${source.lineText(source.positionAt(span.start).line)}`,
  );
  throw new Error(lines.join("\n"));
}

/** A folder with every artifact of every schema. `load` gives a schema's module. */
export function generate(source, options) {
  const files = asFiles(source);
  const compiler = new Compiler(memoryHost(files));
  const folder = createFolder({ "package.json": '{ "type": "module" }' });
  for (const name of Object.keys(files)) {
    const schema = requireSchema(compiler.compile(name));
    folder.write({
      [`${name}.js`]: emitModule(schema, options).code,
      [`${name}.d.ts`]: emitDeclarations(schema, options),
      [`${name}.proto`]: emitProto(schema),
      [`${name}.h`]: emitCppHeader(schema),
      [`${name}.cc`]: emitCppSource(schema),
    });
  }
  const names = Object.keys(files);
  return { ...folder, names, load: (name = names[0]) => require(folder.path(`${name}.js`)) };
}

export function load(source, options) {
  return generate(source, options).load();
}

export const fromHex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));
export const toHex = (bytes) =>
  Buffer.from(bytes)
    .toString("hex")
    .replace(/..(?!$)/g, "$& ");

/** What the function throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  throw new Error("nothing was thrown");
}

/** For `toThrow`. The class alone would let an error with any other cause pass. */
export const errorWith = (Class, code) =>
  expect.toSatisfy((thrown) => thrown instanceof Class && thrown.code === code, `the code ${code}`);
