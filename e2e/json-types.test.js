// One program for tsc holds what `TJson.encode` really wrote against the type `TJson`. A
// `@ts-expect-error` above a line that has no error is an error too.

import { createRequire } from "node:module";
import { Compiler, emitDeclarations, emitModule, memoryHost } from "@adtproto/compiler";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { run, STRICT_OPTIONS, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";
import { randomValue } from "./support/random-value.js";
import { KNOWN_FILES, randomKnown } from "./support/value-forms.js";

const require = createRequire(import.meta.url);

const PRELUDE = `
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function same<A, B>(proof: Same<A, B>): void;`;

const refused = (...lines) => lines.map((line) => `\n// @ts-expect-error\n${line}`).join("");

const satisfying = (type, json) => `(${JSON.stringify(json)}) satisfies ${type};`;
const dices = (count) => fc.sample(fc.gen(), { seed: 1, numRuns: count }).map(dice);

const SHOP = {
  "x.adt": `import "./stock.proto"; import "./kinds.adt";
    import "google/protobuf/any.proto"; import "google/protobuf/duration.proto";
    import "google/protobuf/empty.proto"; import "google/protobuf/struct.proto";
    alias Serial = int64;
    message Order {
      string order_id; Serial serial; optional int count [json_name = "n-th"]; repeated float weights;
      map<bool, Item> items; optional bytes photo; optional Payment payment; optional End end;
      optional Payment.PaymentType kind; oneof contact { string email; uint64 phone; }
      optional google.protobuf.Any extra; optional google.protobuf.Duration wait;
      optional google.protobuf.Empty empty; optional google.protobuf.NullValue nothing;
      optional Note note; extensions 100 to 200;
    }
    extend Order { optional int rank = 100; }
    open data Payment {
      branch Eof; branch Card { string number; } branch Split = repeated Payment; branch Type = string;
      optional string memo;
    }
    message Inherited { optional int constructor; optional string to_string; }`,
  "kinds.adt":
    "enum End { EOF; LINE; } message Note { string text; } message NoteJson { int other; }",
  "stock.proto": `syntax = "proto3"; enum Color { NONE = 0; RED = 1; }
    message Item { string item_name = 1; Item part = 2; repeated Color colors = 3; }`,
};

function programForShop({
  Order,
  OrderJson,
  Payment,
  PaymentJson,
  Inherited,
  InheritedJson,
  rank,
}) {
  const order = Order.from({
    orderId: "a",
    serial: 1,
    count: 2,
    weights: [0.5, Number.NaN, Infinity, -Infinity],
    items: new Map([[true, { itemName: "b", part: {}, colors: ["RED", 7] }]]),
    photo: new Uint8Array(1),
    payment: {
      type: "Split",
      value: [{ type: "Eof" }, { type: "Split" }, { type: "Type", value: "c", memo: "d" }],
    },
    end: "EOF",
    kind: "Eof",
    contact: { type: "phone", value: 3 },
    extra: { typeUrl: "/Payment", value: Payment.encode({ type: "Card", number: "4" }) },
    wait: { seconds: 5 },
    empty: {},
    nothing: "NULL_VALUE",
    note: { text: "e" },
    $unknown: rank.encode({ value: 6 }),
  });
  const types = [PaymentJson, rank];
  const json = OrderJson.encode(order, { types });
  expect(json).toMatchObject({ "[rank]": 6, end: "EOF_1", extra: { card: { number: "4" } } });
  const wrong = [
    { orderId: undefined },
    { order_id: "a" },
    { serial: 1 },
    { count: 2 },
    { weights: ["1"] },
    { items: { true: { colors: ["BLUE"] } } },
    { photo: [0] },
    { payment: { type: "EOF" } },
    { payment: { type: "CARD" } },
    { payment: { type: "CARD", card: { type: "CARD", number: "1" } } },
    { payment: { type: "EOF_1", split: [] } },
    { payment: { type: "$unknown" } },
    { end: "EOF" },
    { end: 0 },
    { kind: "Card" },
    { extra: { "@type": 1 } },
    { wait: { seconds: "5" } },
    { empty: { a: 1 } },
    { nothing: "NULL_VALUE" },
    { note: { other: 1 } },
    { rank: 6 },
  ];
  return `import type { JsonValue } from "@adtproto/runtime";
    import { type InheritedJson, type Order, OrderJson, type Payment_CardJson, type PaymentJson } from "./x.adt.js";
    ${satisfying("OrderJson", json)}
    ${satisfying("OrderJson", OrderJson.encode({ ...order, payment: undefined }, { types, alwaysEmitImplicit: true }))}
    ${satisfying("InheritedJson", InheritedJson.encode(Inherited.from({})))}
    ${satisfying("InheritedJson", InheritedJson.encode(Inherited.from({ constructor$: 1 })))}
    same<PaymentJson["type"], "EOF_1" | "CARD" | "SPLIT" | "TYPE">(true);
    same<Payment_CardJson, { number: string }>(true);
    export const card = (json: PaymentJson): string => (json.type === "CARD" ? json.card.number : "");
    declare const order: Order;
    export const plain: JsonValue = OrderJson.encode(order);
    // tsc has to name these types in this module's declarations.
    export const { note, end, payment } = OrderJson.encode(order);
    export const { encode, parse } = OrderJson;
    ${refused(
      ...wrong.map((change) => satisfying("OrderJson", { ...json, ...change })),
      satisfying("OrderJson", OrderJson.encode(order, { types, useProtoFieldName: true })),
      satisfying("OrderJson", OrderJson.encode(order, { types, enumAsInteger: true })),
    )}`;
}

const programForKnown = (form) => (module) =>
  `import type { RootJson } from "./x.adt.js";
  ${dices(20)
    .map((random) => module.RootJson.encode(module.Root.from(randomKnown(random)[form])))
    .map((json) => satisfying("RootJson", json))
    .join("\n")}
  ${refused(
    ...[{ at: {} }, { counts: [1] }, { meta: [] }, { list: {} }, { mask: ["a"] }].map((known) =>
      satisfying("RootJson", { all: [known] }),
    ),
  )}`;

const WIDE = Array.from({ length: 40 }, (_, at) => `branch B${at} = int; repeated int f${at};`);

const CASES = {
  "every kind of field, across imports": { schemas: SHOP, main: programForShop },
  "the same with the imports copied in": {
    schemas: SHOP,
    options: { link: () => undefined },
    main: programForShop,
  },
  "the same under the value options": {
    schemas: SHOP,
    options: { int64: "string", wellKnown: "native", optimize: "size" },
    main: programForShop,
  },
  "the well-known types": { schemas: KNOWN_FILES, main: programForKnown("messages") },
  "the well-known types as native values": {
    schemas: KNOWN_FILES,
    options: { wellKnown: "native", maps: "object", int64: "number" },
    main: programForKnown("native"),
  },

  "options and the other members": {
    schemas: SHOP,
    main: () => `import type { JsonOf, JsonValue, JsonWriteOptions, ReadonlyValue } from "@adtproto/runtime";
      import { type DurationJson, TimestampJson } from "@adtproto/runtime/wkt";
      import { type Note, NoteJson$ } from "./kinds.adt.js";
      import { Order, OrderJson, Payment, PaymentJson, PaymentSchema, rank } from "./x.adt.js";
      declare const order: ReadonlyValue<Order>, options: JsonWriteOptions, flag: boolean;
      const exact = [
        OrderJson.encode(order),
        OrderJson.encode(order, { alwaysEmitImplicit: true, enumAsInteger: false }),
        OrderJson.encode(order, { types: [PaymentJson, TimestampJson, rank] }),
      ] as const;
      same<typeof exact, readonly [OrderJson, OrderJson, OrderJson]>(true);
      const other = [
        OrderJson.encode(order, { useProtoFieldName: true }),
        OrderJson.encode(order, { enumAsInteger: flag }),
        OrderJson.encode(order, options),
      ] as const;
      same<typeof other, readonly [JsonValue, JsonValue, JsonValue]>(true);
      same<[ReturnType<typeof OrderJson.decode>, ReturnType<typeof NoteJson$.parse>], [Order, Note]>(true);
      same<[JsonOf<typeof Order>, JsonOf<typeof Payment>, DurationJson], [OrderJson, PaymentJson, string]>(true);
      ${refused(
        "OrderJson.stringify(order, { types: [Payment] });",
        "OrderJson.stringify(order, { types: [PaymentSchema] });",
        "OrderJson.encode(order, { prettySpaces: 2 });",
        'OrderJson.encode({ type: "Eof" });',
      )}`,
  },

  "`required` makes a key required": {
    schemas: {
      "x.adt":
        "message M { optional int a; optional int b; oneof c { int d; } oneof e { int f; int g; } }",
    },
    options: { required: ["M.a", "M.c", "M.e"] },
    main: () => `import type { MJson } from "./x.adt.js";
      same<MJson, { a: number; b?: number; d: number; f?: number; g?: number }>(true);`,
  },

  "a data with many branches and shared fields": {
    schemas: { "x.adt": `data Wide { string id; ${WIDE.join(" ")} }` },
    main: ({ Wide, WideJson }) => `import type { WideJson } from "./x.adt.js";
      ${satisfying("WideJson", WideJson.encode(Wide.from({ type: "B7", value: 1, id: "a", f3: [2] })))}
      ${refused(satisfying("WideJson", { type: "B7", b7: 1 }), satisfying("WideJson", { type: "B7", b8: 1, id: "a" }))}`,
  },

  "an import whose declarations lack TJson is any JSON": {
    schemas: { "x.adt": 'import "./old.adt"; message M { Old old; }', "old.adt": "message Old {}" },
    files: {
      "old.adt.d.ts": `import type * as $ from "@adtproto/runtime";
        export interface Old {} export declare const Old: $.Codec<Old>;`,
    },
    main: () => `import type { JsonValue } from "@adtproto/runtime";
      import type { MJson } from "./x.adt.js";
      same<MJson, { old: JsonValue }>(true);`,
  },
};

/** In a literal, tsc reads what a map has under `valueOf` against `Object`'s member of that name. */
const withPlainKeys = (json) =>
  JSON.parse(
    JSON.stringify(json).replace(/"(\w+)":/g, (all, key) => (key in {} ? `"${key}_":` : all)),
  );

const RANDOM = dices(25).map((random) => {
  const schema = randomSchema(random, "random");
  const name = `${schema.root.path.join("_")}Json`;
  const main = (module) => {
    const all = random
      .times(8, 8, () => module[name].encode(randomValue(random, schema.root, 3)))
      .map(withPlainKeys);
    return `import type { ${name} } from "./x.adt.js";
      ${all.map((json) => satisfying(name, json)).join("\n")}
      ${refused(...all.map((json) => satisfying(name, { ...json, stray: 1 })))}`;
  };
  return { schemas: { "x.adt": printAdt(schema) }, main };
});

function writeCase(folder, place, { schemas, options, files = {}, main }) {
  const write = (name, text) => folder.write({ [`${place}/${name}`]: text });
  const compiler = new Compiler(memoryHost(schemas));
  for (const name of Object.keys(schemas)) {
    const { schema, diagnostics } = compiler.compile(name);
    if (schema === undefined) throw new Error(diagnostics[0].message);
    write(`${name}.js`, emitModule(schema, options).code);
    write(`${name}.d.ts`, emitDeclarations(schema, options));
  }
  for (const [name, text] of Object.entries(files)) write(name, text);
  write("main.ts", main(require(folder.path(`${place}/x.adt.js`))) + PRELUDE);
}

let errors;
beforeAll(async () => {
  const compilerOptions = { ...STRICT_OPTIONS, skipDefaultLibCheck: true, declaration: true };
  const folder = createFolder({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  for (const [place, each] of Object.values(CASES).entries()) writeCase(folder, place, each);
  for (const [place, each] of RANDOM.entries()) writeCase(folder, `random/${place}`, each);
  const { stdout } = await run("node", [TSC, "--pretty", "false"], { cwd: folder.root });
  errors = stdout.split(/^(?=\S)/m).filter(Boolean);
});

test.for(Object.keys(CASES).map((title, place) => [title, place]))("%s", ([, place]) => {
  expect(errors.filter((error) => error.startsWith(`${place}/`))).toEqual([]);
});

test("random values of random schemas, and all else in the program", () => {
  expect(errors.filter((error) => !/^\d+\//.test(error))).toEqual([]);
});
