import { readFileSync } from "node:fs";
import { emitDescriptorSet, emitProto } from "@adtproto/compiler";
import { DecodeError } from "@adtproto/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { compile, generate, schemaOf, toHex } from "#testing/schemas.js";
import { describeDifference } from "../tools/dist/protoc.js";
import { AWKWARD, DEEP } from "./support/awkward.js";
import { printAdt, printProto } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";
import { randomValue, toText } from "./support/random-value.js";

const seed = Number(process.env.SEED ?? 1);

function expectSameDescriptors(schema, folder) {
  const theirs = readFileSync(folder.path("set.binpb"));
  expect(
    describeDifference("FileDescriptorSet", emitDescriptorSet(schema), theirs),
  ).toBeUndefined();
}

test("random schemas and values: the same descriptors, bytes and values as protoc", async () => {
  const property = fc.asyncProperty(fc.gen(), async (gen) => {
    const random = dice(gen);
    const schema = randomSchema(random, "fuzz.v1");
    const folder = generate(printAdt(schema));
    folder.write({ "expected/x.adt.proto": printProto(schema) });
    const ours = { cwd: folder.root };
    const expected = { cwd: folder.path("expected") };
    for (const options of [ours, expected])
      await protoc(["-o", "set.binpb", "x.adt.proto"], options);
    expect(toHex(readFileSync(folder.path("set.binpb")))).toBe(
      toHex(readFileSync(folder.path("expected/set.binpb"))),
    );
    expectSameDescriptors(schemaOf(printAdt(schema)), folder);

    const { Root } = folder.load();
    const value = randomValue(random, schema.root, 4);
    const { bytes } = await protoc(["--encode=fuzz.v1.Root", "x.adt.proto"], {
      ...ours,
      input: toText(schema.root, value),
    });
    expect(toHex(Root.encode(value))).toBe(toHex(bytes));
    expect(Root.decode(bytes)).toStrictEqual(value);
  });
  await fc.assert(property, { seed, numRuns: 200, endOnFailure: true });
});

test("random damage to bytes gives a well-formed value or a DecodeError", () => {
  const outcomes = { accepted: 0, rejected: 0 };
  const property = fc.property(fc.gen(), (gen) => {
    const random = dice(gen);
    const schema = randomSchema(random, "fuzz");
    const { Root } = generate(printAdt(schema)).load();
    const sound = Root.encode(randomValue(random, schema.root, 3));
    for (let round = 0; round < 200 && sound.length > 0; round++) {
      const bytes = sound.with(random.int(0, sound.length - 1), random.int(0, 255));
      let value;
      try {
        value = Root.decode(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        expect(error.cause).toBeUndefined();
        outcomes.rejected++;
        continue;
      }
      expect(Root.decode(Root.encode(value))).toStrictEqual(value);
      outcomes.accepted++;
    }
  });
  fc.assert(property, { seed, numRuns: 60, endOnFailure: true });
  expect(Math.min(outcomes.accepted, outcomes.rejected)).toBeGreaterThan(1000);
});

test("random damage to a schema gives diagnostics, or a .proto that protoc takes", async () => {
  const samples = Object.values(AWKWARD).filter((text) => !text.includes("import"));
  const tokenized = samples.map((text) => text.match(/"(?:\\.|[^"\\])*"|\/\/.*\n|\w+|\S/g));
  const vocabulary = [
    ...new Set(tokenized.flat()),
    "-",
    "19000",
    "tag",
    "field",
    "packed",
    "check",
    "/*",
    '"',
  ];
  const folder = createFolder();
  const accepted = new Map();
  for (const gen of fc.sample(fc.gen(), { seed, numRuns: 4000 })) {
    const random = dice(gen);
    const tokens = [...random.pick(tokenized)];
    random.times(1, 2, () =>
      tokens.splice(
        random.int(0, tokens.length),
        random.int(0, 1),
        ...random.times(0, 1, () => random.pick(random.chance(2) ? tokens : vocabulary)),
      ),
    );
    const { schema, diagnostics } = compile(tokens.join(" "));
    if (schema) accepted.set(emitProto(schema), schema);
    else expect(diagnostics.length).toBeGreaterThan(0);
  }
  expect(accepted.size).toBeGreaterThan(100);
  for (const [text, schema] of accepted) {
    folder.write({ "x.adt.proto": text });
    await protoc(["-o", "set.binpb", "x.adt.proto"], { cwd: folder.root }).catch((error) => {
      throw new Error(`${error.message}\n${text}`);
    });
    expectSameDescriptors(schema, folder);
  }
});

test("protoc takes awkward names and text, and the deepest nesting, without a warning", async () => {
  const folder = generate({ ...AWKWARD, "deep.adt": DEEP });
  await protoc(["-o", "set.binpb", ...folder.names.map((name) => `${name}.proto`)], {
    cwd: folder.root,
  });
  expect(folder.read("set.binpb")).toContain("L99");
});
