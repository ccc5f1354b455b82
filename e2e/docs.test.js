import { join } from "node:path";
import adtproto from "adtproto/esbuild";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { CLI, run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { REQUIREMENTS } from "../tools/dist/system.js";
import { fileNameOf, PAGES, RECIPE, readPage } from "./support/manual.js";

const blocks = (language, pages = PAGES) =>
  pages.flatMap((page) =>
    [
      ...readPage(page)
        .replace(RECIPE, "")
        .matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms")),
    ].map(([, code]) => code),
  );

/** A named block is a file for other blocks to import, except `main.ts`, which is a program. */
const nameOf = (code) => (fileNameOf(code) === "main.ts" ? undefined : fileNameOf(code));
const filesIn = (language) =>
  Object.fromEntries(
    blocks(language)
      .filter(nameOf)
      .map((code) => [nameOf(code), code.replace(/.*\n/, "")]),
  );
const programsIn = (pages) => blocks("ts", pages).filter((code) => !nameOf(code));

const SCHEMAS = filesIn("proto");
const GRPC_LIBRARIES = [
  "@grpc/grpc-js",
  "@grpc-web/middleware",
  "nice-grpc",
  "nice-grpc-server-reflection",
  "nice-grpc-web",
];

/** It has only the all-in-one, so an import of a scoped name fails. */
function createProject(files) {
  const folder = createFolder(
    { ...SCHEMAS, ...filesIn("ts"), ...files, "package.json": '{ "type": "module" }' },
    { runtime: false },
  );
  folder.link("node_modules/adtproto", CHECKOUT);
  return folder.install(...GRPC_LIBRARIES);
}

test("the schemas compile without a warning, to the .proto that is shown", async () => {
  const folder = createProject();
  expect((await succeed("node", [CLI, "build"], { cwd: folder.root })).stderr).toBe("");
  expect(folder.read("query.adt.proto")).toContain(blocks("proto").find((code) => !nameOf(code)));
});

describe.each(PAGES.filter((page) => programsIn([page]).length > 0))("in %s", (page) => {
  // The comment after each `console.log` is what it prints.
  const examples = programsIn([page]).map((code) => [
    [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => line),
    code,
  ]);

  test.for(examples)("an example prints %j", async ([expected, code], { skip }) => {
    const folder = createProject({ "main.ts": code });
    if (code.includes(".pem")) {
      skip(!REQUIREMENTS.certificates.isMet());
      const script = blocks("sh", [page]).find((each) => each.includes("openssl"));
      await succeed("sh", ["-ec", script], { cwd: folder.root });
    }
    await build({
      absWorkingDir: folder.root,
      entryPoints: ["main.ts"],
      outfile: "main.js",
      bundle: true,
      format: "esm",
      external: ["node:*", ...GRPC_LIBRARIES],
      plugins: [adtproto()],
    });
    // As under `npm run`, the installed commands are on the PATH.
    const env = { PATH: `${join(CHECKOUT, "node_modules/.bin")}:${process.env.PATH}` };
    const { stdout, stderr } = await succeed("node", ["main.js"], { cwd: folder.root, env });
    expect([stdout, stderr]).toEqual([`${expected.join("\n")}\n`, ""]);
  });
});

test("the TypeScript passes tsc --strict", async () => {
  const programs = programsIn(PAGES).map((code, index) => [`example${index}.ts`, code]);
  const compilerOptions = { ...STRICT_OPTIONS, types: ["node"], skipLibCheck: true };
  const folder = createProject({
    ...Object.fromEntries(programs),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  }).install("@types/node");
  await succeed("node", [CLI, "build", "--emit", "dts", "."], { cwd: folder.root });
  expect((await run("node", [TSC, "--pretty", "false"], { cwd: folder.root })).stdout).toBe("");
});

test("the examples of the libraries run", async () => {
  const scripts = blocks("js").filter((code) =>
    /"@?adtproto\/(compiler|project|watch)"/.test(code),
  );
  expect(scripts).toHaveLength(4);
  for (const script of scripts) {
    const folder = createFolder({ "x.adt": "message X {}", "script.mjs": script });
    folder.link("node_modules/adtproto", CHECKOUT);
    for (const name of ["compiler", "project", "watch"])
      folder.link(`node_modules/@adtproto/${name}`, join(CHECKOUT, "packages", name));
    const { stdout, stderr } = await succeed("node", ["script.mjs"], { cwd: folder.root });
    expect([stdout + folder.peek("x.adt.proto"), stderr]).toEqual([
      expect.stringContaining('syntax = "proto2";'),
      "",
    ]);
  }
});

test("only installing.md shows users the scoped names", () => {
  const forUsers = PAGES.filter((page) => !/^packages\/|architecture|development/.test(page));
  expect(forUsers.filter((page) => readPage(page).includes("@adtproto/"))).toEqual([
    "docs/installing.md",
  ]);
});
