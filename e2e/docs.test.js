import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import adtproto from "@adtproto/esbuild";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(CHECKOUT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(CHECKOUT, "packages")).map((name) => `packages/${name}/README.md`),
];
const read = (page) => readFileSync(join(CHECKOUT, page), "utf8");
const blocks = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
      ([, code]) => code,
    ),
  );

/** A schema's block starts with its file's name. */
const SCHEMAS = Object.fromEntries(
  blocks("proto")
    .filter((code) => code.startsWith("// "))
    .map((code) => [/\S+\.(adt|proto)/.exec(code)[0], code.replace(/.*\n/, "")]),
);

test("the schemas compile without a warning, to the .proto that is shown", async () => {
  const folder = createFolder(SCHEMAS);
  expect((await succeed("node", [CLI, "build"], { cwd: folder.root })).stderr).toBe("");
  expect(folder.read("query.adt.proto")).toContain(
    blocks("proto").find((code) => !code.startsWith("// ")),
  );
});

test.each(blocks("ts").map((code) => [/console\.log.*\/\/ (.*)/.exec(code)[1], code]))(
  "an example prints %j",
  async (expected, code) => {
    const folder = createFolder({ ...SCHEMAS, "main.ts": code });
    await build({
      absWorkingDir: folder.root,
      entryPoints: ["main.ts"],
      outfile: "main.js",
      bundle: true,
      plugins: [adtproto()],
    });
    expect((await succeed("node", [folder.path("main.js")])).stdout).toBe(`${expected}\n`);
  },
);

test("the examples of the libraries run", async () => {
  const scripts = blocks("js").filter((code) => /"@adtproto\/(compiler|project|watch)"/.test(code));
  expect(scripts).toHaveLength(4);
  for (const script of scripts) {
    const folder = createFolder({ "x.adt": "message X {}", "script.mjs": script });
    for (const name of ["compiler", "project", "watch"])
      folder.link(`node_modules/@adtproto/${name}`, join(CHECKOUT, "packages", name));
    const { stdout, stderr } = await succeed("node", ["script.mjs"], { cwd: folder.root });
    expect([stdout + folder.peek("x.adt.proto"), stderr]).toEqual([
      expect.stringContaining('syntax = "proto2";'),
      "",
    ]);
  }
});

test("every link leads to a file, and to a heading in it", () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]+)#?([^)]*)\)/g)].map(([, path, anchor]) => [
      join(dirname(page), path),
      anchor,
    ]),
  );
  const anchorsOf = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) => title.toLowerCase().replaceAll(" ", "-"));
  expect(links.length).toBeGreaterThan(10);
  expect(
    links.filter(
      ([path, anchor]) =>
        !existsSync(join(CHECKOUT, path)) || (anchor && !anchorsOf(path).includes(anchor)),
    ),
  ).toEqual([]);
});
