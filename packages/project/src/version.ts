import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** By name, because the all-in-one holds this file without a package.json of its own above it. */
export const MANIFEST: string = require.resolve("@adtproto/project/package.json");

/** All the packages share one version. */
export const VERSION: string = require(MANIFEST).version;
