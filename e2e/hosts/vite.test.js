import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { findChromium, REQUIREMENTS } from "../../tools/dist/system.js";
import { DEPENDENCY_OUTPUT, WITH_DEPENDENCY } from "../support/installed-schemas.js";
import { testBuild } from "../support/vite-build-suite.js";
import { testDevServer } from "../support/vite-dev-suite.js";
import { ALL_HOSTS } from "./support/all-hosts.js";
import { installProject } from "./support/projects.js";

const LOOPBACK = { host: "127.0.0.1", port: 0 };

let browser;
afterAll(() => browser?.close());

/** Gives a function that reads the page's output, which is undefined during a reload. */
async function open(server) {
  browser ??= await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    await server.close();
  });
  const connected = new Promise((resolve) =>
    page.on("console", (message) => message.text() === "[vite] connected." && resolve()),
  );
  await page.goto(server.resolvedUrls.local[0]);
  const read = () => document.querySelector("output").textContent;
  return { connected, text: () => page.evaluate(read).catch(() => undefined) };
}

// The newest Vite 8 is the checkout's own, and `npm test` gives it the same suites.
describe.each([
  ["6.0.0", "3.0.0"],
  ...(ALL_HOSTS ? [["7.3.8", "3.2.7"]] : []),
  ["8.0.0", "4.1.12"],
])("Vite %s, with Vitest %s", (version, vitest) => {
  const host = {};
  let project;
  beforeAll(async () => {
    const versions = [`vite@${version}`, `vitest@${vitest}`];
    project = await installProject("vite", { packages: ["vite"], versions });
    const manifest = JSON.parse(project.read("package.json"));
    project.write({
      ...WITH_DEPENDENCY,
      "package.json": JSON.stringify({ ...manifest, dependencies: { tokens: "1.0.0" } }),
      "host.js":
        'export * as vite from "vite"; export { default as adtproto } from "@adtproto/vite";',
    });
    Object.assign(host, await import(pathToFileURL(project.path("host.js"))));
    expect(host.vite.version).toBe(version);
    await project.npx("vite", "build");
  });

  test("the types hold", () => project.npx("tsc"));

  test("Vitest runs a test that imports schemas", async () => {
    expect((await project.npx("vitest", "run")).stdout).toMatch(/Tests +1 passed/);
  });

  describe.runIf(REQUIREMENTS.browser.isMet())("in Chromium", () => {
    const config = () => ({
      root: project.root,
      logLevel: "silent",
      server: LOOPBACK,
      preview: LOOPBACK,
    });

    test("the build runs", async () => {
      const { text } = await open(await host.vite.preview(config()));
      await expect.poll(text).toBe(`Shape, 8 0 18 2 8 3, ${DEPENDENCY_OUTPUT}`);
    });

    test("the dev server pre-bundles a dependency's schema, and follows an edit", async () => {
      const { text, connected } = await open(
        await (await host.vite.createServer(config())).listen(),
      );
      await expect.poll(text).toBe(`Shape, 8 0 18 2 8 3, ${DEPENDENCY_OUTPUT}`);
      expect(project.read("node_modules/.vite/deps/tokens.js")).toContain("serializeToken");
      await connected;
      project.write({ "src/circle.adt": "message Circle { int radius = 2; }" });
      await expect.poll(text).toBe(`Shape, 8 0 18 2 16 3, ${DEPENDENCY_OUTPUT}`);
    });
  });

  testDevServer(host);
  testBuild(host);
});

test("Vite 5 is refused by name, also where it runs beside a newer one", async () => {
  // npm would stop at the peer range, which other package managers only warn of.
  const project = await installProject("vite", {
    packages: ["vite"],
    versions: ["vite@5.4.21"],
    flags: ["--legacy-peer-deps"],
  });
  const { peerDependencies } = JSON.parse(project.read("node_modules/@adtproto/vite/package.json"));
  const expectRefusal = async (found, ...args) => {
    const { status, stderr } = await project.run("node", [
      "node_modules/vite/bin/vite.js",
      ...args,
    ]);
    expect(stderr).toContain(
      `${found} is not supported: adtproto needs Vite ${peerDependencies.vite}`,
    );
    expect(status).toBe(1);
  };
  await expectRefusal("Vite 5.4.21", "build");
  await expectRefusal("Vite 5.4.21", "dev", "--host", "127.0.0.1");
  project.link(
    "node_modules/@adtproto/vite/node_modules/vite",
    join(CHECKOUT, "node_modules/vite"),
  );
  await expectRefusal("this version of Vite", "build");
});
