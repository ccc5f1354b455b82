// Whatever the bytes, the decoder gives a well-formed value or a DecodeError.

import { deepStrictEqual } from "node:assert/strict";
import { DecodeError } from "@adtproto/runtime";
import { expect, test } from "vitest";
import { schemaOf, toHex } from "#testing/schemas.js";
import { mutate } from "../support/mutate.js";
import { printAdt } from "../support/print-schema.js";
import { CASES } from "../support/proto-cases.js";
import { randomSchema } from "../support/random-schema.js";
import { randomValue } from "../support/random-value.js";
import { damageBytes } from "./damage.js";
import { codecsOf, compile, evaluate } from "./evaluate.js";
import { fuzz, TIMEOUT } from "./rounds.js";
import { grammaticalSchemas } from "./schema-grammar.js";
import { grammaticalBytes } from "./wire-grammar.js";

const VALID = CASES.filter(({ isValid }) => isValid).map(({ files }) => files);

function judge(codec, bytes) {
  let value;
  try {
    value = codec.decode(bytes);
  } catch (error) {
    // A cause is some other exception, which the decoder caught on its way out.
    if (error instanceof DecodeError && error.cause === undefined) return "refused";
    throw error;
  }
  deepStrictEqual(codec.check(value), []);
  // Values and not bytes, since the engine may change which NaN a NaN is.
  for (const pooled of [false, true])
    deepStrictEqual(codec.decode(codec.encode(value, { pooled })), value);
  return "read";
}

function check(codec, bytes) {
  try {
    return judge(codec, bytes);
  } catch (cause) {
    throw new Error(`${codec.typeName} from ${toHex(bytes)}`, { cause });
  }
}

test("damaged messages", TIMEOUT, async () => {
  let schema;
  const make = (random) => {
    schema = randomSchema(random, "fuzz");
    return printAdt(schema);
  };
  const { read, refused } = await fuzz(60, make, (text, random) => {
    const { Root } = evaluate(schemaOf(text));
    const sound = Root.encode(randomValue(random, schema.root, 3));
    return random.times(200, 200, () =>
      check(
        Root,
        random.chance(2) ? damageBytes(random, sound) : mutate(random, schema.root, sound),
      ),
    );
  });
  expect(Math.min(read, refused)).toBeGreaterThan(1000);
});

test("messages from the grammar, for schemas of every edition", TIMEOUT, async () => {
  const make = (random) => (random.chance(4) ? random.pick(VALID) : grammaticalSchemas(random));
  const { read, refused } = await fuzz(300, make, (files, random) => {
    const { schema } = compile(files);
    if (!schema) return [];
    const int64 = random.pick(["bigint", "number", "string"]);
    const optimize = random.pick(["speed", "size"]);
    return codecsOf(evaluate(schema, { int64, optimize })).flatMap((codec) =>
      random.times(50, 50, () => {
        const numbers = [1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 100, 2 ** 29 - 1];
        const bytes = Uint8Array.from(grammaticalBytes(random, numbers));
        return check(codec, random.chance(5) ? damageBytes(random, bytes) : bytes);
      }),
    );
  });
  expect(Math.min(read, refused)).toBeGreaterThan(1000);
});
