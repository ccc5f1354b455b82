// What needs no real Next.js. e2e/hosts/next.test.js has the rest.

import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";

const BUILD = "phase-production-build";

/** A workspace with an app in `web`, whose config exports `expression`. */
function createApp(expression, { version = "16.0.0", files = {} } = {}) {
  const folder = createFolder({
    "node_modules/next/package.json": JSON.stringify({ version }),
    "web/app/note.adt": "message Note { string text; }",
    "web/next.config.mjs": `import { withAdtproto } from "@adtproto/next";
      export default ${expression};`,
    ...files,
  });
  folder.link("node_modules/@adtproto/next", join(CHECKOUT, "packages/next"));
  return folder;
}

/** Loads the config as Next.js does, from the top of the workspace, and then runs `more`. */
async function load(folder, phase, more = "console.log(JSON.stringify(config))") {
  const script = `const { default: exported } = await import("./web/next.config.mjs");
    const config = await exported("${phase}", { defaultConfig: { distDir: ".next" } });
    ${more}`;
  const result = await run("node", ["--input-type=module", "-e", script], { cwd: folder.root });
  return { ...result, value: result.status === 0 ? JSON.parse(result.stdout) : undefined };
}

test.each([
  ["a promise", 'Promise.resolve({ basePath: "/shop" })', "/shop"],
  [
    "a function",
    "(phase, all) => ({ basePath: phase + all.defaultConfig.distDir })",
    `${BUILD}.next`,
  ],
])("takes the config as %s", async (_, config, basePath) => {
  const folder = createApp(`withAdtproto(${config})`);
  expect((await load(folder, BUILD)).value).toMatchObject({ basePath });
  expect(folder.exists("web/app/note.adt.d.ts")).toBe(true);
});

test("`next start` gets the config as it is, without loading the compiler", async () => {
  const hooks = `export function resolve(specifier, context, next) {
    if (specifier === "@adtproto/plugin") throw new Error("the compiler was loaded");
    return next(specifier, context);
  }`;
  const folder = createApp("").write({
    "web/hooks.mjs": hooks,
    "web/next.config.mjs": `import { register } from "node:module";
      register("./hooks.mjs", import.meta.url);
      export default (await import("@adtproto/next")).withAdtproto({ basePath: "/shop" });`,
  });
  expect((await load(folder, "phase-production-server")).value).toEqual({ basePath: "/shop" });
  expect((await load(folder, BUILD)).stderr).toContain("the compiler was loaded");
});

test.each([
  ["withAdtproto({})", "15.4.7", "Next.js 15.4.7 is not supported"],
  ["withAdtproto({})", "17.0.0-canary.1", "Next.js 17.0.0-canary.1 is not supported"],
  ['withAdtproto({}, { int46: "string" })', undefined, "unknown option int46"],
  ["withAdtproto(() => {})", undefined, "takes a Next.js config, and got undefined"],
  ["({ ...withAdtproto({}) })", undefined, "Put it outermost"],
])("refuses %s (%s)", async (expression, version, message) => {
  const folder = createApp(expression, { version });
  expect((await load(folder, BUILD)).stderr).toContain(message);
  expect(folder.exists("web/app/note.adt.d.ts")).toBe(false);
});

test("gives way to the app's own Turbopack rules for schemas", async () => {
  const rules = { "*.proto": ["other"], "*.adt": { condition: "foreign", loaders: ["other"] } };
  const { value } = await load(
    createApp(`withAdtproto({ turbopack: { rules: ${JSON.stringify(rules)} } })`),
    BUILD,
  );
  expect(value.turbopack.rules).toEqual({
    ...rules,
    "*.{adt,ADT}": expect.objectContaining({ condition: { not: { any: ["foreign"] } } }),
  });
});

test("tells Turbopack of all inputs within the workspace, and of none above it", async () => {
  const folder = createApp("withAdtproto({}, { include: '../shared', outDir: undefined })", {
    files: { "web/app/order.adt": 'import "absent.adt";' },
  });
  const { value } = await load(
    folder,
    BUILD,
    `const [{ loader, options }] = config.turbopack.rules["*.{adt,ADT}"].loaders;
    const paths = [];
    (await import(loader)).default.call({
      resourcePath: ${JSON.stringify(folder.path("web/app/order.adt"))},
      resourceQuery: "",
      getOptions: () => options,
      addDependency: (path) => paths.push(path),
      callback: () => console.log(JSON.stringify(paths)),
    });`,
  );
  expect(value).toContain(folder.path("shared/absent.adt"));
  expect(value).toContain(folder.path("adtproto.json"));
  expect(value.filter((path) => !path.startsWith(folder.root))).toEqual([]);
});

test("emits before the app's own step after compiling", async () => {
  const folder = createApp(`withAdtproto(
    { compiler: { async runAfterProductionCompile({ distDir }) {
      const { readdirSync } = await import("node:fs");
      console.log(JSON.stringify(readdirSync(distDir + "/adtproto/app")));
    } } },
    { emit: "proto" },
  )`);
  const build = JSON.stringify({ distDir: folder.path("web/.next") });
  const after = `await config.compiler.runAfterProductionCompile(${build})`;
  expect((await load(folder, BUILD, after)).value).toEqual(["note.adt.proto"]);
});
