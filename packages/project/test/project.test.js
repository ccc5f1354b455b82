import { readFileSync } from "node:fs";
import { relative } from "node:path";
import {
  build,
  check,
  formatDiagnostic,
  ProjectLoader,
  Selection,
  toReport,
} from "@adtproto/project/internal";
import { describe, expect, test } from "vitest";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { thrownBy } from "#testing/schemas.js";
import { PROBLEMS } from "../src/problems.ts";

const open = (folder, options, cwd = "") => new ProjectLoader(folder.path(cwd), options).load();
const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

describe("adtproto.json", () => {
  test("is found from below, and its paths start from it", () => {
    const folder = createFolder({
      "adtproto.json":
        '// ours\n{ "$schema": "x", "include": "lib", "outDir": "out", "int64": "string", }',
      "a/b/x.adt": "",
    });
    expect(open(folder, { outDir: "mine" }, "a/b").config).toMatchObject({
      root: folder.root,
      include: [folder.path("lib")],
      outDir: folder.path("a/b/mine"),
      int64: "string",
    });
  });

  test.each([
    ['{ "outdir": "x" }', "1:3", "unknown option outdir; did you mean outDir?"],
    ['{ "__proto__": 1 }', "1:3", "unknown option __proto__"],
    [
      '{ "emit": ["js", "ccp"] }',
      "1:3",
      'emit takes "js", "dts", "proto", "cpp", "cjs", "descriptor", not "ccp"; did you mean cpp?',
    ],
    ['{ "include": [1] }', "1:3", "include takes paths, not 1"],
    ['{ "outDir": {} }', "1:3", "outDir takes a path, not an object"],
    ['{ "int64": "string", "int64": "number" }', "1:3", "int64 is set twice"],
    ['{\n  "int64": "string"\n  "emit": [] }', "3:3", "invalid JSON: comma expected"],
    ["null", "1:1", "the options must be an object"],
    ["", "1:1", "invalid JSON: value expected"],
  ])("%j is refused", (text, place, message) => {
    const error = thrownBy(() => open(createFolder({ "adtproto.json": text })));
    expect(error.message).toContain(`adtproto.json:${place}: error[invalid-config]: ${message}`);
  });
});

describe("the schemas option", () => {
  const folder = createFolder({
    ...empty(
      "a.adt",
      "a.adt.js",
      ".#a.adt",
      "src/b.adt",
      "src/old/c.adt",
      "app/[id]/d.adt",
      "node_modules/e/e.adt",
      ".cache/f.adt",
      "dist/g.adt",
      "src/gen/h.adt",
      "src/dist/i.adt",
    ),
    ".gitignore": "dist/\n",
    "src/.gitignore": "gen\n!dist/\n",
  });
  folder.link("src/loop", folder.root);

  test.each([
    [undefined, "a.adt app/[id]/d.adt src/b.adt src/dist/i.adt src/old/c.adt"],
    ["src/*.adt", "src/b.adt"],
    [["src", "!src/old", "!**/i.adt"], "src/b.adt"],
    [["!src"], "a.adt app/[id]/d.adt"],
    [
      ["app/[id]", "dist", "node_modules/e/e.adt"],
      "app/[id]/d.adt dist/g.adt node_modules/e/e.adt",
    ],
  ])("%j", (schemas, expected) => {
    const files = new Selection(open(folder, { schemas }).config.schemas).list();
    expect(files.map((file) => relative(folder.root, file)).join(" ")).toBe(expected);
  });
});

describe("imports", () => {
  test("are tried in include roots, beside the importer, in the root and in packages", () => {
    const places = ["one/p/x.adt", "two/p/x.adt", "src/p/x.adt", "p/x.adt", "node_modules/p/x.adt"];
    const folder = createFolder({
      "src/main.adt": 'import public "p/x.adt";',
      ...empty(...places),
    });
    const project = open(folder, { include: ["one", "two"] });
    for (const place of places) {
      expect(project.compile(folder.path("src/main.adt")).schema.imports[0].schema.source.id).toBe(
        folder.path(place),
      );
      folder.remove(place);
    }
    expect(project.compile(folder.path("src/main.adt")).inputs).toEqual(
      expect.arrayContaining(places.map(folder.path)),
    );
  });

  test("an include root that is not there warns", () => {
    const { diagnostics } = check(open(createFolder(empty("lib/x.adt")), { include: "Lib." }));
    expect(diagnostics).toMatchObject([{ code: "missing-include", severity: "warning" }]);
  });

  test("a file is one file by a relative path, an include root and a link", () => {
    const folder = createFolder({
      "lib/id.adt": "message Id {}",
      "a.adt": 'import "./lib/id.adt"; message A { Id id; }',
      "b.adt": 'import "id.adt"; message B { Id id; }',
      "c.adt":
        'import "./link/id.adt"; import "a.adt"; import "b.adt"; message C { Id id; A a; B b; }',
    });
    folder.link("link", folder.path("lib"));
    const { schemas, diagnostics } = check(open(folder, { include: ["lib"] }));
    expect([diagnostics, schemas.map(({ source }) => source.name).sort()]).toEqual([
      [],
      ["a.adt", "b.adt", "c.adt", "id.adt"],
    ]);
  });

  test.each(["./vlaue.adt", "./value", "./values.adt"])(
    "%s suggests the file that is there",
    (path) => {
      const folder = createFolder({ "a.adt": `import "${path}";`, "value.adt": "" });
      expect(check(open(folder)).diagnostics).toMatchObject([
        { code: "import-not-found", replacement: '"./value.adt"' },
      ]);
    },
  );
});

test("a schema under another adtproto.json keeps its own include roots and its own files", () => {
  const theirs = {
    "lib/adtproto.json": '{ "include": "roots", "declarations": "nodenext" }',
    "lib/roots/id.adt": "message Id {}",
    "lib/src/user.adt": 'import "id.adt"; message User { Id id; }',
    "lib/src/user.d.adt.ts": "// Generated by adtproto from src/user.adt. Do not edit.",
  };
  const folder = createFolder({
    ...theirs,
    "app.adt": 'import "lib/src/user.adt"; message App { User user; }',
  });
  expect(build(open(folder, { emit: "dts" }))).toMatchObject({
    diagnostics: [],
    written: [folder.path("app.adt.d.ts")],
    removed: [],
  });
  expect(folder.read("app.adt.d.ts")).toMatch(/^interface User \{.*^interface Id \{/ms);
});

describe("reading", () => {
  const text = 'message M { string s [default = "é"]; }';
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const compile = (content) => check(open(createFolder({ "x.adt": content })));

  test.each([
    ["UTF-8 with a mark", `\ufeff${text}`],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
  ])("%s", (_, content) => {
    expect(compile(content).schemas[0].declarations.get("M").fields[0].default).toBe("é");
  });

  test.each([
    ["UTF-16 without a mark", utf16.subarray(2), "UTF-16 without a byte-order mark"],
    ["UTF-32", Buffer.of(0xff, 0xfe, 0, 0, 32, 0, 0, 0), "UTF-32"],
    [
      "a Shift-JIS string whose last byte is a backslash",
      Buffer.from('option go_package = "\x95\x5c";', "latin1"),
      "legacy code page",
    ],
    ["a huge file", Buffer.alloc(40 * 2 ** 20, " "), "larger than 16 MiB"],
  ])("%s is refused", (_, content, message) => {
    expect(compile(content).diagnostics).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
  });

  test("the frame of a fault in a long line is a window on it, without control characters", () => {
    const [diagnostic] = compile(
      `/* \x1b[2J */\nmessage M { ${" ".repeat(100_000)}Nope n; }`,
    ).diagnostics.map(formatDiagnostic);
    expect(diagnostic).toMatch(/^> 2 \| {80}Nope n; \}\n {4}\| {80}\^{4}$/m);
    const [withEscape] = compile("/* \x1b[2J */ x").diagnostics.map(formatDiagnostic);
    expect(withEscape).toContain("[2J */ x");
    expect(withEscape).not.toContain("\x1b");
  });
});

test("a fault of an instance has a second frame, and a second place in its report", () => {
  const folder = createFolder({
    "range.adt": "message Range<T> {\n  T low; check (low > 0);\n}",
    "use.adt": 'import "./range.adt"; alias Words = Range<string>;',
  });
  const [diagnostic] = open(folder).compile(folder.path("use.adt")).diagnostics;
  const message = "cannot compare a string with a number";
  expect(
    formatDiagnostic(diagnostic)
      .replace(/\S*\/(?=\w+\.adt:)/g, "")
      .split("\n"),
  ).toEqual([
    `use.adt:1:37: error[invalid-rule]: in Range<string>: ${message}`,
    '> 1 | import "./range.adt"; alias Words = Range<string>;',
    `    | ${" ".repeat(36)}^^^^^^^^^^^^^`,
    `  note: range.adt:2:17: ${message}`,
    "  1 | message Range<T> {",
    "> 2 |   T low; check (low > 0);",
    "    |                 ^^^^^^^",
    "  3 | }",
    expect.stringMatching(/^ {2}help: /),
  ]);
  const range = { line: 2, column: 17, endLine: 2, endColumn: 24 };
  expect(toReport(diagnostic).related).toEqual({
    message,
    file: folder.path("range.adt"),
    ...range,
  });
});

describe("writing", () => {
  test("a file in the way stops all of it", () => {
    const files = { "a.adt": "", "z.adt": "", "z.adt.h": "// mine" };
    const folder = createFolder(files);
    expect(build(open(folder)).diagnostics).toMatchObject([
      { code: "foreign-file", source: { id: folder.path("z.adt.h") } },
    ]);
    expect(folder.snapshot()).toEqual(files);
  });

  test.each([
    ["into node_modules", { outDir: "node_modules/x" }, "write-failed"],
    ["below a file", { outDir: "one/x.adt/out" }, "write-failed"],
    ["two schemas to one path", { outDir: "out", include: ["one", "two"] }, "output-conflict"],
  ])("%s is refused", (_, options, code) => {
    const folder = createFolder(empty("one/x.adt", "two/x.adt"));
    expect(build(open(folder, options)).diagnostics[0]).toMatchObject({ code });
    expect(folder.list()).toEqual(["one/x.adt", "two/x.adt"]);
  });

  test("one form of declarations displaces the other", () => {
    const folder = createFolder(empty("x.adt"));
    for (const [declarations, name] of [
      [true, "x.adt.d.ts"],
      ["nodenext", "x.d.adt.ts"],
      [true, "x.adt.d.ts"],
    ]) {
      build(open(folder, { emit: "dts", declarations }));
      expect(folder.list()).toEqual(["x.adt", name, `${name}.map`]);
    }
  });

  test("line ends that a checkout changed are not stale", () => {
    const folder = createFolder(empty("x.adt"));
    build(open(folder));
    folder.write({ "x.adt.proto": folder.read("x.adt.proto").replaceAll("\n", "\r\n") });
    expect(build(open(folder), { check: true }).diagnostics).toEqual([]);
  });
});

test("every code is documented", () => {
  const manual = readFileSync(`${CHECKOUT}/docs/diagnostics.md`, "utf8");
  expect(Object.keys(PROBLEMS).filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
