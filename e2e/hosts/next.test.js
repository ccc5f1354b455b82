import { basename, dirname } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { REQUIREMENTS } from "../../tools/dist/system.js";
import { ALL_HOSTS } from "./support/all-hosts.js";
import { openPage, runNext, serveNext } from "./support/next.js";
import { installProject } from "./support/projects.js";
import { restoreBeforeEach } from "./support/runtimes.js";

const OVERLAY = "nextjs-portal [data-nextjs-dialog]";
const PRERENDERED = ".next/server/app/index.html";
const DECLARATIONS = ["count.adt", "line.adt", "note.adt", "order.adt", "stock.proto"].map(
  (name) => `schemas/${name}.d.ts`,
);

const hasBrowser = REQUIREMENTS.browser.isMet();
const textOf = (html) => html.replace(/<script.*?<\/script>|<.*?>/gs, "");

/** Gives what it printed, and the text of the page. */
async function build(project, args = [], options = {}) {
  const { status, output } = await runNext(project, ["build", ...args], options);
  expect(status, output).toBe(0);
  return { output, text: textOf(project.read(PRERENDERED)) };
}

async function followsEdits(project, name) {
  const url = await serveNext(project, ["dev", "--turbopack"]);
  const { page, text, capture, elsewhere } = await openPage(url);
  const both = async () => `${await text("#server")} | ${await text("#client")}`;
  // Turbopack misses an edit made while a loader is running. An answer means that none is.
  const edit = async (files) => {
    await (await fetch(url)).text();
    project.write(files);
  };

  await expect.poll(both).toBe("Server: 8 3, stock as bigint | Client: 8 3, paid by Card");
  // Until the page is hydrated, a click does nothing.
  await page.waitForFunction(() => document.querySelector("#client").onclick !== null);
  await page.click("#client");
  await expect.poll(() => text("#client")).toContain("Client: 8 4");
  expect(DECLARATIONS.filter(project.exists)).toEqual(DECLARATIONS);
  await capture(`${name}-running`);

  // The alias is two imports away, and only the importer's own code can show its new type.
  await edit({ "schemas/count.adt": "alias Count = sint32;" });
  await expect.poll(both).toBe("Server: 8 6, stock as bigint | Client: 8 8, paid by Card");

  await edit({ "schemas/count.adt": "// How many.\nalias Count = unit32;\n" });
  await expect.poll(() => text(OVERLAY)).toContain("count.adt:2:15: error[unknown-type]");
  await capture(`${name}-error`);

  await edit({ "schemas/count.adt": 'import "./new/size.adt"; alias Count = Size;' });
  await expect.poll(() => text(OVERLAY)).toContain("count.adt:1:8: error[import-not-found]");
  await edit({ "schemas/new/size.adt": "alias Size = uint32;" });
  await expect.poll(() => text("#server")).toContain("Server: 8 3");
  await expect.poll(() => text(OVERLAY)).toBeUndefined();

  await edit({ "adtproto.json": '{ "int64": "string" }' });
  await expect.poll(() => project.peek("schemas/stock.proto.d.ts")).toContain("units: string");
  await expect.poll(() => text("#server")).toContain("stock as string");

  await edit({ "schemas/note.adt": "message Note { string title; }" });
  await expect.poll(() => project.peek("schemas/note.adt.d.ts")).toContain("title: string");
  expect(elsewhere).toEqual([]);
}

describe("Next.js 16", () => {
  let project;
  beforeAll(async () => {
    project = await installProject("next", { packages: ["next"] });
  });
  restoreBeforeEach(() => project);

  test.runIf(hasBrowser)("dev follows edits, errors and their mending under Turbopack", () =>
    followsEdits(project, "next-16"),
  );

  test("Turbopack builds from a warm cache, and `next start` writes nothing", async () => {
    project.write({ "adtproto.json": '{ "emit": "proto" }' });
    await build(project);
    expect(project.list(".next/cache/turbopack")).not.toEqual([]);

    for (const name of DECLARATIONS) project.remove(name);
    const { output } = await build(project);
    expect(output).toContain("Finished TypeScript");
    expect(DECLARATIONS.filter(project.exists)).toEqual(DECLARATIONS);
    expect(project.read(".next/adtproto/schemas/order.adt.proto")).toContain("message Order {");

    for (const name of DECLARATIONS) project.remove(name);
    const url = await serveNext(project, ["start"]);
    expect(textOf(await (await fetch(url)).text())).toContain("Server: 8 3, stock as bigint");
    expect(DECLARATIONS.filter(project.exists)).toEqual([]);
  });

  describe.each(["--turbopack", "--webpack"])("with %s", (bundler) => {
    test("a config's own loader is kept, and new options outdate the cache", async () => {
      project.remove("next.config.ts");
      project.write({
        "shout.cjs":
          'module.exports = (text) => "export default " + JSON.stringify(text.toUpperCase());',
        "app/word.txt": "kept",
        "app/page.tsx": `import { Stock } from "../schemas/stock.proto";
          import proto from "../schemas/note.adt?proto";
          import { Order } from "../schemas/order.adt";
          import word from "./word.txt";
          export default () => [
            word,
            /message \\w+/.exec(proto),
            typeof Stock.decode(Uint8Array.of(8, 5)).units,
            Order.typeName,
          ].join();`,
        "next.config.js": `const { withAdtproto } = require("@adtproto/next");
          const loader = require.resolve("./shout.cjs");
          const config = async () => ({
            typescript: { ignoreBuildErrors: true },
            turbopack: { rules: { "*.txt": { loaders: [loader], as: "*.js" } } },
            webpack(config) {
              config.module.rules.push({ test: /\\.txt$/, loader });
              return config;
            },
          });
          module.exports = withAdtproto(config, require("./options.json"));`,
      });
      // From outside the app, where paths and adtproto.json must still be the app's.
      const args = [basename(project.root), bundler];
      for (const int64 of ["number", "string"]) {
        project.write({ "options.json": JSON.stringify({ int64, schemas: "schemas/*.adt" }) });
        const { text } = await build(project, args, { cwd: dirname(project.root) });
        expect(text).toBe(`KEPT,message Note,${int64},Order`);
      }
      expect(project.exists("schemas/line.adt.d.ts")).toBe(true);
    });
  });
});

describe("Next.js 15.5.0, the lowest, with the all-in-one", () => {
  let project;
  beforeAll(async () => {
    project = await installProject("next", { versions: ["next@15.5.0"] });
  });
  restoreBeforeEach(() => project);

  if (ALL_HOSTS)
    test.runIf(hasBrowser)("dev follows edits, errors and their mending under Turbopack", () =>
      followsEdits(project, "next-15"),
    );

  test("webpack builds, with types and `emit`", async () => {
    project.write({ "adtproto.json": '{ "emit": "proto", "outDir": "out" }' });
    const { text } = await build(project);
    expect(text).toBe("Server: 8 3, stock as bigintClient: 8 3, paid by Card");
    expect(project.read("out/schemas/order.adt.proto")).toContain("message Order {");
  });
});

test("an older Next.js is refused by name", async () => {
  const project = await installProject("next", {
    packages: ["next"],
    versions: ["next@14.2.33"],
    flags: ["--legacy-peer-deps", "--omit=optional"],
  });
  project.remove("next.config.ts");
  project.write({
    "next.config.mjs": `import { withAdtproto } from "@adtproto/next";
      export default withAdtproto({});`,
  });
  const { status, output } = await runNext(project, ["build"]);
  expect(output).toContain("Next.js 14.2.33 is not supported: adtproto needs Next.js >=15.5.0 <17");
  expect(status).toBe(1);
  expect(DECLARATIONS.filter(project.exists)).toEqual([]);
});
