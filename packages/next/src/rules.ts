import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isSchema, SCHEMA_FILTER } from "@adtproto/plugin";
import type { LoaderOptions } from "./loader.ts";
import type { NextConfig, TurbopackRules } from "./next-config.ts";

const LOADER = fileURLToPath(new URL("./loader.js", import.meta.url));

/** Adds the loader for both bundlers, since the command line chooses between them. */
export function withRules(config: NextConfig, options: LoaderOptions, next: string): NextConfig {
  const watchableRoot = findWatchableRoot(config, options.root, next);
  return {
    ...config,
    turbopack: {
      ...config.turbopack,
      rules: withTurbopackRules(config.turbopack?.rules ?? {}, { ...options, watchableRoot }),
    },
    webpack(webpackConfig, context) {
      webpackConfig.module.rules.push(webpackRule(options));
      return config.webpack ? config.webpack(webpackConfig, context) : webpackConfig;
    },
  };
}

function webpackRule(options: LoaderOptions): object {
  return {
    test: SCHEMA_FILTER,
    resourceQuery: (query: string) => isSchema(`.adt${query}`),
    dependency: { not: ["url"] },
    type: "javascript/esm",
    sideEffects: false,
    // webpack's cache knows a loader's options only by their `ident`.
    use: [{ loader: LOADER, options, ident: `adtproto-${options.cacheKey}` }],
  };
}

function withTurbopackRules(
  own: Record<string, TurbopackRules>,
  options: LoaderOptions,
): Record<string, TurbopackRules> {
  // Turbopack refuses an option that is undefined.
  const loaders = [{ loader: LOADER, options: JSON.parse(JSON.stringify(options)) }];
  const rules = { ...own };
  for (const extension of ["adt", "proto"]) {
    // Turbopack runs every rule that matches, so ours leaves out what the app's own rules take.
    const taken = [own[`*.${extension}`] ?? []].flat().map((rule) => rule.condition);
    if (taken.includes(undefined)) continue;
    const condition = taken.length > 0 ? { condition: { not: { any: taken } } } : {};
    rules[`*.{${extension},${extension.toUpperCase()}}`] = { loaders, as: "*.js", ...condition };
  }
  return rules;
}

/**
 * A folder that is within Turbopack's root. Next.js infers that root only after the config has run,
 * but it must hold the app and Next.js itself, which a workspace installs at its top.
 */
function findWatchableRoot(config: NextConfig, root: string, next: string): string {
  const configured = config.outputFileTracingRoot ?? config.turbopack?.root;
  if (configured) return resolve(configured);
  const [top = root] = next.split(`${sep}node_modules${sep}`);
  return root.startsWith(top + sep) ? top : root;
}
