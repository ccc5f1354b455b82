// Each case runs in a process with a heap of 256 MB. The cap on its time is far above what linear
// work takes, and far below what quadratic work would.

import { describe, expect, test } from "vitest";
import { CLI, run } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const confined = (folder, ...args) =>
  run("timeout", ["100", "node", "--max-old-space-size=256", ...args], { cwd: folder.root });
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");
const MIB = 2 ** 20;

describe("a schema", () => {
  test.each([
    ["past 16 MiB", () => `//${"x".repeat(16 * MIB)}`, /file-too-large.*16 MiB/],
    ["far past 16 MiB", () => Buffer.alloc(400 * MIB, "a"), /file-too-large.*16 MiB/],
    ["nested too deep", () => "message M {".repeat(MIB), /nesting-too-deep.*100 levels/],
    [
      "with an option nested too deep",
      () => `option (o) = ${"{a".repeat(MIB)}`,
      /nesting-too-deep.*100 levels/,
    ],
    ["of stray braces", () => "}".repeat(MIB), /errors that are not shown: 1048476\n/],
    [
      "of unknown types",
      () => `message M { ${times(15_000, (at) => `Gone${at} f${at};`)} }`,
      /not shown: 14900\n/,
    ],
    [
      "of a million comments and then a fault",
      () => `${"// c\n".repeat(MIB)}}`,
      /unexpected-token/,
    ],
    ["of one long string", () => `import "${"a".repeat(8 * MIB)}";`, /import-not-found/],
    ["of one long name", () => `${"a.".repeat(MIB)}a`, /unexpected-token/],
    ...[
      ["doc comment", `// ${"a".repeat(MIB)}\nT t;`],
      ["rule", `T t; check (t in [${"1, ".repeat(20_000)}1]);`],
    ].map(([what, members]) => [
      `that repeats a long ${what} in each of 500 instances`,
      () => `message G<T> {\n${members} } ${times(500, (at) => `message M${at} { G<int> g; }`)}`,
      /too-many-instances.*16 MiB/,
    ]),
  ])("%s is refused by name, and briefly", async (_, content, pattern) => {
    const { status, stderr } = await confined(createFolder({ "x.adt": content() }), CLI, "build");
    expect([status, stderr]).toEqual([1, expect.stringMatching(pattern)]);
    expect(stderr.length).toBeLessThan(100_000);
  });

  const ESCAPES = `"é${"\\n".repeat(4e6)}"`;
  test.each([
    ["a check", "x.adt", `message M { check cpp { f(${ESCAPES}); } } // \u00a0`],
    ["a name", "x.proto", `edition = "2024"; message M { int32 ${"a_a".repeat(3e6)} = 1; }`],
  ])("with %s of millions of pieces overflows no stack", async (_, name, text) => {
    const result = await run("node", [CLI, "check", name], {
      cwd: createFolder({ [name]: text }).root,
    });
    expect(result).toMatchObject({ status: 0, stderr: "" });
  });

  test("errors in many files are cut short with a count", async () => {
    const folder = createFolder(
      Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`s${at}.adt`, "}"])),
    );
    const { stderr } = await confined(folder, CLI, "check");
    expect(stderr).toMatch(/Not shown: 50 errors\.\n\n300 errors\n$/);
  });

  const chain = (last, importsOf) =>
    Object.fromEntries(
      Array.from({ length: 5000 }, (_, at) => {
        const others = importsOf(at).filter((other) => other >= 0 && other < 5000);
        const imports = others.map((other) => `import "./s${other}.adt";`).join("");
        const fields = others.map((other) => `optional M${other} m${other};`).join("");
        return [`s${at}.adt`, `${imports} message M${at} { ${fields || last} }`];
      }),
    );

  test.each([
    ["that leads on", (at) => [at + 1, at + 2], ["build", "--emit", "js,proto"]],
    ["that leads back", (at) => [at - 1], ["check"]],
  ])("a chain of 5,000 imports %s builds", async (_, importsOf, args) => {
    const { status, stdout } = await confined(createFolder(chain("", importsOf)), CLI, ...args);
    expect([status, stdout]).toEqual([0, expect.stringContaining("5000 schemas")]);
  });

  test("the daemon builds such a chain, and tells of a fault at its end once", async () => {
    const folder = createFolder({
      ...chain("", (at) => [at + 1]),
      "main.mjs": `import { writeFileSync } from "node:fs";
        import { watch } from ${JSON.stringify(import.meta.resolve("@adtproto/watch"))};
        const watcher = watch({ emit: ["proto"], onBuild({ failing, diagnostics }) {
          if (failing.length === 0) return;
          console.log(failing.length, diagnostics.length);
          watcher.close();
        } });
        console.log((await watcher.ready).written.length);
        writeFileSync("s4999.adt", "message M4999 { Gone gone; }");`,
    });
    expect(await confined(folder, "main.mjs")).toMatchObject({
      status: 0,
      stdout: "5000\n5000 1\n",
    });
  });

  test.each([
    [
      "10,000 branches",
      `data T { ${times(10_000, (at) => `branch B${at}${[";", " = int;", " = repeated string;", " { optional T t; }"][at % 4]}`)} }`,
      '{ type: "B9999", t: { type: "B9997", value: 7 } }',
    ],
    [
      "5,000 fields",
      `message T { ${times(5000, (at) => `optional ${at % 2 ? "T" : "int"} f${at};`)} }`,
      "{ f4999: { f4998: 7 } }",
    ],
    [
      "2,000 branches between 2,000 shared fields",
      `data T { ${times(2000, (at) => `branch B${at} = int; optional int f${at};`)} }`,
      '{ type: "B5", value: 1, f1999: 7 }',
    ],
    [
      "type arguments that double 60 times",
      `message Pair<A, B> { optional A a; optional B b; } message G60<A> { A a; } alias T = G0<T>;
      ${times(60, (at) => `message G${at}<A> { optional G${at + 1}<Pair<A, A>> g; optional int n; }`)}`,
      "{ g: { g: { n: 7 } } }",
    ],
    [
      "100 levels",
      `${times(100, (at) => `message ${at ? `N${at}` : "T"} { optional int n;`)}${"}".repeat(100)}`,
      "{ n: 7 }",
    ],
  ])("with %s builds and runs", async (_, schema, value) => {
    const folder = createFolder({
      "x.adt": schema,
      "package.json": '{ "type": "module" }',
      "main.js": `import { T } from "./x.adt.js"; console.log(JSON.stringify(T.decode(T.encode(${value}))));`,
    });
    for (const args of [
      ["build", "--emit", "js,dts,proto,cpp,descriptor"],
      ["fmt"],
      ["pin"],
      ["build", "--emit", "js"],
    ])
      expect(await confined(folder, CLI, ...args)).toMatchObject({ status: 0, stderr: "" });
    expect((await confined(folder, "main.js")).stdout).toMatch(/:7}+\n/);
  });
});

describe("a message", () => {
  async function evaluate(expression) {
    const folder = createFolder({
      "package.json": '{ "type": "module" }',
      "x.adt":
        "message T { optional T child; repeated int list; optional bytes raw; oneof o { T member; int other; } map<int, T> map; }",
      "main.js": `import { decodeDelimited } from "@adtproto/runtime/stream";
        import { T } from "./x.adt.js";
        const varint = (n) => (n < 128 ? [n] : [(n % 128) | 128, ...varint(Math.floor(n / 128))]);
        const field = (tag, content) => Buffer.concat([Buffer.from([tag, ...varint(content.length)]), content]);
        const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, bytes);
        const nest = (depth, wrap, inner) => Array.from({ length: depth }).reduce(wrap, inner);
        const ONE = Buffer.of(16, 1);
        try { console.log(${expression}); } catch (error) { console.log(error.name, error.message.slice(-100)); }`,
    });
    await confined(folder, CLI, "build", "--emit", "js");
    const { stdout, stderr } = await confined(folder, "main.js");
    return stdout + stderr;
  }

  test.each([
    [
      "T.decode(nest(5000, (inner) => field(10, inner), ONE))",
      /^DecodeError .*maxDepth \(1000\)\n$/,
    ],
    ["T.decode(Buffer.alloc(2 ** 26, 0x7b))", /^DecodeError .*maxDepth \(1000\)\n$/],
    [
      "T.encode(nest(2e5, (child) => T.create({ child }), undefined))",
      /^EncodeError .*maxDepth \(1000\), or cyclic\n$/,
    ],
    [
      "T.encode(((t) => Object.assign(t, { child: t, o: { type: 'member', value: t } }))(T.create()))",
      /^EncodeError .*cyclic\n$/,
    ],
    [
      "T.encode(T.create({ list: new Array(2 ** 32 - 1) }))",
      /^EncodeError T\.list\[\d+\]: expected a signed/,
    ],
    ["T.decode(Buffer.of(26, ...varint(2 ** 31), 1))", /^DecodeError T\.raw: the bytes end/],
    ["T.decode(Buffer.of(18, ...varint(2 ** 31), 1))", /^DecodeError T\.list: the bytes end/],
    [
      "await decodeDelimited(T, [Buffer.from(varint(2 ** 26 + 1))]).next()",
      /^DecodeError .*(limit|maxFrameSize)/,
    ],
  ])("%s is refused", async (expression, pattern) => {
    expect(await evaluate(expression)).toMatch(pattern);
  });

  test.each([
    [
      "sent 100,000 times, as deep as may be",
      "nest(50, (t) => t.child, T.decode(repeat(nest(50, (inner) => field(10, inner), ONE), 1e5))).list.length",
      1e5,
    ],
    [
      "sent 100,000 times at each level",
      "nest(100, (t) => t.child, T.decode(nest(100, (inner) => Buffer.concat([repeat(field(10, ONE), 1e5), field(10, inner)]), ONE))).list.length",
      1e5 + 1,
    ],
    [
      "whose oneof changes 100,000 times at each level",
      "T.decode(nest(20, (inner) => Buffer.concat([repeat(Buffer.of(34, 0, 40, 1), 1e5), field(34, inner), Buffer.of(40, 2)]), ONE)).o.value",
      2,
    ],
    [
      "whose map entry is replaced 100,000 times at each level",
      "T.decode(nest(20, (inner) => Buffer.concat([field(50, field(18, inner)), repeat(Buffer.of(50, 0), 1e5)]), ONE)).map.size",
      1,
    ],
    [
      "of four million unknown fields",
      "T.decode(repeat(Buffer.of(120, 1), 4e6)).$unknown.length",
      8e6,
    ],
  ])("%s is read", async (_, expression, expected) => {
    expect(await evaluate(expression)).toBe(`${expected}\n`);
  });
});
