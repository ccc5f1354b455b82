import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createInterface } from "node:readline";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, run, succeed, userEnvironment } from "#testing/commands.js";
import { createEvents } from "#testing/events.js";
import { createFolder } from "#testing/folders.js";

const FILES = {
  "a.adt": 'import "./sub/b.adt";\nmessage A { B b; }',
  "sub/b.adt": "message B { int64 n; }",
};
const adtproto = (folder, ...args) => run("node", [CLI, ...args], { cwd: folder.root });
const generated = (folder) => folder.list().filter((name) => /\.adt\./.test(name));

describe("adtproto FILE", () => {
  test("quietly writes the .proto and the checker beside the schema", async () => {
    const folder = createFolder(FILES, { runtime: false });
    expect(await adtproto(folder, "sub/b.adt")).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect(generated(folder)).toEqual(["sub/b.adt.cc", "sub/b.adt.h", "sub/b.adt.proto"]);
  });

  test("alone may replace the original tool's two unmarked files, and no third", async () => {
    const folder = createFolder({
      "x.adt": "message X {}",
      "x.adt.proto": "old",
      "x.adt.cc": "old",
    });
    expect(await adtproto(folder, "build")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("x.adt.proto: error[foreign-file]"),
    });
    expect((await adtproto(folder, "x.adt")).status).toBe(0);
    expect(folder.read("x.adt.proto")).toContain("message X");
    folder.write({ "x.adt.h": "mine" });
    expect(await adtproto(folder, "x.adt")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("x.adt.h: error[foreign-file]"),
    });
  });

  test("points to build for a .proto", async () => {
    expect(await adtproto(createFolder({ "x.proto": "" }), "x.proto")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("run adtproto build"),
    });
  });

  test("names a file elsewhere from its own folder", async () => {
    const folder = createFolder(FILES);
    await adtproto(createFolder(), folder.path("a.adt"));
    expect(folder.read("a.adt.proto")).toContain('import "sub/b.adt.proto";');
  });
});

describe("build", () => {
  test("writes every artifact, of imports too, and nothing the second time", async () => {
    const folder = createFolder(FILES);
    expect(await adtproto(folder, "build", "a.adt")).toMatchObject({
      status: 0,
      stdout: "2 schemas: 10 files written\n",
      stderr: "",
    });
    expect(generated(folder)).toEqual(
      ["a", "sub/b"].flatMap((base) =>
        ["cc", "d.ts", "d.ts.map", "h", "js", "proto"].map((kind) => `${base}.adt.${kind}`),
      ),
    );
    const { ino, mtimeMs } = statSync(folder.path("a.adt.js"));
    expect((await adtproto(folder, "build")).stdout).toBe("2 schemas: up to date\n");
    expect(statSync(folder.path("a.adt.js"))).toMatchObject({ ino, mtimeMs });
  });

  test("gives the same text wherever the project lies", async () => {
    const folders = [createFolder(FILES), createFolder(FILES)];
    for (const folder of folders) await adtproto(folder, "build");
    expect(folders[0].snapshot()).toEqual(folders[1].snapshot());
  });

  test("takes each option as a flag, and mirrors paths from the include root", async () => {
    const folder = createFolder({
      "package.json": '{ "type": "module" }',
      "src/a.adt": 'import "sub/b.adt"; message A { B b; }',
      "lib/sub/b.adt": FILES["sub/b.adt"],
    });
    await adtproto(
      folder,
      "build",
      "src/*.adt",
      "-I",
      "lib",
      "-o",
      "out",
      "--emit",
      "js,dts",
      "--int64",
      "string",
      "--declarations",
      "nodenext",
    );
    expect(generated(folder)).toEqual([
      "out/src/a.adt.js",
      "out/src/a.d.adt.ts",
      "out/src/a.d.adt.ts.map",
      "out/sub/b.adt.js",
      "out/sub/b.d.adt.ts",
      "out/sub/b.d.adt.ts.map",
    ]);
    const script =
      'import("./out/src/a.adt.js").then(({ A }) => console.log(A.encode({ b: { n: "3" } }).join()))';
    expect((await succeed("node", ["-e", script], { cwd: folder.root })).stdout).toBe("10,2,8,3\n");
  });

  test("takes paths in another project by that project's options, as files or as globs", async () => {
    const folder = createFolder({
      "here/x.adt": "",
      "there/adtproto.json": '{ "emit": "proto", "outDir": "out" }',
      "there/a.adt": "",
    });
    for (const [cwd, path] of [
      ["here", "../there/*.adt"],
      ["here", "../there/a.adt"],
      ["", "there"],
    ]) {
      await succeed("node", [CLI, "build", path], { cwd: folder.path(cwd) });
      expect(generated(folder)).toEqual(["there/out/a.adt.proto"]);
      folder.remove("there/out");
    }
  });

  test("--check writes nothing, and fails for what is stale", async () => {
    const folder = createFolder(FILES);
    await adtproto(folder, "build");
    expect((await adtproto(folder, "build", "--check")).status).toBe(0);
    folder.write({ "sub/b.adt": "message B { int64 n = 2; }" });
    const before = folder.snapshot();
    const { status, stderr } = await adtproto(folder, "build", "--check");
    expect([status, stderr.match(/^\S+(?=: error\[stale-output)/gm)]).toEqual([
      1,
      ["sub/b.adt.js", "sub/b.adt.d.ts", "sub/b.adt.proto"],
    ]);
    expect(folder.snapshot()).toEqual(before);
  });

  test("with one faulty schema, reports it once and changes no file", async () => {
    const folder = createFolder({ ...FILES, "good.adt": "message Good {}" });
    await adtproto(folder, "build");
    folder.write({
      "good.adt": "message Better {}",
      "sub/b.adt": "message B {}\ndata Term {\n  branch Not = Trem;\n}",
    });
    const before = folder.snapshot();
    const { status, stderr } = await adtproto(folder, "build");
    expect(status).toBe(1);
    expect(stderr).toBe(`sub/b.adt:3:16: error[unknown-type]: unknown type Trem; did you mean Term?
  1 | message B {}
  2 | data Term {
> 3 |   branch Not = Trem;
    |                ^^^^
  4 | }
  help: Name a type that is in scope here, declare this one, or import its file.

1 error
`);
    expect(folder.snapshot()).toEqual(before);
  });

  test("warns once where the runtime is not installed", async () => {
    const { status, stderr } = await adtproto(createFolder(FILES, { runtime: false }), "build");
    expect([status, stderr.match(/Install @adtproto\/runtime/g).length]).toEqual([0, 1]);
  });
});

describe("check", () => {
  test("writes nothing, and passes with warnings", async () => {
    const folder = createFolder({ "x.adt": "message X { check {} }" });
    expect(await adtproto(folder, "check")).toMatchObject({
      status: 0,
      stdout: "1 schema: no errors, 1 warning\n",
    });
    expect(generated(folder)).toEqual([]);
  });

  test("--format json gives the place and the fix", async () => {
    const folder = createFolder({ "x.adt": "message X {\n  strnig s;\n}" });
    const { status, stdout } = await adtproto(folder, "check", "--format", "json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      {
        code: "unknown-type",
        severity: "error",
        message: "unknown type strnig; did you mean string?",
        help: expect.any(String),
        file: folder.path("x.adt"),
        line: 2,
        column: 3,
        endLine: 2,
        endColumn: 9,
        replacement: "string",
      },
    ]);
    folder.write({ "adtproto.json": "[]" });
    expect(JSON.parse((await adtproto(folder, "check", "--format", "json")).stdout)).toMatchObject([
      { code: "invalid-config" },
    ]);
  });
});

test.each([
  [[], "Usage: adtproto"],
  [["biuld"], "Did you mean build?"],
  [["build", "--emti", "js"], "Did you mean --emit?"],
  [["build", "--emit", "prot"], "did you mean proto?"],
  [["build", "--int64", "long"], 'int64 takes "bigint", "number", "string", not "long"'],
  [["-I", "sub", "build", "a.adt"], "unknown option '-I'"],
  [["check", "--format", "xml"], "Allowed choices are text, json"],
  [["check", "nope.adt"], "nope.adt: error[no-schemas]: no such file or folder"],
  [["watch", "nope"], "no such file or folder"],
  [["watch", "--poll-interval", "0"], "a whole number of milliseconds"],
  [["watch", "--poll-interval", "1s"], "a whole number of milliseconds"],
  [["nope.adt"], "no such file or folder"],
  [["build", "*.schema"], "no schema is here"],
])("%j is a wrong call", async (args, text) => {
  const { status, stderr } = await adtproto(createFolder(FILES), ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(text)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("--help and --version", async () => {
  const folder = createFolder();
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect(await adtproto(folder, "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await adtproto(folder, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/FILE\.adt.*build.*check.*watch/s),
  });
  expect((await adtproto(folder, "build", "--help")).stdout).toContain("--int64 <form>");
});

test.each(["SIGINT", "SIGTERM"])(
  "watch prints a line for each build, and exits cleanly on %s",
  async (signal) => {
    const folder = createFolder({ ...FILES, "adtproto.json": "{" });
    const child = spawn("node", [CLI, "watch"], { cwd: folder.root, env: userEnvironment() });
    onTestFinished(() => child.kill("SIGKILL"));
    const [lines, errors] = [child.stdout, child.stderr].map((input) => {
      const events = createEvents();
      createInterface({ input }).on("line", events.push);
      return events;
    });
    const nextLine = async () =>
      (await lines.next()).replace(/^\d\d:\d\d:\d\d (.*) \(\d+ ms\)$/, "$1");

    expect(await nextLine()).toBe("nothing built: 1 error, last good output kept");
    folder.saveByRename("adtproto.json", "{}");
    expect(await nextLine()).toBe("2 schemas: 10 files written");
    folder.saveByRename("a.adt", "message A { Nope n; }");
    expect(await nextLine()).toBe("a.adt: 1 error, last good output kept");
    await errors.next((line) => line.startsWith("a.adt:1:13: error[unknown-type]"));
    folder.remove("sub/b.adt");
    expect(await nextLine()).toBe("sub/b.adt: 5 files removed, 1 other schema still failing");

    child.kill(signal);
    expect(await once(child, "exit")).toEqual([0, null]);
  },
);

test("watch ends quietly when nobody reads its output", async () => {
  const child = spawn("node", [CLI, "watch"], {
    cwd: createFolder(FILES).root,
    env: userEnvironment(),
  });
  onTestFinished(() => child.kill("SIGKILL"));
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("--no-out-dir writes beside the schemas, whatever adtproto.json says", async () => {
  const folder = createFolder({ ...FILES, "adtproto.json": '{ "outDir": "out" }' });
  await adtproto(folder, "build", "--emit", "dts", "--no-out-dir");
  expect(generated(folder)).toEqual([
    "a.adt.d.ts",
    "a.adt.d.ts.map",
    "sub/b.adt.d.ts",
    "sub/b.adt.d.ts.map",
  ]);
});

test("a module that Node would read as CommonJS is a warning", async () => {
  const folder = createFolder({ ...FILES, "package.json": '{ "type": "commonjs" }' });
  expect((await adtproto(folder, "build")).stderr).toContain("warning[commonjs-package]");
  folder.write({ "out/package.json": '{ "type": "module" }' });
  expect((await adtproto(folder, "build", "-o", "out")).stderr).toBe("");
});
