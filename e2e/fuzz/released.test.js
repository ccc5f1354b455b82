// Holds today's codec, in both modes, to the one of format version 1: the same values with their
// keys in the same order, the same bytes, and the same errors, whatever the input.

import { deepStrictEqual } from "node:assert/strict";
import { inspect } from "node:util";
import * as runtime from "@adtproto/runtime";
import * as wellKnown from "@adtproto/runtime/wkt";
import { beforeAll, describe, expect, test } from "vitest";
import { generate, toHex } from "#testing/schemas.js";
import { REQUIREMENTS } from "../../tools/dist/system.js";
import { mutate } from "../support/mutate.js";
import { printAdt } from "../support/print-schema.js";
import { CASES } from "../support/proto-cases.js";
import { randomSchema } from "../support/random-schema.js";
import { randomValue } from "../support/random-value.js";
import { buildReleased } from "../support/released.js";
import { damageBytes, damageValue } from "./damage.js";
import { compile, evaluate } from "./evaluate.js";
import { fuzz, TIMEOUT } from "./rounds.js";
import { grammaticalSchemas } from "./schema-grammar.js";
import { grammaticalBytes } from "./wire-grammar.js";

const VALID = CASES.filter(({ isValid }) => isValid).map(({ files }) => files);
const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };

let released;

/** The released module on its own runtime comes first, and the others have to agree with it. */
function modulesOf(files, int64) {
  const [{ schema }, old] = [compile(files), released.compile(files)];
  if (!schema || !old.schema) return [];
  const on = (main) => ({
    toCommonJs: released.toCommonJs,
    modules: { "@adtproto/runtime": main, "@adtproto/runtime/wkt": wellKnown },
  });
  // The well-known types have today's code, which the released runtime could not call.
  const hasWellKnown = Object.values(files).some((text) => text.includes("google/protobuf/"));
  return [
    evaluate(old.schema, { int64 }, on(hasWellKnown ? runtime : released.runtime)),
    evaluate(old.schema, { int64 }, on(runtime)),
    evaluate(schema, { int64, optimize: "speed" }),
    evaluate(schema, { int64, optimize: "size" }),
  ];
}

/** What the first codec gives, once all have been seen to give it. */
function agreed(codecs, action) {
  const outcomes = codecs.map((codec) => {
    try {
      return { value: action(codec) };
    } catch ({ name, path, message }) {
      return { name, path, message };
    }
  });
  // Version 1 has no `from` to point to.
  const texts = outcomes.map((each) => inspect(each, WHOLE).replaceAll("; `from` fills it in", ""));
  deepStrictEqual(texts, Array(texts.length).fill(texts[0]));
  return outcomes[0];
}

function compareWriting(codecs, value, options) {
  agreed(codecs, (codec) => [codec.check(value), codec.wellFormed(value)]);
  // The engine may change which NaN a NaN is.
  const hasNaN = inspect(value, WHOLE).includes("NaN");
  const { name } = agreed(codecs, (codec) => {
    const bytes = codec.encode(value, options);
    return hasNaN ? codecs[0].decode(bytes) : toHex(bytes);
  });
  return name ? "unwritten" : "written";
}

function compare(codecs, bytes, random) {
  const options = random.chance(5) ? { maxDepth: random.int(0, 4), pooled: true } : undefined;
  const input = random.chance(2) ? Buffer.from(bytes) : bytes;
  try {
    const { value } = agreed(codecs, (codec) => codec.decode(input, options));
    if (value === undefined) return "refused";
    const values = [
      value,
      damageValue(random, value),
      damageValue(random, damageValue(random, value)),
    ];
    return ["read", ...values.map((each) => compareWriting(codecs, each, options))];
  } catch (cause) {
    throw new Error(`${codecs[0].typeName} from ${toHex(bytes)}`, { cause });
  }
}

const int64Of = (random) => random.pick(["bigint", "number", "string"]);

describe.runIf(REQUIREMENTS.history.isMet())("against format version 1", () => {
  beforeAll(async () => {
    released = await buildReleased();
  });

  test("valid and damaged messages of random schemas", TIMEOUT, async () => {
    let schema;
    const make = (random) => {
      schema = randomSchema(random, "fuzz");
      const text = printAdt(schema);
      return { "x.adt": random.chance(3) ? text.replace(/\bdata /g, "open data ") : text };
    };
    const outcomes = await fuzz(40, make, (files, random) => {
      const { Root } = evaluate(compile(files).schema);
      const sound = Root.encode(randomValue(random, schema.root, 3));
      const codecs = modulesOf(files, int64Of(random)).map((module) => module.Root);
      const damaged = random.times(40, 40, () =>
        random.chance(3) ? damageBytes(random, sound) : mutate(random, schema.root, sound),
      );
      return [sound, ...damaged].flatMap((bytes) => compare(codecs, bytes, random));
    });
    expect(Object.values(outcomes).filter((count) => count > 300)).toHaveLength(4);
  });

  test("messages from the grammar, for schemas of every edition", TIMEOUT, async () => {
    const make = (random) => (random.chance(4) ? random.pick(VALID) : grammaticalSchemas(random));
    const outcomes = await fuzz(200, make, (files, random) => {
      const modules = modulesOf(files, int64Of(random));
      const names = Object.keys(modules[0] ?? {}).filter((name) => modules[0][name]?.wellFormed);
      return names.flatMap((name) => {
        const codecs = modules.map((module) => module[name]);
        const numbers = [1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 100, 2 ** 29 - 1];
        const inputs = random.times(25, 25, () =>
          Uint8Array.from(grammaticalBytes(random, numbers)),
        );
        return inputs.flatMap((bytes) =>
          compare(codecs, random.chance(5) ? damageBytes(random, bytes) : bytes, random),
        );
      });
    });
    expect(Object.values(outcomes).filter((count) => count > 300)).toHaveLength(4);
  });

  test.each(["speed", "size"])("a stored module imports one that is rebuilt for %s", (optimize) => {
    const files = {
      "order.adt": 'import "money.adt"; message Order { repeated Money sums; Unit unit; }',
      "money.adt": "enum Unit { CENT; PENNY; } message Money { int amount; }",
    };
    const folder = generate(files, { optimize });
    folder.write({ "order.adt.js": released.emitModule(released.compile(files).schema).code });
    const { Order } = folder.load();
    const value = { sums: [{ amount: 5 }], unit: "PENNY" };
    expect(Order.decode(Order.encode(value))).toEqual(value);
    expect(() => Order.decode(Uint8Array.of(10, 0))).toThrow("Order.sums[0].amount: required");
    expect(Order.check({ ...value, sums: [{ amount: 0.5 }] })[0].path).toBe("Order.sums[0].amount");
  });
});

// Generated code that always gave up would agree with anything.
test("generated code handles a well-formed message without the interpreter", TIMEOUT, async () => {
  let schema;
  const make = (random) => {
    schema = randomSchema(random, "fuzz");
    return { "x.adt": printAdt(schema) };
  };
  const { handled } = await fuzz(60, make, (files, random) => {
    const { Root, $tableRoot } = evaluate(compile(files).schema);
    $tableRoot.readAt = $tableRoot.write = () => expect.unreachable();
    // A tag from 2^31 on is left to the interpreter.
    if (/= 2684354\d\d\b/.test(files["x.adt"])) return "skipped";
    const value = randomValue(random, schema.root, 3);
    deepStrictEqual(Root.decode(Root.encode(value)), value);
    return "handled";
  });
  expect(handled).toBeGreaterThan(20);
});
