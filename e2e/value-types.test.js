// Each case is a folder of one program for tsc. A `@ts-expect-error` above a line that has no error
// is an error too.

import { Compiler, emitDeclarations, memoryHost } from "@adtproto/compiler";
import { beforeAll, expect, test } from "vitest";
import { run, STRICT_OPTIONS, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const PRELUDE = `
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function same<A, B>(proof: Same<A, B>): void;`;

const refused = (...lines) => lines.map((line) => `\n// @ts-expect-error\n${line}`).join("");

const SHOP = {
  "shop.adt": `import "./stock.proto"; import "google/protobuf/timestamp.proto";
    enum Size { option allow_alias = true; SMALL = 1; LITTLE = 1; LARGE = 2; NONE = -1; }
    alias Serial = int64;
    message Order {
      string id; Size size [default = LARGE]; optional int count [default = 3]; Serial serial;
      repeated string tags; repeated float weights; repeated Size sizes; map<int64, Item> items;
      optional bytes photo; optional google.protobuf.Timestamp placed; optional Payment payment;
      oneof contact { string email; uint64 phone; }
    }
    open data Payment {
      branch Cash; branch Card { string number; repeated int digits; } branch Split = repeated Payment;
      optional string note [default = "none"];
    }`,
  "stock.proto":
    'syntax = "proto3"; message Item { string name = 1; Item part = 2; repeated int64 ids = 3; }',
};

const CONVERTERS = `
  import type { Converter } from "@adtproto/runtime";
  import type { Money } from "./x.adt.js";
  export class Id { #text = ""; get text() { return this.#text; } }
  export type Email = string & { readonly brand: "Email" };
  export declare const id: Converter<Id, string>;
  export declare const email: Converter<Email, string>;
  export declare const cents: Converter<number, Money>;
  export declare const pairs: Converter<[string, number][], Map<string, number>>;`;

const CONVERTED = {
  "x.adt": `package x; import "./ids.adt";
    alias Mail = string; alias Work = Mail; alias Counts = map<string, int>; alias Wide = int64;
    message Money { int cents; }
    message M {
      Id id; repeated Work mails; map<Id, Money> prices; Counts counts; optional Money total;
      oneof who { Mail mail; } Wide wide [jstype = JS_STRING]; extensions 100 to 200;
    }
    data D { branch Paid = Money; }
    extend M { repeated Id others = 100; }`,
  "ids.adt": "package x; alias Id = string;",
};

const TYPES = {
  "x.Id": "./converters.ts#id",
  "x.Wide": "./converters.ts#id",
  "x.Mail": "./converters.ts#email",
  "x.Money": "./converters.ts#cents",
  "x.Counts": "./converters.ts#pairs",
};

const CASES = {
  "from takes loose input at every depth": {
    schemas: SHOP,
    main: `import type { InputOf } from "@adtproto/runtime";
      import { Timestamp } from "@adtproto/runtime/wkt";
      import { Order, Payment, Size } from "./shop.adt.js";
      const least = { id: "a", serial: 1 };
      const order = Order.from(least, { ignoreUnknownKeys: true });
      same<typeof order, Order>(true);
      Order.from(order);
      Payment.from(Payment.decode(new Uint8Array()));
      Timestamp.from(new Date());
      export const input: InputOf<typeof Order> = {
        id: "a", serial: "1", size: 2, count: null, tags: ["a"] as const, weights: new Float32Array(),
        sizes: [Size.SMALL, 2], items: { 1: { part: { ids: new BigInt64Array(), part: null } } },
        placed: new Date(), contact: { type: "phone", value: 1 },
        payment: { type: "Split", value: [{ type: "Card", number: "1" }, { type: "Split" }] },
      };
      Order.from({ ...least, tags: null, placed: { seconds: 1 }, items: new Map([[1, { name: "a" }]]) });
      Order.from({ ...least, items: order.items as ReadonlyMap<bigint, { name: string }> });
      same<ReturnType<typeof Order.parse>, Order>(true);
      Order.parse(null as unknown);
      ${refused(
        "Order.from({ serial: 1 });",
        "Order.from({ ...least, id: null });",
        "Order.from({ ...least, tag: [] });",
        'Order.from({ ...least, items: { 1: { part: { nmae: "a" } } } });',
        'Order.from({ ...least, size: "HUGE" });',
        'Order.from({ ...least, count: "1" });',
        "Order.from({ ...least, tags: new Uint8Array() });",
        "Order.from({ ...least, tags: [null] });",
        "Order.from({ ...least, weights: new BigInt64Array() });",
        'Order.from({ ...least, placed: "2020" });',
        'Payment.from({ type: "Card" });',
        'Payment.from({ type: "Cash", number: "1" });',
      )}`,
  },

  "defaults and the enum tables have exact types": {
    schemas: SHOP,
    main: `import { Order, Payment, Size, SizeNames, SizeNumbers } from "./shop.adt.js";
      import { Item } from "./stock.proto.js";
      same<typeof Order.defaults, { readonly size: Size; readonly count: number }>(true);
      same<keyof typeof Payment.defaults, "note">(true);
      same<keyof typeof Item.defaults, never>(true);
      same<Size, "SMALL" | "LITTLE" | "LARGE" | "NONE">(true);
      same<typeof Size.LITTLE, "SMALL">(true);
      same<[typeof SizeNumbers.LITTLE, typeof SizeNumbers.NONE], [1, -1]>(true);
      const names = [SizeNames[1], SizeNames[-1], SizeNames[Math.random()]] as const;
      same<typeof names, readonly ["SMALL", "NONE", Size | undefined]>(true);`,
  },

  "what only reads a value takes a readonly one, and bytes go anywhere": {
    schemas: SHOP,
    main: `import type { ReadonlyValue } from "@adtproto/runtime";
      import { packAny } from "@adtproto/runtime/reflect";
      import { encodeDelimited } from "@adtproto/runtime/stream";
      import { decodeOrder, encodeOrder, Order } from "./shop.adt.js";
      import type { Item } from "./stock.proto.js";
      declare const items: ReadonlyMap<bigint, Omit<Item, "ids"> & { ids: readonly bigint[] }>;
      const frozen = {
        id: "a", size: "SMALL", serial: 1n, tags: ["a"], weights: [], sizes: [], items,
        payment: { type: "Split", value: [{ type: "Card", number: "1", digits: [1] }] },
      } as const;
      export const kept: ReadonlyValue<Order> = frozen;
      Order.encode(frozen);
      encodeOrder(frozen);
      encodeDelimited(Order, frozen);
      packAny(Order, frozen);
      export const generic = <T extends Order>(order: T) => Order.encode(order);

      const order = Order.decode(await new Response().arrayBuffer());
      decodeOrder(new DataView(new SharedArrayBuffer(0)));
      new Blob([order.photo!, order.photo!.subarray(1), order.$unknown!]);
      order.photo = new Uint8Array(new SharedArrayBuffer(0));
      order.photo = order.photo as Uint8Array;
      ${refused(
        "order.photo = new Int8Array();",
        'Order.decode("text");',
        "Order.decode(new Float32Array());",
        "Order.encode({ ...frozen, tags: [1] as const });",
        "Order.encode({ ...frozen, tag: [] });",
        "Order.encode({ ...frozen, items: {} });",
      )}`,
  },

  "a generated codec is a Codec, as one written by hand still is": {
    schemas: SHOP,
    main: `import type { Codec, GeneratedCodec } from "@adtproto/runtime";
      import { Order, Payment } from "./shop.adt.js";
      declare function load<T>(codec: Codec<T>): T;
      declare function make<T, I>(codec: Codec<T, I>, initial: I): T;
      declare function validate<T>(codec: GeneratedCodec<T>): T;
      const found = [load(Order), load(Payment), validate(Order), make(Payment, { type: "Split" })] as const;
      same<typeof found, readonly [Order, Payment, Order, Payment]>(true);
      same<typeof Order extends Codec<infer T, any> ? T : never, Order>(true);
      const { typeName, create, wellFormed, check, "~standard": standard } = Order;
      export const byHand: Codec<Order> = {
        typeName, create, wellFormed, check, "~standard": standard,
        encode: (order: Order) => new Uint8Array(order.tags.push("")),
        decode: (bytes: Uint8Array) => Order.decode(bytes.subarray(1)),
      };
      // tsc has to name these types in this module's declarations.
      export const { from, defaults } = Order;
      export const all = { Order, Payment, create };`,
  },

  "declarations that lack from can be imported": {
    schemas: { "x.adt": 'import "./old.adt"; message M { Old old; }', "old.adt": "message Old {}" },
    files: {
      "old.adt.d.ts": `import type * as $ from "@adtproto/runtime";
        export interface Old { list: number[] }
        export declare const Old: $.Codec<Old, $.Init<Old, "list">>;`,
    },
    main: `import { M } from "./x.adt.js";
      M.from({ old: { list: [] } });
      ${refused("M.from({ old: { list: 1 } });")}`,
  },

  "maps, wellKnown and required combine, beside types with the names of globals": {
    options: {
      maps: "object",
      wellKnown: "native",
      int64: "string",
      required: ["M.at", "M.choice", "M.level", "D.shared"],
    },
    schemas: {
      "x.adt": `import "./other.adt"; ${[
        "timestamp",
        "duration",
        "wrappers",
        "struct",
        "field_mask",
      ]
        .map((name) => `import "google/protobuf/${name}.proto";`)
        .join(" ")}
        message Date {} alias When = google.protobuf.Timestamp;
        message M {
          optional When at; map<int, google.protobuf.Int64Value> totals; optional Record record;
          optional google.protobuf.Struct object; repeated google.protobuf.Value values;
          optional google.protobuf.ListValue list; optional google.protobuf.FieldMask mask;
          optional google.protobuf.Duration wait; optional int level [default = 1];
          oneof choice { google.protobuf.BoolValue flag; Date date; }
        }
        data D { branch A = google.protobuf.Timestamp; optional int shared; }`,
      "other.adt": "message Record { map<bool, int> votes; }",
    },
    main: `import type { JsonObject, JsonValue } from "@adtproto/runtime";
      import { D, type Date as Day, M, type When } from "./x.adt.js";
      same<[When, M["at"], M["level"]], [Date, Date, number]>(true);
      same<M["totals"], Record<string, string>>(true);
      same<NonNullable<M["record"]>["votes"], Record<string, number>>(true);
      same<Required<M>["object" | "list" | "mask"], JsonObject | JsonValue[] | string[] | undefined>(true);
      same<M["values"], JsonValue[]>(true);
      same<NonNullable<M["wait"]>["seconds"], string>(true);
      same<M["choice"], { type: "flag"; value: boolean } | { type: "date"; value: Day }>(true);
      same<[D["value"], D["shared"]], [Date, number]>(true);
      const least = { at: new Date(), choice: { type: "flag", value: true } } as const;
      const json = { object: { a: [1, { b: null }] }, values: [null, ["a"]], mask: ["a"] } as const;
      const value = M.from({ ...least, ...json, totals: new Map([[1, 2n]]), wait: { seconds: 1 } });
      M.from(value);
      M.encode({ ...value, ...json });
      ${refused(
        "M.from({ at: new Date() });",
        "M.from({ ...least, at: null });",
        "M.from({ ...least, object: { a: 1n } });",
        "M.encode({ ...value, at: { seconds: 1n, nanos: 0 } });",
        "M.encode({ ...value, totals: new Map() });",
        'D.create({ type: "A", value: new Date() });',
      )}`,
  },

  "every use of a converted type has the converter's": {
    options: { types: TYPES },
    schemas: CONVERTED,
    files: { "converters.ts": CONVERTERS },
    main: `import type { Extension } from "@adtproto/runtime";
      import { type Email, Id } from "./converters.js";
      import type { Id as Alias } from "./ids.adt.js";
      import { type D, M, Money, type others, type Work } from "./x.adt.js";
      same<[Alias, Work, M["id"], M["mails"], M["wide"]], [Id, Email, Id, Email[], string]>(true);
      same<[M["prices"], M["counts"]], [Map<Id, number>, [string, number][]]>(true);
      same<[M["total"], D["value"]], [number | undefined, number]>(true);
      same<M["who"], { type: "mail"; value: Email } | undefined>(true);
      same<typeof others, Extension<M, Id[]>>(true);
      Money.encode({ cents: 1 });
      const least = { id: new Id(), wide: 1 };
      const value = M.from({ ...least, total: 1, prices: new Map([[new Id(), 1]]) });
      M.from(value);
      M.encode({ ...value, counts: [["a", 1]] as const });
      ${refused(
        'M.from({ ...least, id: "a" });',
        'M.from({ ...least, mails: ["a"] });',
        "M.from({ ...least, total: { cents: 1 } });",
        "M.from({ ...least, prices: { a: 1 } });",
        'M.encode({ ...value, id: { text: "a" } });',
        'M.encode({ ...value, counts: [[1, "a"]] });',
      )}`,
  },

  "a converter does not reach an object's keys, and serves CommonJS": {
    options: { types: TYPES, maps: "object" },
    schemas: CONVERTED,
    files: { "converters.ts": CONVERTERS, "package.json": '{ "type": "commonjs" }' },
    main: `import { Id } from "./converters.js";
      import { M } from "./x.adt.js";
      same<[M["id"], M["prices"]], [Id, Record<string, number>]>(true);
      M.from({ id: new Id(), wide: 1, prices: { a: 1 } });
      M.from({ id: new Id(), wide: 1, prices: new Map([["a", 1]]) });`,
  },
};

const DISPLACED = {
  schemas: { "x.adt": "message Snapshot {} message SnapshotSchema {}" },
  main: `import { toJson } from "@adtproto/runtime/reflect";
    import { SnapshotSchema, SnapshotSchema$ } from "./x.adt.js";
    toJson(SnapshotSchema$, {});
    toJson(SnapshotSchema, {});`,
};

function filesOf({ schemas, options, files, main }) {
  const compiler = new Compiler(memoryHost(schemas));
  const declarations = Object.keys(schemas).map((name) => {
    const { schema, diagnostics } = compiler.compile(name);
    if (schema === undefined) throw new Error(diagnostics[0].message);
    return [`${name}.d.ts`, emitDeclarations(schema, options)];
  });
  return { ...Object.fromEntries(declarations), ...files, "main.ts": main + PRELUDE };
}

let errors;
beforeAll(async () => {
  const compilerOptions = {
    ...STRICT_OPTIONS,
    module: "nodenext",
    moduleResolution: "nodenext",
    lib: ["es2022", "dom"],
    skipDefaultLibCheck: true,
    declaration: true,
  };
  const folder = createFolder({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  for (const [place, each] of [...Object.values(CASES).entries(), ["displaced", DISPLACED]])
    for (const [name, text] of Object.entries(filesOf(each)))
      folder.write({ [`${place}/${name}`]: text });
  const { stdout } = await run("node", [TSC, "--pretty", "false"], { cwd: folder.root });
  errors = stdout.split(/^(?=\S)/m);
});

const errorsIn = (place) => errors.filter((error) => error.startsWith(`${place}/`));

test.for(Object.keys(CASES).map((title, place) => [title, place]))("%s", ([, place]) => {
  expect(errorsIn(place)).toEqual([]);
});

test("the runtime's own declarations are sound", () => {
  expect(errors.filter((error) => !/^(\d+|displaced)\//.test(error))).toEqual([]);
});

test("a codec that is taken for the handle whose name it has says where that went", () => {
  expect(errorsIn("displaced")).toEqual([
    expect.stringMatching(/main\.ts\(4,.*The handle of Snapshot is exported as SnapshotSchema\$/s),
  ]);
});
