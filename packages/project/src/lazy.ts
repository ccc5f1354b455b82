// Libraries that most runs never need. Loading them all would take longer than compiling a schema.

import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

export const lazy = {
  codeFrame: (): typeof import("@babel/code-frame") => require("@babel/code-frame"),
  ignore: (): typeof import("ignore") => require("ignore"),
  jsonc: (): typeof import("jsonc-parser") => require("jsonc-parser"),
  stringWidth: (): typeof import("string-width") => require("string-width"),
  picomatch: (): typeof import("picomatch") => require("picomatch"),
};
