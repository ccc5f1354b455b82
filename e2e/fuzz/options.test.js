// The options change how a value looks, and never its bytes.

import { deepStrictEqual } from "node:assert/strict";
import { expect, test } from "vitest";
import { toHex } from "#testing/schemas.js";
import { printAdt } from "../support/print-schema.js";
import { randomSchema } from "../support/random-schema.js";
import { randomValue } from "../support/random-value.js";
import {
  CONVERTERS,
  inForm,
  KNOWN_FILES,
  randomKnown,
  randomOptions,
} from "../support/value-forms.js";
import { damageBytes, damageValue } from "./damage.js";
import { compile, evaluate, TODAY } from "./evaluate.js";
import { fuzz, TIMEOUT } from "./rounds.js";

const VERSION = { ...TODAY, modules: { ...TODAY.modules, converters: CONVERTERS } };

const PROTO_KEY = [...Buffer.from("__proto__")].join();

function outcomeOf(action) {
  try {
    return { value: action() };
  } catch ({ name, code, message }) {
    expect(name).toMatch(/^(En|De)codeError$/);
    return { name, code, message };
  }
}

/** `value` is what `bytes` are to be under `options`. */
function check(schema, options, bytes, value, random) {
  const codecs = ["speed", "size"].map(
    (optimize) => evaluate(schema, { ...options, optimize }, VERSION).Root,
  );
  for (const Root of codecs) {
    deepStrictEqual(Root.decode(bytes), value);
    deepStrictEqual(toHex(Root.encode(value)), toHex(bytes));
    deepStrictEqual(toHex(Root.encode(Root.from(Root.decode(bytes)))), toHex(bytes));
  }
  // Generated code that always gave up would pass too. It leaves the table only huge field
  // numbers, and `__proto__` as an object's key.
  const { Root, $tableRoot } = evaluate(schema, options, VERSION);
  $tableRoot.readAt = $tableRoot.write = () => expect.unreachable();
  if (!/= 2684354\d\d\b/.test(schema.source.text) && !bytes.join().includes(PROTO_KEY))
    deepStrictEqual(Root.decode(Root.encode(value)), value);
  // Generated code and the interpreter also agree on what is wrong.
  return random.times(10, 10, () => {
    const [input, wrong] = [damageBytes(random, bytes), damageValue(random, value)];
    const [speed, size] = codecs.map((Root) => [
      outcomeOf(() => Root.decode(input)),
      outcomeOf(() => Root.encode(wrong).length),
      outcomeOf(() => Root.encode(Root.from(wrong)).length),
    ]);
    deepStrictEqual(speed, size);
    return speed[0].name ? "refused" : "read";
  });
}

test("random schemas under random options", TIMEOUT, async () => {
  let description;
  const make = (random) => {
    description = randomSchema(random, "fuzz");
    return { "x.adt": printAdt(description) };
  };
  const outcomes = await fuzz(60, make, (files, random) => {
    const { schema } = compile(files);
    const { root } = description;
    const drawn = randomValue(random, root, 3);
    const options = randomOptions(random, description, drawn);
    const bytes = evaluate(schema).Root.encode(inForm(root, drawn, {}));
    return check(schema, options, bytes, inForm(root, drawn, options), random);
  });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(20);
});

test("the well-known types in an imported file, under random options", TIMEOUT, async () => {
  const outcomes = await fuzz(30, randomKnown, ({ options, native, messages }, random) => {
    const { schema } = compile(KNOWN_FILES);
    const plain = evaluate(schema).Root;
    const bytes = plain.encode(plain.from(messages));
    const { Root } = evaluate(schema, options, VERSION);
    const value = Root.from(options.wellKnown === "native" ? native : messages);
    const decoded = Root.decode(bytes);
    expect(decoded).toEqual(value);
    return check(schema, options, bytes, decoded, random);
  });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(10);
});
