import { createRequire } from "node:module";
import type { Options } from "@adtproto/plugin";

export type { Options };

/** Fits `Bun.plugin` and the `plugins` of `Bun.build`, and needs the types of neither. */
export interface Plugin {
  name: string;
  setup(builder: object): void;
}

declare const Bun: { semver: { satisfies(version: string, range: string): boolean } };

const RANGE = ">=1.4.0 <2.0.0";

/** Lets Bun's runtime and its bundler import .adt and .proto schemas. */
export default function adtproto(options: Options = {}): Plugin {
  // An older Bun cannot link our other packages, `checkHostVersion` included. So this file checks
  // the version itself, and loads them afterwards.
  const version = process.versions.bun;
  if (version === undefined || !Bun.semver.satisfies(version, RANGE)) {
    const found = version === undefined ? `Node ${process.versions.node}` : `Bun ${version}`;
    throw new Error(`${found} is not supported: this plugin of adtproto needs Bun ${RANGE}`);
  }
  const loaded: typeof import("./set-up.ts") = createRequire(import.meta.url)("./set-up.js");
  return { name: "adtproto", setup: loaded.createSetup(options) };
}

export { adtproto as "module.exports" };
