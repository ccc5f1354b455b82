// Which tests each project's `test` target runs, and what they need. None is cached, since a result
// also depends on the system's tools and on variables such as SEED.

import { existsSync } from "node:fs";
import { join } from "node:path";

const VITEST = "node tools/dist/test.js";
const HOSTS = `${VITEST} --config e2e/hosts/vitest.config.js`;

/** What `tools/testing` imports. */
const HELPERS = ["@adtproto/tools", "@adtproto/compiler", "@adtproto/runtime"];

/** The packages whose tests start the command, which lies above them. */
const TESTED_THROUGH_CLI = ["packages/language-server", "packages/project", "packages/watch"];

/** The tally reporter is left out, since it would count the other bundlers' cases as skipped. */
const bundlerCases = (pattern) =>
  `vitest run e2e/bundlers.test.js e2e/watch.test.js --reporter=default -t "${pattern}"`;

/** For each project without a `test` folder, the commands that run its share of `e2e`. */
const SHARE_OF_E2E = {
  ".": [`${VITEST} e2e/install.test.js`],
  "editors/vscode": [`${VITEST} e2e/vscode.test.js e2e/grammar.test.js`],
  "examples/playground": [`${VITEST} e2e/playground`],
  "examples/route-guide": [`${VITEST} e2e/route-guide.test.js`],
  "packages/bun": [`${HOSTS} e2e/hosts/bun.test.js`],
  "packages/esbuild": [bundlerCases("esbuild")],
  "packages/jest": [`${HOSTS} e2e/hosts/jest.test.js`],
  "packages/node": [`${HOSTS} e2e/hosts/node.test.js`],
  "packages/rollup": [bundlerCases("[Rr]oll(up|down)")],
  "packages/vite": [`${VITEST} e2e/vite.test.js`, bundlerCases("[Vv]ite")],
  "packages/webpack": [bundlerCases("webpack|Rspack")],
};

/** Tests read the manual, and borrow from `e2e`. */
const INPUTS = [
  "default",
  "^production",
  "{workspaceRoot}/{vitest.config.js,README.md}",
  "{workspaceRoot}/{docs,tools/testing,e2e/support}/**/*",
];

export function testTargets(root, workspaceRoot) {
  if (root === "e2e") {
    // Nx takes `{workspaceRoot}` patterns from all files, whichever project owns them.
    const everything = { dependsOn: ["adtproto:build"], inputs: ["{workspaceRoot}/**/*"] };
    return {
      test: { command: `${VITEST} --dir e2e`, ...everything },
      e2e: { command: HOSTS, ...everything },
    };
  }
  if (existsSync(join(workspaceRoot, root, "test"))) return { test: ownTests(root) };
  if (root in SHARE_OF_E2E) return { test: sharedTests(root) };
  if (root.startsWith("examples/")) return { test: exampleRun(root) };
  return {};
}

function ownTests(root) {
  const projects = [...HELPERS, ...(TESTED_THROUGH_CLI.includes(root) ? ["@adtproto/cli"] : [])];
  return {
    command: `vitest run --dir ${root}`,
    dependsOn: ["build", { target: "build", projects }],
    inputs: [...INPUTS, ...productionOf(projects)],
  };
}

function sharedTests(root) {
  const inputs = [...INPUTS, "{workspaceRoot}/e2e/**/*", ...productionOf(HELPERS)];
  if (root === ".") inputs.push(...productionOf(["@adtproto/*"]));
  return {
    executor: "nx:run-commands",
    options: { commands: SHARE_OF_E2E[root], parallel: false },
    dependsOn: ["adtproto:build"],
    inputs,
  };
}

/** `e2e/examples.test.js` checks what all the examples print. This is the quick test of one. */
function exampleRun(root) {
  return {
    command: "npm start",
    options: { cwd: root },
    dependsOn: ["build"],
    inputs: ["production", "^production"],
  };
}

/** The sources of these projects, and of all that they depend on. */
function productionOf(projects) {
  return [
    { input: "production", projects },
    { input: "production", projects, dependencies: true },
  ];
}
