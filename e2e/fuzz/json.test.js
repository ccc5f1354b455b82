// ProtoJSON, against protobuf-es, against `JSON.parse`, and in each of our ways against the others.

import { deepStrictEqual, equal, match, ok, throws } from "node:assert/strict";
import { DecodeError } from "@adtproto/runtime";
import { describe } from "@adtproto/runtime/reflect";
import { ValueJson } from "@adtproto/runtime/wkt";
import { fromBinary, fromJsonString, toBinary, toJsonString } from "@bufbuild/protobuf";
import { expect, test } from "vitest";
import { printAdt } from "../support/print-schema.js";
import { CASES } from "../support/proto-cases.js";
import { randomSchema } from "../support/random-schema.js";
import { randomValue } from "../support/random-value.js";
import { inForm, KNOWN_FILES, randomKnown, randomOptions } from "../support/value-forms.js";
import { damageText } from "./damage.js";
import { compile } from "./evaluate.js";
import { agreementsOf, moduleOf, outcomeOf, randomWriteOptions } from "./json-agreement.js";
import { grammaticalJson } from "./json-grammar.js";
import { fuzz, TIMEOUT } from "./rounds.js";
import { grammaticalSchemas } from "./schema-grammar.js";

const VALID = CASES.filter(({ isValid }) => isValid).map(({ files }) => files);

const rootOf = (schema, options) =>
  agreementsOf(schema, options).find(({ codec }) => /\bRoot$/.test(codec.typeName));

/** `check` gets a random schema, its description, and a value of its `Root`. */
function fuzzSchemas(count, check) {
  let description;
  const make = (random) => {
    description = randomSchema(random, "fuzz");
    return { "x.adt": printAdt(description) };
  };
  return fuzz(count, make, (files, random) =>
    check(random, compile(files).schema, description, randomValue(random, description.root, 3)),
  );
}

/** Both directions. Values are compared, since the order of a map's entries may change. */
function exchange({ codec, schema, write, read }, value, options) {
  const type = describe(schema);
  const viaPeer = (text) => codec.decode(toBinary(type, fromJsonString(type, text)));
  const message = fromBinary(type, codec.encode(value));
  const [ours, theirs] = [write(value, options), toJsonString(type, message, options)];
  // protobuf-es writes -0 as 0, and its messages lose a map's key `__proto__`.
  if (/-0\b(?!\.)|__proto__/.test(ours)) return "beyond protobuf-es";
  deepStrictEqual(viaPeer(ours), value);
  deepStrictEqual(read(theirs), { value });
  // It writes a float with a double's digits.
  const rounded = (_, item) => (typeof item === "number" ? Math.fround(item) : item);
  deepStrictEqual(JSON.parse(ours, rounded), JSON.parse(theirs, rounded));
  return "exchanged";
}

test("protobuf-es reads what we write, and we read what it writes", TIMEOUT, async () => {
  const { exchanged } = await fuzzSchemas(40, (random, schema, _, value) => {
    const root = rootOf(schema);
    return random.times(3, 3, () => exchange(root, value, randomWriteOptions(random)));
  });
  expect(exchanged).toBeGreaterThan(80);
});

/** The module's `RootJson`, which throws if it comes to its table. */
function withoutTable(schema, options) {
  const { RootJson, $tableRoot } = moduleOf(schema, options);
  $tableRoot.rows = $tableRoot.readAt = $tableRoot.write = () => expect.unreachable();
  return RootJson;
}

/** `text` is the JSON of `value` under any options. */
function checkOptions(random, schema, options, value, text) {
  const { write, read, probe } = rootOf(schema, options);
  equal(write(value), text);
  deepStrictEqual(read(text), { value });
  // Generated code that always gave up would pass too. It leaves the table only `__proto__`.
  if (!text.includes("__proto__")) {
    const RootJson = withoutTable(schema, options);
    equal(RootJson.stringify(value), text);
    deepStrictEqual(RootJson.parse(text), value);
  }
  return random.times(4, 4, () => probe(random, text)).flat();
}

function expectAll(outcomes, least) {
  for (const name of ["read", "refused", "written", "unwritable"])
    expect(outcomes[name], name).toBeGreaterThan(least);
}

test("the interpreter cannot do without a table, so that taking it away shows", () => {
  const RootJson = withoutTable(compile({ "x.adt": "message Root {}" }).schema, {
    optimize: "size",
  });
  throws(() => RootJson.stringify({}));
  throws(() => RootJson.parse("{}"));
});

test("the value options never change the JSON", TIMEOUT, async () => {
  const outcomes = await fuzzSchemas(40, (random, schema, description, drawn) => {
    const options = randomOptions(random, description, drawn);
    const text = moduleOf(schema).RootJson.stringify(inForm(description.root, drawn, {}));
    return checkOptions(random, schema, options, inForm(description.root, drawn, options), text);
  });
  expectAll(outcomes, 20);
});

test("the well-known types, under random options", TIMEOUT, async () => {
  const outcomes = await fuzz(20, randomKnown, ({ options, messages }, random) => {
    const { schema } = compile(KNOWN_FILES);
    const [plain, root] = [rootOf(schema), rootOf(schema, options)];
    const bytes = plain.codec.encode(plain.codec.from(messages));
    const [value, inOptions] = [plain, root].map(({ codec }) => codec.decode(bytes));
    const made = random.times(10, 10, () => grammaticalJson(random, describe(root.schema)));
    return [
      exchange(plain, value, randomWriteOptions(random)),
      ...checkOptions(random, schema, options, inOptions, plain.write(value)),
      ...made.flatMap((text) => root.probe(random, text)),
    ];
  });
  expectAll(outcomes, 10);
});

function probeByGrammar(random, schema, options) {
  return agreementsOf(schema, options).flatMap(({ schema: handle, probe }) =>
    random.times(6, 6, () => probe(random, grammaticalJson(random, describe(handle)))).flat(),
  );
}

test("JSON from the grammar, for random schemas and options", TIMEOUT, async () => {
  const outcomes = await fuzzSchemas(25, (random, schema, description, drawn) =>
    probeByGrammar(random, schema, randomOptions(random, description, drawn)),
  );
  expectAll(outcomes, 100);
});

test("JSON from the grammar, for schemas of every edition", TIMEOUT, async () => {
  const make = (random) => (random.chance(4) ? random.pick(VALID) : grammaticalSchemas(random));
  const outcomes = await fuzz(150, make, (files, random) => {
    const { schema } = compile(files);
    if (!schema) return [];
    return probeByGrammar(random, schema, {
      int64: random.pick(["bigint", "number", "string"]),
      maps: random.pick(["Map", "object"]),
      wellKnown: random.pick(["messages", "native"]),
    });
  });
  expectAll(outcomes, 100);
});

/** Undefined if `JSON.parse` refuses it. Otherwise, whether that has dropped a key. */
function hasDuplicate(text) {
  let kept = 0;
  try {
    JSON.parse(text, (_, item) => {
      if (typeof item === "object" && !Array.isArray(item)) kept += Object.keys(item ?? {}).length;
      return item;
    });
  } catch {
    return undefined;
  }
  const tokens = text.match(/"(?:\\.|[^"\\])*"|:/g) ?? [];
  return tokens.filter((token) => token === ":").length > kept;
}

test("the syntax is that of JSON.parse, but for duplicate keys", TIMEOUT, async () => {
  const { schema } = compile({ "x.adt": "message Root {}" });
  const ways = ["speed", "size"].map((optimize) => moduleOf(schema, { optimize }).RootJson);
  const make = (random) => {
    const text = grammaticalJson(random);
    return `{"ignored":${random.chance(3) ? text : damageText(random, text, grammaticalJson(random))}}`;
  };
  const outcomes = await fuzz(4000, make, (text) => {
    const isDuplicate = hasDuplicate(text);
    for (const way of ways) {
      const { message } = outcomeOf(DecodeError, () =>
        way.parse(text, { ignoreUnknownFields: true }),
      );
      if (isDuplicate === false) equal(message, undefined);
      else match(message, isDuplicate ? /: duplicate object key/ : /^Root: line \d+, column \d+: /);
    }
    if (isDuplicate !== false) return isDuplicate ? "duplicate" : "malformed";
    const { value, message } = outcomeOf(DecodeError, () => ValueJson.parse(text));
    if (value) deepStrictEqual(ValueJson.encode(value), JSON.parse(text));
    else ok(/surrogate|Infinity/.test(message), message);
    return "sound";
  });
  expect(Math.min(outcomes.sound, outcomes.malformed, outcomes.duplicate)).toBeGreaterThan(10);
});
