// Gives each Nx project the targets that its package.json has no script for. Nx loads this before
// anything is built, so it is plain JavaScript.

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { testTargets } from "./test-targets.js";

export const createNodes = [
  "{package.json,{packages,editors,examples}/*/package.json,tools/package.json,e2e/project.json}",
  (files, _options, { workspaceRoot }) =>
    files.map((file) => {
      const root = posix.dirname(file);
      const { devDependencies } = JSON.parse(readFileSync(join(workspaceRoot, file), "utf8"));
      const targets = {
        lint: lintTarget(root),
        ...testTargets(root, workspaceRoot),
        ...(devDependencies?.["@adtproto/cli"] && { types: typesTarget(root) }),
      };
      return [file, { projects: { [root]: { targets } } }];
    }),
];

function lintTarget(root) {
  return {
    command: `node tools/dist/layers/main.js ${root} && biome ci --error-on-warnings ${root}`,
    dependsOn: ["@adtproto/tools:build"],
    inputs: [
      "default",
      { input: "production", projects: "@adtproto/tools" },
      "{workspaceRoot}/{biome.json,.gitignore,docs/architecture.md}",
    ],
    cache: true,
  };
}

/**
 * An example's `build` and `typecheck` both need its schemas' declarations, and may run at once.
 * Were those an output of each, a cache hit of one would replace them while the other reads them.
 */
function typesTarget(root) {
  return {
    command: "adtproto build --emit dts",
    options: { cwd: root },
    dependsOn: ["^build"],
    inputs: ["production", "^production"],
    outputs: ["{projectRoot}/**/*.{adt,proto}.d.{ts,ts.map}"],
    cache: true,
  };
}
