import { readFileSync } from "node:fs";
import { emitDescriptorSet } from "@adtproto/compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { generate, schemaOf, toHex } from "#testing/schemas.js";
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

test("protoc takes awkward names and text, and the deepest nesting, without a warning", async () => {
  const folder = generate({ ...AWKWARD, "deep.adt": DEEP });
  await protoc(["-o", "set.binpb", ...folder.names.map((name) => `${name}.proto`)], {
    cwd: folder.root,
  });
  expect(folder.read("set.binpb")).toContain("L99");
});
