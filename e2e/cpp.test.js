import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run, succeed } from "#testing/commands.js";
import { fromHex, generate, load, toHex } from "#testing/schemas.js";
import { REQUIREMENTS } from "../tools/dist/system.js";
import { AWKWARD } from "./support/awkward.js";
import { buildJudge, decodes, precompile, prepare } from "./support/cpp.js";
import { mutate } from "./support/mutate.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";
import { randomValue } from "./support/random-value.js";

const seed = Number(process.env.SEED ?? 1);

describe.runIf(REQUIREMENTS.cpp.isMet())("the C++ checker", { timeout: 400_000 }, () => {
  test("agrees with the decoder on random messages, sound and damaged at any depth", async () => {
    const subjects = fc.sample(fc.gen(), { seed, numRuns: 4 }).map((gen, index) => {
      const random = dice(gen);
      return { random, name: `s${index}.adt`, schema: randomSchema(random, `s${index}`) };
    });
    const folder = generate(
      Object.fromEntries(subjects.map(({ name, schema }) => [name, printAdt(schema)])),
    );
    const cases = subjects.flatMap(({ random, name, schema }) =>
      schema.types
        .filter(({ members }) => members)
        .flatMap((described) => {
          const codec = folder.load(name)[described.path.join("_")];
          const type = `${schema.packageName}::${described.path.join("_")}`;
          return Array.from({ length: 60 }).flatMap(() => {
            const sound = codec.encode(randomValue(random, described, 4));
            return [sound, ...random.times(12, 12, () => mutate(random, described, sound))].map(
              (bytes) => ({ type, bytes, verdict: decodes(codec, bytes) }),
            );
          });
        }),
    );
    const judge = await buildJudge(folder, [...new Set(cases.map(({ type }) => type))]);
    const verdicts = await judge(cases);
    const disputes = cases.filter(({ verdict }, index) => verdict !== verdicts[index]);
    disputes.sort((first, second) => first.bytes.length - second.bytes.length);
    expect(
      disputes
        .slice(0, 5)
        .map((dispute) => ({ ...dispute, bytes: Buffer.from(dispute.bytes).toString("hex") })),
    ).toEqual([]);
    for (const verdict of [true, false])
      expect(verdicts.filter((each) => each === verdict).length).toBeGreaterThan(2000);
  });

  test("recurses across files and packages, and runs every check", async () => {
    const folder = generate({
      "tree.adt": `package tree; import "./leaf.adt";
        data Tree { branch Leaf = leaf.Leaf; branch Node = repeated Tree; branch Index = map<int, Tree>; }`,
      "leaf.adt": `package leaf;
        data Leaf {
          branch Size { int bytes; check cpp { if (self.bytes() == 13) return false; } }
          branch Nothing;
          check cpp { return true; }
          check cpp { return self.type() != Leaf::NOTHING; /* } */ }
        }`,
    });
    const judge = await buildJudge(folder, ["tree::Tree"]);
    const { Tree } = folder.load();
    const bury = (leaf, depth) =>
      Tree.encode(
        Array.from({ length: depth }).reduce(
          (tree, _, level) =>
            level % 2
              ? { type: "Node", value: [tree] }
              : { type: "Index", value: new Map([[1, tree]]) },
          { type: "Leaf", value: leaf },
        ),
      );
    const size = (bytes) => ({ type: "Size", bytes });
    // The encoder writes unknown fields as they are, which lets a foreign payload through.
    const illFormed = { type: "Nothing", $unknown: fromHex("08 00") };
    for (const depth of [0, 3, 900]) {
      const messages = [size(1), illFormed, size(13), { type: "Nothing" }].map((leaf) =>
        bury(leaf, depth),
      );
      expect(await judge(messages.map((bytes) => ({ type: "tree::Tree", bytes })))).toEqual([
        true,
        false,
        false,
        false,
      ]);
      // JavaScript runs no C++.
      expect(messages.map((bytes) => decodes(Tree, bytes))).toEqual([true, false, true, true]);
    }
  });

  test("accepts an unknown branch of an open data, in the lite runtime too", async () => {
    const body =
      "open data D { branch A = int; branch B = repeated int; branch C; optional string s; }";
    const folder = generate({
      "full.adt": `package full; ${body}`,
      "lite.adt": `package lite; option optimize_for = LITE_RUNTIME; ${body}`,
    });
    const judge = await buildJudge(folder, ["full::D", "lite::D"]);
    const good = ["08 09", "2a 01 08 08 09 22 00", "08 00 10 01", "08 02", "08 09 08 02"];
    const bad = [
      "",
      "28 08",
      "0a 00",
      "10 01",
      "08 09 10 01",
      "08 09 18 01",
      "08 00",
      "08 09 22 01 ff",
    ];
    const messages = [...good, ...bad].map(fromHex);
    const expected = messages.map((_, at) => at < good.length);
    expect(messages.map((bytes) => decodes(folder.load().D, bytes))).toEqual(expected);
    for (const type of ["full::D", "lite::D"])
      expect(await judge(messages.map((bytes) => ({ type, bytes })))).toEqual(expected);
    expect(folder.read("full.adt.proto")).toContain("optional DType type = 1;");
  });

  test("runs rules at their edges, in the lite runtime", async () => {
    const files = {
      "x.adt": String.raw`package edges; option optimize_for = LITE_RUNTIME; import "./aliases.adt";
        message Box<T> { optional T item; repeated T rest; check (rest.all(errno, errno > item)); }
        message Always { check (true); check (1 < 2u && "a" < "b" && size("😀") == 1); }
        open data D {
          branch First;
          branch Counts = aliases.Counts;
          branch Least = int64;
          branch Search { string text; string part; check (text.contains(part)); }
          optional Box<aliases.Small> box = 10;
          optional bytes raw; optional string text; repeated aliases.Any anys;
          check (type != Least || least == -9223372036854775808);
          check (has(type) || (type == First && !has(text)));
          check (!has(raw) || raw == b"??/\0\"\\\xff1??=");
          check (text != "\u202e??)" && text != "${"\u202e"}\0") "ends in ??/";
          check (anys.all(unused, true) && anys.all(x, x == x && x >= 0 && (x > 1) <= true));
          check (${"(".repeat(40)}size(text) < 9${" in [true, 2 < 1 || true])".repeat(40)});
        }`,
      "aliases.adt": `package aliases;
        alias Positive = int check (this > 0); alias Small = Positive check (this < 10);
        alias Any = uint32 check (this >= 0); alias Counts = map<Small, Positive> check (size(this) == 1);`,
    };
    const folder = generate(files);
    // Aliases leave no trace in protobuf, so their file needs no compiling.
    const judge = await buildJudge({ ...folder, names: ["x.adt"] }, ["edges::D"]);
    const lenient = load(`message Box { optional int item; repeated int rest; }
      message Search { string text; string part; }
      message D {
        int type; map<int, int> counts; optional int64 least; optional Search search;
        optional Box box = 10; optional bytes raw; optional string text; repeated uint32 anys;
      }`).D;
    const raw = Buffer.from('??/\0"\\\xff1??=', "latin1");
    const wordsOf = (length) =>
      length === 0
        ? [""]
        : ["", ...wordsOf(length - 1).flatMap((word) => [`a${word}`, `b${word}`])];
    const cases = [
      [{ anys: [0, 2] }, true],
      [{ type: 1, counts: { 1: 10 } }, true],
      ...[{}, { 10: 1 }, { 0: 1 }, { 1: 0 }].map((counts) => [{ type: 1, counts }, false]),
      [{ type: 2, least: -(2n ** 63n) }, true],
      [{ type: 2, least: 1n - 2n ** 63n }, false],
      [{ box: { rest: [1, 9] } }, true],
      ...[{ item: 0 }, { rest: [10] }, { item: 2, rest: [3, 2] }].map((box) => [{ box }, false]),
      [{ type: 9 }, true],
      [{ type: 9, text: "" }, false],
      [{ raw }, true],
      [{ raw: raw.subarray(0, 3) }, false],
      [{ text: "\u202e" }, true],
      ...["\u202e??)", "\u202e\0", "123456789"].map((text) => [{ text }, false]),
      ...wordsOf(7).flatMap((text) =>
        wordsOf(5).map((part) => [{ type: 3, search: { text, part } }, text.includes(part)]),
      ),
    ].map(([value, verdict]) => ({
      type: "edges::D",
      bytes: lenient.encode(lenient.from({ type: 0, ...value })),
      verdict,
    }));
    const { D } = folder.load();
    for (const verdicts of [await judge(cases), cases.map(({ bytes }) => decodes(D, bytes))]) {
      const disputes = cases.filter(({ verdict }, index) => verdict !== verdicts[index]);
      expect(disputes.slice(0, 5).map(({ bytes }) => toHex(bytes))).toEqual([]);
    }
  });

  test("compiles for awkward names and text, and without a warning of its own", async () => {
    const folder = generate(AWKWARD);
    const flags = await prepare(folder);
    const oldest = await precompile(folder, "c++14", flags);
    const newest = await precompile(folder, "gnu++20", flags);
    const check = (...args) =>
      succeed("g++", ["-fsyntax-only", ...args, ...flags], { cwd: folder.root });
    for (const name of folder.names) {
      const [{ stderr }] = await Promise.all([
        check(...oldest, "-Wall", "-Wextra", `${name}.cc`),
        check(...newest, "-w", `${name}.pb.cc`),
      ]);
      expect(stderr).not.toMatch(/\.adt(\.cc|\.h)?:\d+:\d+: warning/);
    }
  });

  test("an error in a check points at the schema, and later lines at the generated file", async () => {
    const folder = generate({
      "dir/x.adt": "message M {\n  int a;\n  check cpp { return self.b() > 0;\n    nope;\n  }\n}",
    });
    const { status, stderr } = await run(
      "g++",
      ["-fsyntax-only", "dir/x.adt.cc", ...(await prepare(folder))],
      { cwd: folder.root },
    );
    expect(status).toBe(1);
    expect(stderr.match(/^\S+(?=: error)/gm)).toEqual(["dir/x.adt:3:27", "dir/x.adt:4:5"]);
    const lines = folder.read("dir/x.adt.cc").split("\n");
    const at = lines.findIndex((line) => line.endsWith('"dir/x.adt.cc"'));
    expect(lines[at]).toBe(`#line ${at + 2} "dir/x.adt.cc"`);
  });
});
