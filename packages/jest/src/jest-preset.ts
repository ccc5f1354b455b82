import { fileURLToPath } from "node:url";
import { SCHEMA_FILTER } from "@adtproto/plugin";
import { checkJestVersion } from "./version.ts";

checkJestVersion();

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

// Each of these replaces Jest's default, and so has to repeat it.
export default {
  transform: { [SCHEMA_FILTER.source]: beside("./index.js"), "\\.[jt]sx?$": "babel-jest" },
  transformIgnorePatterns: [`/node_modules/(?!.*${SCHEMA_FILTER.source})`, "\\.pnp\\.[^\\/]+$"],
  // Jest watches only files with these extensions.
  moduleFileExtensions: "js mjs cjs jsx ts mts cts tsx json node adt proto".split(" "),
  dependencyExtractor: beside("./dependency-extractor.js"),
};
