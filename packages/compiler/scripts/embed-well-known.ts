// Copies protoc's google/protobuf files, each with its licence, into the built compiler.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";

const include = join(
  dirname(createRequire(import.meta.url).resolve("protoc/package.json")),
  "include",
);
const entries = readdirSync(include, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".proto"))
  .sort()
  .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(include, path), "utf8")]);

writeFileSync(
  new URL("../../dist/texts.js", import.meta.url),
  `export const TEXTS = /* @__PURE__ */ new Map(${JSON.stringify(entries, undefined, 2)});\n`,
);
