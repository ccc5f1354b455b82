// What must not overflow the stack or the heap. Each case runs in a process with a small heap.
// The tests that import #testing/work.js show that the work is linear.

import { describe, expect, test } from "vitest";
import { CLI, run } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import {
  branchesBetweenFields,
  importChain,
  manyBranches,
  manyFields,
  times,
} from "#testing/large-schemas.js";
import { generate } from "#testing/schemas.js";

const MIB = 2 ** 20;
const FULL = ["--max-old-space-size=256"];
/** An eighth of the usual stack and a smaller heap show the same fault on an eighth of the input. */
const EIGHTH = ["--max-old-space-size=48", "--stack-size=123"];
/** `timeout` only ends a process that would run for ever. */
const confined = (limits, folder, ...args) =>
  run("timeout", ["100", "node", ...limits, ...args], { cwd: folder.root });

describe("a schema", () => {
  test.each([
    ["past 16 MiB", () => `//${"x".repeat(16 * MIB)}`, /file-too-large.*16 MiB/],
    ["larger than the heap", () => Buffer.alloc(64 * MIB, "a"), /file-too-large.*16 MiB/],
    ["nested too deep", () => "message M {".repeat(MIB / 8), /nesting-too-deep.*100 levels/, FULL],
    [
      "with an option nested too deep",
      () => `option (o) = ${"{a".repeat(MIB / 8)}`,
      /nesting-too-deep.*100 levels/,
      FULL,
    ],
    ["of stray braces", () => "}".repeat(MIB / 8), /errors that are not shown: 130972\n/],
    ["of many comments and then a fault", () => `${"// c\n".repeat(MIB / 8)}}`, /unexpected-token/],
    ["of one long string", () => `import "${"a".repeat(MIB)}";`, /import-not-found/],
    ["of one long name", () => `${"a.".repeat(MIB / 8)}a`, /unexpected-token/],
    ...[
      ["doc comment", `// ${"a".repeat(MIB)}\nT t;`],
      ["rule", `T t; check (t in [${"1, ".repeat(20_000)}1]);`],
    ].map(([what, members]) => [
      `that repeats a long ${what} in each of 500 instances`,
      () => `message G<T> {\n${members} } ${times(500, (at) => `message M${at} { G<int> g; }`)}`,
      /too-many-instances.*16 MiB/,
    ]),
  ])("%s is refused by name, and briefly", async (_, content, pattern, limits = EIGHTH) => {
    const { status, stderr } = await confined(
      limits,
      createFolder({ "x.adt": content() }),
      CLI,
      "build",
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(pattern)]);
    expect(stderr.length).toBeLessThan(100_000);
  });

  // A regular expression backtracks on a stack of its own, which no flag makes smaller.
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
    const { stderr } = await confined(FULL, folder, CLI, "check");
    expect(stderr).toMatch(/Not shown: 50 errors\.\n\n300 errors\n$/);
  });

  test.each([
    ["on", (at) => [at + 1, at + 2], ["build", "--emit", "js,proto"]],
    ["back", (at) => [at - 1], ["check"]],
  ])("a long chain of imports that leads %s builds", async (_, importsOf, args) => {
    const folder = createFolder(importChain(625, importsOf));
    const { status, stdout } = await confined(EIGHTH, folder, CLI, ...args);
    expect([status, stdout]).toEqual([0, expect.stringContaining("625 schemas")]);
  });

  test("the daemon follows a fault up such a chain", async () => {
    const folder = createFolder({
      ...importChain(625, (at) => [at + 1]),
      "main.mjs": `import { writeFileSync } from "node:fs";
        import { watch } from ${JSON.stringify(import.meta.resolve("@adtproto/watch"))};
        const watcher = watch({ emit: ["proto"], onBuild({ failing, diagnostics }) {
          if (failing.length === 0) return;
          console.log(failing.length, diagnostics.length);
          watcher.close();
        } });
        console.log((await watcher.ready).written.length);
        writeFileSync("s624.adt", "message M624 { Gone gone; }");`,
    });
    expect(await confined(EIGHTH, folder, "main.mjs")).toMatchObject({
      status: 0,
      stdout: "625\n625 1\n",
    });
  });

  test("breaking compares long chains of imports and of messages", async () => {
    const chain = (name) =>
      `${times(500, (at) => `message ${name}${at} { optional ${name}${at + 1} next; }`)}
      message ${name}500 {}`;
    const version = (name) => `${chain("P")} ${chain("Q")} message M { ${name}0 first; }`;
    const [before, after] = ["P", "Q"].map((name) =>
      createFolder({ ...importChain(625, (at) => [at - 1]), "x.adt": version(name) }),
    );
    expect(await confined(EIGHTH, after, CLI, "breaking", "--against", before.root)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("no breaking changes in 626 schemas"),
    });
  });

  test.each([
    [
      "1,250 branches",
      EIGHTH,
      manyBranches(1250),
      '{ type: "B1247", t: { type: "B1249", value: 7 } }',
    ],
    ["625 fields", EIGHTH, manyFields(625), "{ f623: { f624: 7 } }"],
    [
      "250 branches between 250 shared fields",
      EIGHTH,
      branchesBetweenFields(250),
      '{ type: "B5", value: 1, f249: 7 }',
    ],
    [
      "type arguments that double 60 times",
      FULL,
      `message Pair<A, B> { optional A a; optional B b; } message G60<A> { A a; } alias T = G0<T>;
      ${times(60, (at) => `message G${at}<A> { optional G${at + 1}<Pair<A, A>> g; optional int n; }`)}`,
      "{ g: { g: { n: 7 } } }",
    ],
    [
      "100 levels",
      FULL,
      `${times(100, (at) => `message ${at ? `N${at}` : "T"} { optional int n;`)}${"}".repeat(100)}`,
      "{ n: 7 }",
    ],
  ])("with %s builds and runs", async (_, limits, schema, value) => {
    const folder = createFolder({
      "x.adt": schema,
      "package.json": '{ "type": "module" }',
      "main.js": `import { run } from ${JSON.stringify(import.meta.resolve("@adtproto/cli"))};
        for (const line of ["build --emit js,dts,proto,cpp,descriptor", "fmt", "pin", "build --emit js"])
          process.exitCode ||= await run(line.split(" "));
        const { T } = await import("./x.adt.js");
        console.log(JSON.stringify(T.decode(T.encode(${value}))));`,
    });
    expect(await confined(limits, folder, "main.js")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/:7}+\n$/),
      stderr: "",
    });
  });
});

describe("a message", () => {
  const folder = generate(
    "message T { optional T child; repeated int list; optional bytes raw; oneof o { T member; int other; } map<int, T> map; }",
  );

  async function evaluate(expression, limits = FULL) {
    folder.write({
      "main.js": `import { decodeDelimited } from "@adtproto/runtime/stream";
        import { T } from "./x.adt.js";
        const varint = (n) => (n < 128 ? [n] : [(n % 128) | 128, ...varint(Math.floor(n / 128))]);
        const field = (tag, content) => Buffer.concat([Buffer.from([tag, ...varint(content.length)]), content]);
        const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, bytes);
        const nest = (depth, wrap, inner) => Array.from({ length: depth }).reduce(wrap, inner);
        const ONE = Buffer.of(16, 1);
        try { console.log(${expression}); } catch (error) { console.log(error.name, error.message.slice(-100)); }`,
    });
    const { stdout, stderr } = await confined(limits, folder, "main.js");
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
      "sent 12,500 times, as deep as may be",
      "nest(50, (t) => t.child, T.decode(repeat(nest(50, (inner) => field(10, inner), ONE), 12_500))).list.length",
      12_500,
    ],
    [
      "sent 12,500 times at each level",
      "nest(100, (t) => t.child, T.decode(nest(100, (inner) => Buffer.concat([repeat(field(10, ONE), 12_500), field(10, inner)]), ONE))).list.length",
      12_500 + 1,
    ],
    [
      "whose oneof changes 12,500 times at each level",
      "T.decode(nest(20, (inner) => Buffer.concat([repeat(Buffer.of(34, 0, 40, 1), 12_500), field(34, inner), Buffer.of(40, 2)]), ONE)).o.value",
      2,
    ],
    [
      "whose map entry is replaced 12,500 times at each level",
      "T.decode(nest(20, (inner) => Buffer.concat([field(50, field(18, inner)), repeat(Buffer.of(50, 0), 12_500)]), ONE)).map.size",
      1,
    ],
    [
      "of half a million unknown fields",
      "T.decode(repeat(Buffer.of(120, 1), 5e5)).$unknown.length",
      1e6,
    ],
  ])("%s is read", async (_, expression, expected) => {
    expect(await evaluate(expression, EIGHTH)).toBe(`${expected}\n`);
  });
});
