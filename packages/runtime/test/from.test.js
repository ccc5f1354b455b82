import { EncodeError } from "@adtproto/runtime";
import { Timestamp, Value } from "@adtproto/runtime/wkt";
import { describe, expect, test } from "vitest";
import { load, thrownBy } from "#testing/schemas.js";

const SHOP = {
  "shop.adt": `import "google/protobuf/timestamp.proto"; import "modern.proto";
    enum Size { option allow_alias = true; SMALL = 1; LARGE = 2; BIG = 2; ODD = -3; }
    message Line { string name; int count [default = 1]; repeated string notes; }
    open data Payment {
      branch Card { string number; repeated int codes; }
      branch Cash = int64;
      branch Later;
      optional string memo [default = "none"];
    }
    message Order {
      optional uint64 id;
      repeated Line lines;
      map<int64, Line> by_id;
      map<bool, string> flags;
      repeated double weights;
      repeated bytes blobs;
      optional Size size [default = BIG];
      optional bytes seal [default = "ab"];
      optional Payment payment;
      optional google.protobuf.Timestamp placed_at;
      oneof discount { sint64 cents; Line gift; }
      optional Modern modern;
      optional Order next;
    }`,
  "modern.proto": `syntax = "proto3";
    enum Mood { CALM = 0; GLAD = 1; }
    message Modern { string text = 1; int64 big = 2; Mood mood = 3; bytes data = 4; optional int32 maybe = 5; }`,
};

const EMPTY = { lines: [], byId: new Map(), flags: new Map(), weights: [], blobs: [] };

describe.each(["speed", "size"])("for %s", (optimize) => {
  const { Order, Line, Payment, Payment_Card, Size, SizeNames, SizeNumbers } = load(SHOP, {
    optimize,
  });

  describe("from", () => {
    test("fills in at every depth, and sets no optional field", () => {
      expect(Order.from({})).toStrictEqual(EMPTY);
      expect(Order.from({ lines: [{ name: "tea" }], modern: {} })).toStrictEqual({
        ...EMPTY,
        lines: [{ name: "tea", count: 1, notes: [] }],
        modern: { text: "", big: 0n, mood: "CALM", data: new Uint8Array() },
      });
      expect(Payment.from({ type: "Card", number: "4" })).toStrictEqual({
        type: "Card",
        number: "4",
        codes: [],
      });
    });

    test.each([
      [{ id: null, lines: null, byId: null, discount: null, $unknown: null }, {}],
      [{ id: 5 }, { id: 5n }],
      [{ id: "18446744073709551615" }, { id: 2n ** 64n - 1n }],
      [{ size: 2 }, { size: "LARGE" }],
      [{ size: "BIG" }, { size: "LARGE" }],
      [{ weights: Float32Array.of(0.5, 2) }, { weights: [0.5, 2] }],
      [{ weights: Object.freeze([1]) }, { weights: [1] }],
      [
        { flags: { true: "y", false: "n" } },
        {
          flags: new Map([
            [true, "y"],
            [false, "n"],
          ]),
        },
      ],
      [{ byId: { "-7": { name: "a" } } }, { byId: new Map([[-7n, Line.from({ name: "a" })]]) }],
      [
        { byId: new Map([[7, { name: "a" }]]) },
        { byId: new Map([[7n, Line.from({ name: "a" })]]) },
      ],
      [{ placedAt: new Date(-1) }, { placedAt: { seconds: -1n, nanos: 999_000_000 } }],
      [{ placedAt: { seconds: 3 } }, { placedAt: { seconds: 3n, nanos: 0 } }],
      [{ discount: { type: "cents", value: "-2" } }, { discount: { type: "cents", value: -2n } }],
      [{ payment: { type: "Cash", value: 9 } }, { payment: { type: "Cash", value: 9n } }],
    ])("takes %o", (input, expected) => {
      expect(Order.from(input)).toStrictEqual({ ...EMPTY, ...expected });
    });

    test("keeps a number that an open enum lacks", () => {
      expect(Order.from({ modern: { mood: 7 } }).modern.mood).toBe(7);
    });

    test("reads getters, each once, and leaves its input alone", () => {
      let reads = 0;
      class Row {
        #notes = Object.freeze(["a"]);
        get name() {
          reads++;
          return "tea";
        }
        get notes() {
          return this.#notes;
        }
      }
      const row = Object.freeze(new Row());
      const line = Line.from(row);
      expect([line, reads]).toStrictEqual([{ name: "tea", count: 1, notes: ["a"] }, 1]);
      expect(line.notes).not.toBe(row.notes);
    });

    test("keeps unknown fields and unknown branches", () => {
      for (const bytes of [
        Uint8Array.of(8, 9, 0x78, 1),
        Uint8Array.of(8, 0, 18, 4, 10, 0, 0x78, 1, 0x78, 2),
      ]) {
        const value = Payment.decode(bytes);
        expect(Payment.from(value)).toStrictEqual(value);
      }
      const body = Payment_Card.decode(Uint8Array.of(10, 0, 0x78, 1));
      expect(Payment_Card.from(body).$unknownBody).toEqual(Uint8Array.of(0x78, 1));
    });

    const cyclic = {};
    cyclic.next = cyclic;

    test.each([
      [undefined, "invalid-value", "Order: expected an object, got undefined"],
      [[], "invalid-value", "Order: expected an object, got an instance of Array"],
      [
        Promise.resolve({}),
        "invalid-value",
        "Order: expected an object, got an instance of Promise",
      ],
      [{ lines: [{}] }, "missing-field", "Order.lines[0].name: required field is missing"],
      [{ lines: [null] }, "invalid-value", "Order.lines[0]: expected an object, got null"],
      [{ line: [] }, "unknown-key", "Order.line: unknown key; did you mean lines?"],
      [{ placed_at: null }, "unknown-key", "Order.placed_at: unknown key; did you mean placedAt?"],
      [{ colour: 1 }, "unknown-key", /^Order.colour: unknown key$/],
      [{ cents: 1 }, "unknown-key", 'Order.cents: unknown key; write discount: { type: "cents"'],
      [
        { byId: { 1: { nmae: "" } } },
        "unknown-key",
        "Order.byId[1].nmae: unknown key; did you mean name?",
      ],
      [{ discount: { type: "cents", valeu: 1 } }, "unknown-key", "Order.discount.valeu"],
      [
        { discount: { type: "gift", value: { name: 1 } } },
        "invalid-value",
        "Order.discount.value.name",
      ],
      [
        { discount: { type: "cent", value: 1 } },
        "invalid-value",
        "Order.discount.type: expected one of",
      ],
      [{ payment: { type: "Later", value: 1 } }, "unknown-key", "Order.payment.value"],
      [
        { payment: { type: "Cart", number: "" } },
        "invalid-value",
        "Order.payment.type: expected one of",
      ],
      [{ id: 2 ** 53 }, "invalid-value", "Order.id: expected a bigint, a safe integer or a string"],
      [{ id: "" }, "invalid-value", "Order.id: expected a bigint"],
      [{ id: "0x10" }, "invalid-value", "Order.id: expected a bigint"],
      [{ id: -1 }, "invalid-value", "Order.id: expected an unsigned 64-bit bigint, got -1n"],
      [{ size: 9 }, "invalid-value", "Order.size: expected one of SMALL, LARGE, BIG, ODD, got 9"],
      [{ blobs: new Uint8Array() }, "invalid-value", "Order.blobs: expected an array"],
      [{ weights: new Set([1]) }, "invalid-value", "Order.weights: expected an array"],
      [{ flags: [] }, "invalid-value", "Order.flags: expected a Map"],
      [{ flags: { yes: "" } }, "invalid-value", 'Order.flags["yes"]: expected a boolean'],
      [
        {
          byId: new Map([
            [1, {}],
            ["1", {}],
          ]),
        },
        "invalid-value",
        "Order.byId: has the key 1 twice",
      ],
      [
        { placedAt: new Date(Number.NaN) },
        "invalid-value",
        "Order.placedAt: expected a Date in the years 1 to 9999, got Invalid Date",
      ],
      [
        { placedAt: new Date("+010000-01-01") },
        "invalid-value",
        "Order.placedAt: expected a Date in",
      ],
      [
        { payment: new Date() },
        "invalid-value",
        "Order.payment: expected an object, got an instance of Date",
      ],
      [cyclic, "too-deep", "nested deeper than maxDepth (1000), or cyclic"],
    ])("refuses %o", (input, code, message) => {
      expect(() => Order.from(input)).toThrow(message);
      expect(thrownBy(() => Order.from(input))).toSatisfy((error) => error instanceof EncodeError);
      expect(thrownBy(() => Order.from(input)).code).toBe(code);
    });

    test("names a getter that throws", () => {
      const cause = { reason: "closed" };
      const line = {
        get name() {
          throw cause;
        },
      };
      expect(thrownBy(() => Order.from({ lines: [line] }))).toMatchObject({
        code: "unreadable",
        path: "Order.lines[0]",
        cause,
      });
    });

    test("has options", () => {
      const input = { extra: 1, lines: [{ name: "a", extra: 2 }] };
      expect(Order.from(input, { ignoreUnknownKeys: true })).toStrictEqual(
        Order.from({ lines: [{ name: "a" }] }),
      );
      expect(() => Order.from({ next: { next: {} } }, { maxDepth: 2 })).toThrow("maxDepth (2)");
    });

    test("gives a 64-bit integer the project's form", () => {
      const as = (int64) => load(SHOP, { optimize, int64 }).Order;
      const input = { id: 5n, placedAt: new Date(2000) };
      expect(as("string").from(input)).toMatchObject({ id: "5", placedAt: { seconds: "2" } });
      expect(as("number").from(input)).toMatchObject({ id: 5, placedAt: { seconds: 2 } });
      expect(() => as("number").from({ id: "9007199254740993" })).toThrow(
        "Order.id: expected a safe integer, got 9007199254740993n",
      );
    });
  });

  test("parse returns the very value, or throws what encode would", () => {
    const line = { name: "a", count: 1, notes: [] };
    expect(Line.parse(line)).toBe(line);
    const wrong = { name: 42, count: "x" };
    expect(thrownBy(() => Line.parse(wrong))).toEqual(thrownBy(() => Line.encode(wrong)));
  });

  test("defaults", () => {
    expect(Order.defaults).toEqual({ size: "LARGE", seal: Uint8Array.of(97, 98) });
    expect([Line.defaults, Payment.defaults, Payment_Card.defaults]).toEqual([
      { count: 1 },
      { memo: "none" },
      {},
    ]);
  });

  test("an enum's tables, and its aliases", () => {
    expect(SizeNumbers).toStrictEqual({ SMALL: 1, LARGE: 2, BIG: 2, ODD: -3 });
    expect(SizeNames).toStrictEqual({ 1: "SMALL", 2: "LARGE", [-3]: "ODD" });
    expect(Order.decode(Order.encode({ ...EMPTY, size: "BIG" })).size).toBe(Size.BIG);
  });

  test("create keeps what a class has through getters", () => {
    class Row {
      get type() {
        return "Card";
      }
      get number() {
        return "4";
      }
      get other() {
        throw new Error("this is no field");
      }
    }
    expect(Payment.create(new Row())).toStrictEqual({
      type: "Card",
      number: "4",
      codes: [],
      memo: "none",
    });
    for (const wrong of ["text", 5, [], new Map([["name", "a"]]), Promise.resolve()])
      expect(() => Line.create(wrong)).toThrow("Line: expected an object, got");
  });

  test("encode points to from for what that fills in", () => {
    expect(Order.check({ modern: { big: 0n, mood: "CALM", data: new Uint8Array() } })).toEqual(
      ["lines", "byId", "flags", "weights", "blobs", "modern.text"].map((path) => ({
        path: `Order.${path}`,
        message: "required field is missing; `from` fills it in",
      })),
    );
  });
});

test("a new export gives way to the names that a module has", () => {
  const module = load("enum Color { RED; } message ColorNames {} message ColorNumbers {}");
  expect([module.ColorNames$, module.ColorNumbers$]).toEqual([{ 0: "RED" }, { RED: 0 }]);
  expect(module.ColorNames.typeName).toBe("ColorNames");
});

test("a Timestamp itself comes from a Date", () => {
  expect(Timestamp.from(new Date(1500))).toStrictEqual({ seconds: 1n, nanos: 500_000_000 });
});

test("plain JSON is not taken for an empty Value, but an empty Value that was read is written", () => {
  for (const json of [{ a: 1 }, {}])
    expect(() => Value.encode(json)).toThrow("Value: it has no kind");
  expect(Value.encode(Value.create())).toHaveLength(0);
  expect(() => Value.encode(Value.create({ a: 1 }))).toThrow("it has no kind");
  expect(Value.encode(Value.from(Value.decode(new Uint8Array())))).toHaveLength(0);
});
