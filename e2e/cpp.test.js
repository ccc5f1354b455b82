import { DecodeError } from "@adtproto/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { protoc, run, succeed } from "#testing/commands.js";
import { fromHex, generate } from "#testing/schemas.js";
import { findCommand, REQUIREMENTS } from "../tools/dist/system.js";
import { AWKWARD } from "./support/awkward.js";
import { mutate } from "./support/mutate.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";
import { randomValue } from "./support/random-value.js";

const seed = Number(process.env.SEED ?? 1);

/** Runs the system's protoc, which matches its libprotobuf, and returns g++'s arguments. */
async function prepare(folder) {
  const cwd = folder.root;
  await protoc(
    ["--cpp_out=.", ...folder.names.map((name) => `${name}.proto`)],
    { cwd },
    findCommand("protoc"),
  );
  const { stdout } = await succeed("pkg-config", ["--cflags", "--libs", "protobuf"]);
  return ["-I.", ...stdout.trim().split(/\s+/)];
}

/** Builds a program that judges messages, and returns a function from cases to verdicts. */
async function buildJudge(folder, types) {
  const flags = await prepare(folder);
  folder.write({
    "judge.cc": `
      ${folder.names.map((name) => `#include "${name}.h"`).join("\n")}
      #include <google/protobuf/io/coded_stream.h>
      #include <iostream>

      template <typename Message> bool judge(const std::string& bytes) {
        google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
        input.SetRecursionLimit(2000);
        Message message;
        // Partial, so that required fields are left for the checker to judge.
        return message.ParsePartialFromCodedStream(&input) && input.ConsumedEntireMessage() && well_formed(message);
      }

      int main() {
        google::protobuf::SetLogHandler(nullptr);
        bool (*judges[])(const std::string&) = { ${types.map((type) => `judge<${type}>`).join(", ")} };
        for (size_t type, size; std::cin >> type >> size && std::cin.get();) {
          std::string bytes(size, 0);
          std::cin.read(&bytes[0], size);
          std::cout << judges[type](bytes);
        }
      }`,
  });
  const sources = folder.names.flatMap((name) => [`${name}.cc`, `${name}.pb.cc`]);
  await succeed("g++", ["-o", "judge", "judge.cc", ...sources, ...flags], { cwd: folder.root });
  return async (cases) => {
    const input = Buffer.concat(
      cases.flatMap(({ type, bytes }) => [
        Buffer.from(`${types.indexOf(type)} ${bytes.length}\n`),
        bytes,
      ]),
    );
    const { stdout } = await succeed(folder.path("judge"), [], { input });
    return [...stdout].map((digit) => digit === "1");
  };
}

function decodes(codec, bytes) {
  try {
    return codec.decode(bytes) !== undefined;
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}

describe.runIf(REQUIREMENTS.cpp.isMet())("the C++ checker", { timeout: 400_000 }, () => {
  test("agrees with the decoder on random messages, sound and damaged at any depth", async () => {
    const subjects = fc.sample(fc.gen(), { seed, numRuns: 10 }).map((gen, index) => {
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
          return Array.from({ length: 30 }).flatMap(() => {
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

  test("compiles for awkward names and text, and without a warning of its own", async () => {
    const folder = generate(AWKWARD);
    const flags = await prepare(folder);
    const check = (...args) =>
      succeed("g++", ["-fsyntax-only", ...args, ...flags], { cwd: folder.root });
    for (const name of folder.names) {
      const [{ stderr }] = await Promise.all([
        check("-std=c++14", "-Wall", "-Wextra", `${name}.cc`),
        check("-std=gnu++20", "-w", `${name}.pb.cc`),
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
    expect(status).not.toBe(0);
    expect(stderr.match(/^\S+(?=: error)/gm)).toEqual(["dir/x.adt:3:27", "dir/x.adt:4:5"]);
    const lines = folder.read("dir/x.adt.cc").split("\n");
    const at = lines.findIndex((line) => line.endsWith('"dir/x.adt.cc"'));
    expect(lines[at]).toBe(`#line ${at + 2} "dir/x.adt.cc"`);
  });
});
