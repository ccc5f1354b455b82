import { runInNewContext } from "node:vm";
import { DecodeError, EncodeError } from "@adtproto/runtime";
import { describe, expect, test } from "vitest";
import { errorWith, fromHex, load, thrownBy, toHex } from "#testing/schemas.js";

const module = load(`package shop.v1;
  enum Size { SMALL; LARGE; }
  data Expr { branch Number = double; branch Call { string name; repeated Expr args; } branch Nil; }
  message Node { optional Node left; optional Node right; }
  message Order {
    int32 item_count;
    optional string note;
    map<string, uint64> prices;
    oneof payment { string card; Size voucher; }
  }`);
const { Expr, Node, Order } = module;

test("the exports", () => {
  const names = ["Expr", "Expr_Call", "Node", "Order"].flatMap((name) => [
    name,
    `${name}Json`,
    `${name}Schema`,
    `encode${name}`,
    `decode${name}`,
  ]);
  expect(Object.keys(module).filter((name) => !name.startsWith("$"))).toEqual(
    [...names, "Size", "SizeNames", "SizeNumbers"].sort(),
  );
  expect(module.Size).toEqual({ SMALL: "SMALL", LARGE: "LARGE" });
  expect([module.encodeExpr, module.decodeExpr]).toEqual([Expr.encode, Expr.decode]);
  expect(module.Expr_Call.typeName).toBe("shop.v1.Expr.Call");
});

test("values are plain objects", () => {
  expect(Order.decode(fromHex("08 01"))).toStrictEqual({
    itemCount: 1,
    note: undefined,
    prices: new Map(),
    payment: undefined,
  });
  expect(module.Expr_Call.decode(fromHex("0a 01 66"))).toStrictEqual({ name: "f", args: [] });
});

describe("encode", () => {
  test.each([
    ["int32", 1.5, "expected a signed 32-bit integer, got 1.5"],
    ["int32", 2 ** 31, "expected a signed 32-bit integer, got 2147483648"],
    ["sint32", "1", "expected a signed 32-bit integer, got a string"],
    ["sfixed32", 1n, "expected a signed 32-bit integer, got 1n"],
    ["uint32", -1, "expected an unsigned 32-bit integer, got -1"],
    ["fixed32", NaN, "expected an unsigned 32-bit integer, got NaN"],
    ["int64", 1, "expected a signed 64-bit bigint, got 1"],
    ["sint64", 2n ** 63n, "expected a signed 64-bit bigint, got 9223372036854775808n"],
    ["sfixed64", null, "expected a signed 64-bit bigint, got null"],
    ["uint64", -1n, "expected an unsigned 64-bit bigint, got -1n"],
    ["fixed64", 2n ** 64n, "expected an unsigned 64-bit bigint, got 18446744073709551616n"],
    ["float", 1e39, "expected a number in the range of a float, got 1e+39"],
    ["double", Symbol(), "expected a number, got a symbol"],
    ["bool", 0, "expected a boolean, got 0"],
    ["string", undefined, "required field is missing"],
    ["optional string", null, "expected a string, got null"],
    ["bytes", [1], "expected a Uint8Array, got an instance of Array"],
    ["E", "toString", 'expected one of A, B, got "toString"'],
    ["E", 0, "expected one of A, B, got 0"],
    ["M", [], "expected an object, got an instance of Array"],
    ["M", Promise.resolve({}), "expected an object, got an instance of Promise"],
    ["M", new Date(0), "expected an object, got an instance of Date"],
    ["repeated int", undefined, "required field is missing; `from` fills it in"],
    ["map<string, int>", { a: 1 }, "expected a Map, got an instance of Object"],
    [
      "map<string, int>",
      new Map([[Object.create(null), 1]]),
      "a key cannot be an instance of Object",
    ],
  ])("refuses for %s the value %o", (type, v, message) => {
    const { M } = load(`message M { ${type} v; } enum E { A; B; }`);
    const error = thrownBy(() => M.encode({ v }));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error).toMatchObject({ name: "EncodeError", path: "M.v", message: `M.v: ${message}` });
    expect(M.check({ v })).toEqual([{ path: "M.v", message }]);
    expect(M.wellFormed({ v })).toBe(false);
  });

  test("names the first fault's path", () => {
    const args = [{ type: "Nil" }, { type: "Nil" }, { type: "Call", args: [] }, { type: "Nope" }];
    expect(() => Expr.encode({ type: "Call", name: "f", args })).toThrow(
      "Expr.args[2].name: required field is missing",
    );
  });

  test("refuses unknown fields that are no fields", () => {
    expect(() => Node.encode({ $unknown: Uint8Array.of(0x0a, 5) })).toThrow(
      /^Node\.\$unknown: the bytes end/,
    );
  });

  test("wraps what a getter throws", () => {
    const cause = new Error("no");
    const left = {
      get left() {
        throw cause;
      },
    };
    expect(thrownBy(() => Node.encode({ left }))).toMatchObject({
      name: "EncodeError",
      path: "Node.left",
      cause,
    });
  });

  test("may be called from a getter", () => {
    const call = {
      type: "Call",
      args: [{ type: "Nil" }],
      get name() {
        return toHex(Node.encode({ left: {} }));
      },
    };
    expect(Expr.decode(Expr.encode(call))).toEqual({
      type: "Call",
      name: "0a 00",
      args: [{ type: "Nil" }],
    });
  });

  test("takes instances of classes, and objects without a prototype", () => {
    expect(toHex(Node.encode({ left: new (class {})(), right: Object.create(null) }))).toBe(
      "0a 00 12 00",
    );
  });

  test("takes values from another realm", () => {
    const { M } = load("message M { bytes b; map<int, int> m; repeated int r; }");
    expect(
      toHex(M.encode(runInNewContext("({ b: Uint8Array.of(1), m: new Map([[1, 2]]), r: [3] })"))),
    ).toBe("0a 01 01 12 04 08 01 10 02 18 03");
  });

  test("gives a buffer of its own, which can be transferred", () => {
    const bytes = Expr.encode({ type: "Nil" });
    expect(toHex(structuredClone(bytes.buffer, { transfer: [bytes.buffer] }))).toBe("08 02");
    expect(toHex(Expr.encode({ type: "Nil" }))).toBe("08 02");
  });

  test("pooled results share a slab, and later ones never touch them", () => {
    const values = Array.from({ length: 3000 }, (_, value) => ({ type: "Number", value }));
    const results = values.map((value) => Expr.encode(value, { pooled: true }));
    expect(results[1].buffer).toBe(results[0].buffer);
    expect(results.map((bytes) => Expr.decode(bytes))).toEqual(values);
    const { buffer } = results.at(-1);
    structuredClone(buffer, { transfer: [buffer] });
    expect(toHex(Expr.encode({ type: "Nil" }, { pooled: true }))).toBe("08 02");
  });
});

describe("depth", () => {
  const chain = (depth) => Array.from({ length: depth - 1 }).reduce((left) => ({ left }), {});

  test("1,000 messages is the default limit", () => {
    expect(Node.wellFormed(Node.decode(Node.encode(chain(1000))))).toBe(true);
    expect(() => Node.encode(chain(1001))).toThrow(errorWith(EncodeError, "too-deep"));
    const bytes = Node.encode(chain(1001), { maxDepth: 1001 });
    expect(() => Node.decode(bytes)).toThrow(/left: nested deeper than maxDepth \(1000\)$/);
    expect(Node.decode(bytes, { maxDepth: 1001 }).left).toBeDefined();
  });

  test("that depth fits the stack for a wide message too", () => {
    const fields = Array.from({ length: 300 }, (_, n) => `optional int f${n};`).join("");
    const { Wide } = load(
      `message Wide { ${fields} optional Wide left; repeated int list; oneof o { Wide member; } }`,
    );
    const value = Array.from({ length: 1000 }).reduce(
      (left) => ({ left, f299: 1, list: [2] }),
      undefined,
    );
    expect(Wide.decode(Wide.encode(value))).toMatchObject({
      f0: undefined,
      left: { f299: 1, list: [2] },
    });
  });

  test("a branch's body counts as a message", () => {
    const call = { type: "Call", name: "f", args: [] };
    expect(() => Expr.encode(call, { maxDepth: 1 })).toThrow(errorWith(EncodeError, "too-deep"));
    expect(() => Expr.decode(Expr.encode(call, { maxDepth: 2 }), { maxDepth: 1 })).toThrow(
      DecodeError,
    );
  });

  test("a value with two cycles is refused, and soon", () => {
    const node = {};
    Object.assign(node, { left: node, right: node });
    expect(() => Node.encode(node)).toThrow(/cyclic/);
    expect(Node.check(node)).toHaveLength(1);
  });

  test("running out of stack is our error too", () => {
    expect(() => Node.encode(chain(200_000), { maxDepth: Infinity })).toThrow(
      errorWith(EncodeError, "unreadable"),
    );
    const size = 200_000;
    const bytes = new Uint8Array(4 * size);
    for (let at = 0; at < bytes.length; at += 4) {
      const length = bytes.length - at - 4;
      bytes.set([0x0a, (length & 127) | 128, ((length >> 7) & 127) | 128, length >> 14], at);
    }
    expect(thrownBy(() => Node.decode(bytes, { maxDepth: Infinity }))).toMatchObject({
      name: "DecodeError",
      cause: expect.any(RangeError),
    });
  });
});

describe("check", () => {
  const order = {
    itemCount: "1",
    note: 5,
    prices: new Map([["a.b", 1]]),
    payment: { type: "voucher", value: "HUGE" },
  };

  test("gives every fault, in the order of the fields", () => {
    expect(Order.check(order).map(({ path }) => path)).toEqual([
      "Order.itemCount",
      "Order.note",
      'Order.prices["a.b"]',
      "Order.payment.value",
    ]);
    expect(Order.check(null)).toEqual([{ path: "Order", message: "expected an object, got null" }]);
    expect(Order.check({ itemCount: 1, prices: new Map(), payment: { type: "cash" } })).toEqual([
      { path: "Order.payment.type", message: 'expected one of card, voucher, got "cash"' },
    ]);
  });

  test("is offered as a Standard Schema", () => {
    const { version, vendor, validate } = Order["~standard"];
    expect([version, vendor]).toEqual([1, "adtproto"]);
    expect(validate(order).issues.map(({ path }) => path)).toEqual([
      ["itemCount"],
      ["note"],
      ["prices", "a.b"],
      ["payment", "value"],
    ]);
    const value = Order.create({ itemCount: 1 });
    expect(validate(value)).toEqual({ value });
  });
});

describe("create", () => {
  const { M, D } = load(String.raw`
    enum E { A; B; }
    message M {
      string name; repeated int list; map<int, int> map; optional int plain;
      int64 big [default = -5]; optional double nan [default = nan]; float low [default = -inf];
      bytes data [default = "\001"]; E e [default = B];
    }
    data D { branch List = repeated int; branch One = int; branch Body { repeated int items; } bool on [default = true]; }`);

  test("fills in lists, maps and defaults", () => {
    expect(M.create({ name: "n" })).toStrictEqual({
      name: "n",
      list: [],
      map: new Map(),
      big: -5n,
      nan: NaN,
      low: -Infinity,
      data: Uint8Array.of(1),
      e: "B",
    });
  });

  test("keeps what is given, and changes no argument", () => {
    expect(M.create(Object.freeze({ name: "n", big: 0n, list: [1] }))).toMatchObject({
      big: 0n,
      list: [1],
    });
    expect(M.create().data).not.toBe(M.create().data);
  });

  test("fills in the chosen branch only", () => {
    expect(["List", "One", "Body"].map((type) => D.create({ type }))).toStrictEqual([
      { type: "List", value: [], on: true },
      { type: "One", on: true },
      { type: "Body", items: [], on: true },
    ]);
  });
});

describe("64-bit integers", () => {
  const source =
    "message M { int64 a [default = 7]; map<uint64, sfixed64> m; sint64 s [jstype = JS_STRING]; fixed64 n [jstype = JS_NUMBER]; }";
  const hex = "08 07 12 0b 08 01 11 fe ff ff ff ff ff ff ff 18 05 21 04 00 00 00 00 00 00 00";

  test.each([
    ["bigint", BigInt],
    ["number", Number],
    ["string", String],
  ])("as %s", (int64, convert) => {
    const { M } = load(source, { int64 });
    const value = { a: convert(7), m: new Map([[convert(1), convert(-2)]]), s: "-3", n: 4 };
    expect(toHex(M.encode(value))).toBe(hex);
    expect(M.decode(fromHex(hex))).toStrictEqual(value);
    expect(M.create().a).toBe(convert(7));
  });

  test("an unsafe number throws in both directions", () => {
    const { M } = load("message M { uint64 v; }", { int64: "number" });
    expect(() => M.encode({ v: 2 ** 53 })).toThrow("M.v: expected a safe integer");
    expect(() => M.decode(fromHex("08 80 80 80 80 80 80 80 10"))).toThrow(
      "M.v: 9007199254740992 is not a safe integer",
    );
  });

  test.each(["", " 1", "0x1", "01", "1.0", "-1", "18446744073709551616"])(
    "the string %j is no uint64",
    (v) => {
      expect(() => load("message M { uint64 v; }", { int64: "string" }).M.encode({ v })).toThrow(
        EncodeError,
      );
    },
  );
});
