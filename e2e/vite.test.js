import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import adtproto from "@adtproto/vite";
import * as vite from "vite";
import { expect, onTestFinished, test } from "vitest";
import { succeed, userEnvironment } from "#testing/commands.js";
import { createEvents } from "#testing/events.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { APP, DEPENDENCY_OUTPUT } from "./support/installed-schemas.js";
import { testBuild } from "./support/vite-build-suite.js";
import { testDevServer } from "./support/vite-dev-suite.js";

testDevServer({ vite, adtproto });
testBuild({ vite, adtproto });

function vitestProject(files) {
  const config = 'import adtproto from "@adtproto/vite"; export default { plugins: [adtproto()] };';
  const folder = createFolder({ "vitest.config.mjs": config, ...files });
  for (const name of ["@adtproto/vite", "vitest"])
    folder.link(`node_modules/${name}`, join(CHECKOUT, "node_modules", name));
  return folder;
}

test("Vitest runs a test that imports schemas", async () => {
  const folder = vitestProject({
    ...APP,
    "app.test.js": `import { expect, test } from "vitest"; import { render } from "./entry.js";
      test("renders", () => expect(render()).toBe("1 ${DEPENDENCY_OUTPUT}"));`,
  });
  const { stdout } = await succeed("node", ["node_modules/vitest/vitest.mjs", "run"], {
    cwd: folder.root,
  });
  expect(stdout).toMatch(/Tests +1 passed/);
});

test("Vitest's watch mode runs a test again when a schema's import changes", async () => {
  const folder = vitestProject({
    "top.adt": 'import "./id.adt"; message Top { Id id; }',
    "id.adt": "alias Id = int32;",
    "app.test.js": `import { test } from "vitest"; import { Top } from "./top.adt";
      test("decodes", () => console.log("the id is a " + typeof Top.decode(Uint8Array.of(8, 1)).id));`,
  });
  const child = spawn("node", ["node_modules/vitest/vitest.mjs", "watch", "--reporter=default"], {
    cwd: folder.root,
    env: userEnvironment(),
  });
  onTestFinished(() => child.kill());
  const lines = createEvents();
  createInterface({ input: child.stdout }).on("line", lines.push);
  await lines.next((line) => line === "the id is a number");
  await lines.next((line) => line.includes("Waiting for file changes"));
  folder.saveByRename("id.adt", "alias Id = int64;");
  expect(await lines.next((line) => line.startsWith("the id is"))).toBe("the id is a bigint");
});

test.each([
  [
    "the dev server",
    "createServer",
    { server: { middlewareMode: true, ws: false, watch: { usePolling: true } } },
  ],
  [
    "a watched build",
    "build",
    { build: { ssr: "entry.js", watch: { chokidar: { usePolling: true, interval: 20 } } } },
  ],
])("declarations follow on a mount without events, if %s polls", async (_, start, config) => {
  const folder = createFolder({ "entry.js": "export const a = 1;", "first.adt": "message M {}" });
  const script = `import adtproto from "@adtproto/vite"; import { ${start} } from "vite";
    await ${start}({ ...${JSON.stringify(config)}, plugins: [adtproto()] }); process.stdin.resume();`;
  folder.install("vite", "@adtproto/vite").write({ "start.mjs": script });
  const faultyWatch = join(CHECKOUT, "packages/watch/test/faulty-watch.js");
  const child = spawn("node", ["--import", faultyWatch, "start.mjs"], {
    cwd: folder.root,
    env: { ...userEnvironment(), FAULTY_WATCH: "silent" },
  });
  onTestFinished(() => child.kill());
  // The scans at the start may find the first two.
  for (const name of ["first", "second", "third", "fourth"]) {
    folder.write({ [`${name}.adt`]: "message M {}" });
    await expect.poll(() => folder.exists(`${name}.adt.d.ts`)).toBe(true);
  }
});
