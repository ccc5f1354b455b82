import { createRequire } from "node:module";

/** All the packages share one version. */
export const VERSION: string = createRequire(import.meta.url)("../package.json").version;
