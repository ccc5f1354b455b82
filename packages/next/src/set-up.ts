import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { checkHostVersion, type Options, printWarnings, Session } from "@adtproto/plugin";
import { withEmit } from "./emit.ts";
import type { NextConfig } from "./next-config.ts";
import { withRules } from "./rules.ts";

/** The Turbopack of 15.4 ignores a loader's dependencies, and so an edit of an imported schema. */
const NEXT = { name: "Next.js", lowest: "15.5.0", below: "17.0.0" };

export interface Run {
  readonly phase: string;
  /** The app's folder. */
  readonly root: string;
  readonly options: Options;
}

/** Next.js asks for its config several times, and one process can serve several apps. */
const watched = new Set<string>();

/** Does the work that cannot be left to the loader, which a warm cache skips. */
export function setUp(config: NextConfig, { phase, root, options }: Run): NextConfig {
  const next = findNext(root);
  checkHostVersion(NEXT, next?.version);
  const session = new Session(options, root);
  const cacheKey = session.cacheKey();
  const extended = withRules(config, { root, options, cacheKey }, next?.manifest ?? root);

  if (phase !== "phase-development-server") {
    // A build's workers load the config again, and inherit this variable.
    if (process.env.ADTPROTO_NEXT_DECLARED !== cacheKey) printWarnings(session.writeDeclarations());
    process.env.ADTPROTO_NEXT_DECLARED = cacheKey;
    return withEmit(extended, session, { root, options });
  }
  if (!isLauncher() && !watched.has(cacheKey)) {
    watched.add(cacheKey);
    printWarnings(session.writeDeclarations());
    session.watchDeclarations({ poll: config.watchOptions?.pollIntervalMs });
  }
  return extended;
}

/**
 * `next dev` runs the server in a child, which it restarts when the config changes. A watcher in
 * the parent would go on writing declarations with the old options.
 */
function isLauncher(): boolean {
  return basename(process.argv[1] ?? "") === "next";
}

function findNext(root: string): { manifest: string; version: string } | undefined {
  const require = createRequire(join(root, "next.config.js"));
  try {
    const manifest = require.resolve("next/package.json");
    return { manifest, version: require(manifest).version };
  } catch {
    return undefined;
  }
}
