import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { startEditor } from "#testing/editor.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { findCommand } from "../editors/vscode/src/find-command.ts";
import { REQUIREMENTS } from "../tools/dist/system.js";

const readJson = (path) => JSON.parse(readFileSync(join(CHECKOUT, path), "utf8"));
const ROOT = readJson("package.json");
const PACKAGES = readdirSync(join(CHECKOUT, "packages"));
const MANIFESTS = PACKAGES.map((name) => readJson(`packages/${name}/package.json`));
const pinned = (name) => `${name}@${ROOT.devDependencies[name]}`;

const APP = {
  "package.json": '{ "name": "app", "private": true }',
  "query.adt": 'import "./value.adt"; data Term { branch Literal = Value; branch Not = Term; }',
  "value.adt": "message Value { int number; }",
  "main.js":
    'import { Term } from "./query.adt"; console.log(Term.encode({ type: "Literal", value: { number: 5 } }).join(" "));',
  "typed.ts": `import { Term } from "./query.adt"; import proto from "./query.adt?proto";
    export const term: Term = Term.decode(new TextEncoder().encode(proto));
    // @ts-expect-error: this fails unless the runtime's types were found.
    Term.encode({ type: "Literal", value: 5 });`,
  "tsconfig.json":
    '{ "compilerOptions": { "strict": true, "noEmit": true, "module": "preserve", "types": [] }, "files": ["typed.ts"] }',
};

/** A CommonJS config for each bundler, and the command that leaves dist/main.js. */
const SET_UPS = {
  vite: {
    file: "vite.config.cjs",
    code: 'module.exports = { plugins: [adtproto()], build: { lib: { entry: "main.js", formats: ["cjs"], fileName: "main" } } };',
    command: ["npx", "vite", "build"],
  },
  rollup: {
    file: "rollup.config.cjs",
    code: 'module.exports = { input: "main.js", output: { dir: "dist", format: "cjs" }, plugins: [adtproto()] };',
    command: ["npx", "rollup", "--config", "--failAfterWarnings"],
  },
  webpack: {
    file: "build.cjs",
    code: 'require("webpack")({ mode: "production", entry: "./main.js", plugins: [adtproto()] }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? stats.toString(); });',
    command: ["node", "build.cjs"],
  },
  esbuild: {
    file: "esbuild.cjs",
    code: 'require("esbuild").build({ entryPoints: ["main.js"], bundle: true, outdir: "dist", plugins: [adtproto()] });',
    command: ["node", "esbuild.cjs"],
  },
};

const install = (folder, ...specs) =>
  succeed("npm", ["install", "--prefer-offline", "--no-audit", ...specs], { cwd: folder.root });
const npx = (folder, ...args) => succeed("npx", ["--no", "--", ...args], { cwd: folder.root });

async function expectToBundle(folder, bundler, specifier) {
  const {
    file,
    code,
    command: [command, ...args],
  } = SET_UPS[bundler];
  folder.write({ [file]: `const adtproto = require("${specifier}");\n${code}` });
  await (command === "npx" ? npx(folder, ...args) : succeed(command, args, { cwd: folder.root }));
  expect((await succeed("node", [folder.path("dist/main.js")])).stdout).toBe("8 0 18 2 8 5\n");
  folder.remove("dist");
}

const expectToTypeCheck = (folder) =>
  succeed("node", [join(CHECKOUT, "node_modules/typescript/bin/tsc")], { cwd: folder.root });

async function expectToConvert(folder) {
  const call = (command, input) =>
    succeed("npx", ["--no", "--", "adtproto", command, "query.adt", "Term"], {
      cwd: folder.root,
      input,
    });
  const json = { type: "LITERAL", literal: { number: 5 } };
  const { bytes } = await call("encode", JSON.stringify(json));
  expect(bytes.join(" ")).toBe("8 0 18 2 8 5");
  expect(JSON.parse((await call("decode", bytes)).stdout)).toEqual(json);
}

async function expectToServe(folder) {
  const editor = await startEditor(folder, findCommand(folder.root));
  await editor.open("query.adt");
  expect((await editor.askAt("definition", "query.adt", "|Value;")).uri).toBe(
    editor.uri("value.adt"),
  );
  expect(await editor.quit()).toBe(0);
}

async function expectToPassLinters(tarball) {
  await npx({ root: CHECKOUT }, "publint", "run", "--strict", tarball);
  // The packages are ESM, which the Node versions that they need can also `require`.
  await npx({ root: CHECKOUT }, "attw", "--profile", "esm-only", "--no-definitely-typed", tarball);
}

describe("the packed packages", { timeout: 300_000 }, () => {
  const packed = createFolder({}, { runtime: false });
  const tarball = (name) => packed.path(`adtproto-${name}-${ROOT.version}.tgz`);
  const core = ["compiler", "project", "runtime", "watch"].map(tarball);

  beforeAll(() =>
    succeed(
      "npm",
      ["pack", "--pack-destination", packed.root, ...PACKAGES.map((name) => `./packages/${name}`)],
      { cwd: CHECKOUT },
    ),
  );

  test.each(Object.keys(SET_UPS))(
    "@adtproto/%s installs with its own bundler alone, and bundles",
    async (bundler) => {
      const folder = createFolder(APP, { runtime: false });
      await install(folder, ...core, tarball(bundler), pinned(bundler));
      expect(Object.keys(readJson(`packages/${bundler}/package.json`).peerDependencies)).toEqual([
        bundler,
      ]);
      expect(Object.keys(SET_UPS).filter((name) => folder.exists(`node_modules/${name}`))).toEqual([
        bundler,
      ]);
      // It is an optional peer, so all but reflection has to work without it.
      expect(folder.exists("node_modules/@bufbuild")).toBe(false);
      await expectToBundle(folder, bundler, `@adtproto/${bundler}`);
      await expectToTypeCheck(folder);
    },
  );

  test("@adtproto/cli writes modules that Node runs, and converts", async () => {
    const folder = createFolder(
      {
        ...APP,
        "package.json": '{ "type": "module" }',
        "main.js": APP["main.js"].replace(".adt", ".adt.js"),
      },
      { runtime: false },
    );
    await install(folder, ...core, tarball("language-server"), tarball("cli"));
    expect(await npx(folder, "adtproto", "build")).toMatchObject({
      stdout: "2 schemas: 10 files written\n",
      stderr: "",
    });
    expect((await succeed("node", [folder.path("main.js")])).stdout).toBe("8 0 18 2 8 5\n");
    await expectToConvert(folder);
    await expectToServe(folder);
  });

  test.each(PACKAGES)("@adtproto/%s passes publint and attw, and has a README", async (name) => {
    await expectToPassLinters(tarball(name));
    expect((await succeed("tar", ["-xOzf", tarball(name), "package/README.md"])).stdout).toContain(
      `# @adtproto/${name}`,
    );
  });
});

test("the all-in-one depends on all that the packages do, and they share one version", () => {
  const needed = Object.assign({}, ...MANIFESTS.map(({ dependencies }) => dependencies));
  // Its generated code imports adtproto/runtime. A second copy would be a second DecodeError.
  const { "@adtproto/runtime": _, ...rest } = needed;
  expect(ROOT.dependencies).toEqual(rest);
  expect(ROOT.bundleDependencies).toEqual(
    Object.keys(rest)
      .filter((name) => name.startsWith("@adtproto/"))
      .sort(),
  );
  expect(new Set(MANIFESTS.map(({ version }) => version))).toEqual(new Set([ROOT.version]));
});

test.runIf(REQUIREMENTS.git.isMet())(
  "a git URL installs the all-in-one",
  { timeout: 600_000 },
  async () => {
    // A repository of the files as they are now, committed or not.
    const repository = createFolder({}, { runtime: false });
    const git = (cwd, ...args) =>
      succeed(
        "git",
        [
          "-c",
          "user.name=test",
          "-c",
          "user.email=test@example.invalid",
          "-c",
          "commit.gpgsign=false",
          ...args,
        ],
        { cwd },
      );
    const isSource = (path) =>
      !/\/(\.git|\.nx|dist|node_modules)$/.test(path.slice(CHECKOUT.length - 1));
    cpSync(CHECKOUT, repository.root, { recursive: true, filter: isSource });
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]])
      await git(repository.root, ...args);

    const folder = createFolder(APP, { runtime: false });
    await install(folder, `git+file://${repository.root}`, ...Object.keys(SET_UPS).map(pinned));
    for (const bundler of Object.keys(SET_UPS))
      await expectToBundle(folder, bundler, `adtproto/${bundler}`);
    expect(folder.read("query.adt.d.ts")).toContain('from "adtproto/runtime"');
    await expectToTypeCheck(folder);
    expect((await npx(folder, "adtproto", "check")).stdout).toBe("2 schemas: no errors\n");
    await expectToConvert(folder);
    await expectToServe(folder);

    const subpaths = Object.keys(ROOT.exports).map(
      (subpath) => `require("adtproto${subpath.slice(1)}");`,
    );
    await succeed("node", ["-e", subpaths.join("")], { cwd: folder.root });
    cpSync(folder.path("node_modules/adtproto"), folder.path("package"), { recursive: true });
    await succeed("tar", ["-czf", "adtproto.tgz", "package"], { cwd: folder.root });
    await expectToPassLinters(folder.path("adtproto.tgz"));
  },
);
