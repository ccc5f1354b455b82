import { fileURLToPath } from "node:url";
import base from "../../vitest.config.js";

export default {
  ...base,
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    ...base.test,
    include: ["e2e/hosts/*.test.js"],
    exclude: [],
    globalSetup: "e2e/hosts/support/pack.js",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 180_000, interval: 100 } },
  },
};
