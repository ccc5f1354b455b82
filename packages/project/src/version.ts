import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** By name, which packing redirects to the package.json of whichever package holds this file. */
export const MANIFEST: string = require.resolve("@adtproto/project/package.json");

/** All the packages share one version. */
export const VERSION: string = require(MANIFEST).version;
