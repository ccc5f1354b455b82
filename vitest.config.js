import { fileURLToPath } from "node:url";

export default {
  resolve: { alias: { "#testing": fileURLToPath(new URL("./tools/testing", import.meta.url)) } },
  test: {
    // These also hold inside the folder that a project's `test` target gives to `--dir`.
    include: ["**/*.test.js"],
    exclude: ["**/{node_modules,dist,.*}/**", "{e2e/,}hosts/**"],
    reporters: ["default", "./tools/testing/tally-reporter.js"],
    // Built packages and generated code load as they do for users, and so only once.
    server: { deps: { external: [/\/dist\//, /\/adtproto-test-/] } },
    // Tests wait for events. These limits only end one that would wait for ever.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000, interval: 20 } },
    maxWorkers: 2,
  },
};
