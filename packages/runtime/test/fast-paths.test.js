// Each fast path against a plain one: the interpreter, the same field unpacked, Node's Buffer, or
// arithmetic.

import { isUtf8 } from "node:buffer";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load, thrownBy } from "#testing/schemas.js";

const seed = Number(process.env.SEED ?? 1);
const holds = (...args) => fc.assert(fc.property(...args), { seed, numRuns: 200 });

function varint(value) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}
const delimited = (content) => Uint8Array.from([10, ...varint(content.length), ...content]);

/** Of every width alike, so that each length of varint comes. */
const integers = (bits, isSigned) =>
  fc.integer({ min: 1, max: bits }).chain((width) => {
    const bound = 1n << BigInt(isSigned ? width - 1 : width);
    return fc.bigInt({ min: isSigned ? -bound : 0n, max: bound - 1n });
  });
const numbers = (bits, isSigned) => integers(bits, isSigned).map(Number);

const LONGS = { int64: true, uint64: false, sint64: true, fixed64: false, sfixed64: true };
const TYPES = [
  ...Object.entries({
    int32: true,
    uint32: false,
    sint32: true,
    fixed32: false,
    sfixed32: true,
  }).map(([type, isSigned]) => [type, "bigint", numbers(32, isSigned)]),
  ...Object.entries(LONGS).flatMap(([type, isSigned]) => [
    [type, "bigint", integers(64, isSigned)],
    [type, "number", numbers(53, isSigned)],
    [type, "string", integers(64, isSigned).map(String)],
  ]),
  ["float", "bigint", fc.float()],
  ["double", "bigint", fc.double()],
  ["bool", "bigint", fc.boolean()],
  ["Small", "bigint", fc.constantFrom("A", "B")],
  ["Wide", "bigint", fc.constantFrom("C", "D", "E")],
];
const WRONG = [undefined, null, "x", 0.5, -1, 2 ** 32, 2 ** 53, 1e300, 1, 1n, -1n, 2n ** 64n, true];

const outcome = (action) => {
  try {
    return { value: action() };
  } catch (error) {
    return { name: error.name, path: error.path, reason: error.message };
  }
};

describe.each(TYPES)("a packed list of %s, with int64 as %s", (type, int64, element) => {
  const declare = (options, optimize) =>
    load(
      `enum Small { A; B; } enum Wide { C = -1; D = 300; E = 0; } message M { repeated ${type} v ${options}; }`,
      { int64, optimize },
    ).M;
  const [Packed, Plain] = [declare("[packed = true]"), declare("", "size")];
  const Interpreted = declare("[packed = true]", "size");
  const lists = fc.array(element, { minLength: 1, maxLength: 90, size: "max" });
  const elements = (v) => v.flatMap((item) => [...Plain.encode({ v: [item] }).subarray(1)]);

  test("has the bytes and the values of its elements", () => {
    holds(lists, fc.nat(7), (v, offset) => {
      const bytes = Packed.encode({ v });
      expect(bytes).toEqual(delimited(elements(v)));
      const padded = Buffer.concat([Buffer.alloc(offset, 255), bytes, Buffer.alloc(9, 255)]);
      expect(Packed.decode(padded.subarray(offset, -9))).toEqual({ v });
      expect(Packed.decode(Buffer.concat([bytes, bytes]))).toEqual({ v: [...v, ...v] });
    });
  });

  test("has the faults of its elements", () => {
    holds(
      lists,
      fc.array(fc.tuple(fc.nat(), fc.constantFrom(...WRONG)), { maxLength: 3 }),
      (v, edits) => {
        for (const [at, wrong] of edits) v[at % v.length] = wrong;
        expect(Packed.check({ v })).toEqual(Plain.check({ v }));
      },
    );
  });

  test("reads damaged bytes as the interpreter does", () => {
    holds(
      lists,
      fc.array(fc.tuple(fc.nat(), fc.nat(255), fc.nat(11)), { maxLength: 3 }),
      (v, edits) => {
        const content = elements(v);
        for (const [at, byte, count] of edits)
          content.splice(at % content.length, 1, ...Array(count).fill(byte));
        expect(outcome(() => Packed.decode(delimited(content)))).toEqual(
          outcome(() => Interpreted.decode(delimited(content))),
        );
      },
    );
  });
});

test("a varint of any length, under a tag of any length", () => {
  const fields = [1, 15, 16, 2047, 2048, 2 ** 28, 2 ** 29 - 1];
  const { M } = load(
    `message M { ${fields.map((number) => `optional int64 f${number} = ${number};`).join("")} }`,
  );
  holds(fc.constantFrom(...fields), integers(64, true), (number, value) => {
    const bytes = M.encode({ [`f${number}`]: value });
    expect([...bytes]).toEqual([...varint(number * 8), ...varint(value)]);
    expect(M.decode(bytes)[`f${number}`]).toBe(value);
  });
});

describe.each(["speed", "size"])("text and bytes, built for %s", (optimize) => {
  const { Text, Raw } = load("message Text { string v; } message Raw { bytes v; }", { optimize });
  const unit = fc.oneof(
    { arbitrary: fc.nat(0x7f), weight: 30 },
    fc.constantFrom(
      0x80,
      0xff,
      0x100,
      0x7ff,
      0x800,
      0xd7ff,
      0xd83d,
      0xde42,
      0xe000,
      0xfeff,
      0xffff,
    ),
  );
  const units = fc.array(unit, { maxLength: 70, size: "max" });

  test("a string is written as Buffer writes it", () => {
    holds(units, (codes) => {
      const v = String.fromCharCode(...codes);
      expect(Text.encode({ v })).toEqual(delimited(Buffer.from(v)));
      expect(Text.decode(delimited(Buffer.from(v))).v).toBe(v.toWellFormed());
    });
  });

  test("any bytes are read as TextDecoder reads them, or copied", () => {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    holds(units, (codes) => {
      const content = Uint8Array.from(codes);
      const expected = outcome(() => decoder.decode(content)).value;
      expect(outcome(() => Text.decode(delimited(content)).v).value).toBe(expected);
      const { v } = Raw.decode(Buffer.from(delimited(content)));
      expect([v, v.buffer.byteLength]).toStrictEqual([content, content.length]);
    });
  });

  test("nearly valid UTF-8 gets TextDecoder's verdict, from a Buffer or not", () => {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbd, 0xbf, 0xc0];
    const leads = [0x80, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xf8, 0xff];
    const tails = [1, 2, 3].reduce(
      (all) => [[], ...all.flatMap((tail) => edges.map((byte) => [byte, ...tail]))],
      [[]],
    );
    const wrong = [];
    for (const padding of [[], Array(60).fill(97)]) {
      for (const content of leads.flatMap((lead) =>
        tails.map((tail) => [...padding, lead, ...tail]),
      )) {
        const expected = isUtf8(Buffer.from(content))
          ? decoder.decode(Buffer.from(content))
          : undefined;
        // The tag that follows must not be taken for the rest of a character.
        const bytes = Buffer.from([...delimited(content), 0x80, 0x81, 1, 0]);
        const input = content.length % 2 ? bytes : new Uint8Array(bytes);
        if (outcome(() => Text.decode(input).v).value !== expected) wrong.push(content);
      }
    }
    expect(wrong).toEqual([]);
  });

  test("pooled and plain results of any size never disturb each other", () => {
    const call = fc.tuple(
      fc.boolean(),
      fc.constantFrom(0, 1, 100, 4090, 4100, 9000, 40_000),
      fc.boolean(),
    );
    holds(fc.array(call, { maxLength: 30 }), (calls) => {
      const results = calls.map(([pooled, size, fails], at) => {
        if (fails) thrownBy(() => Raw.encode({ v: 1, $unknown: Uint8Array.of(16, 1) }, { pooled }));
        return Raw.encode({ v: new Uint8Array(size).fill(at) }, { pooled });
      });
      calls.forEach(([pooled, size], at) => {
        expect(Buffer.alloc(size, at).equals(Raw.decode(results[at]).v)).toBe(true);
        if (!pooled) expect(results[at].buffer.byteLength).toBe(results[at].length);
      });
    });
  });

  test("one huge message does not pin its buffer", async () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const held = () => {
      collect();
      return process.memoryUsage().arrayBuffers;
    };
    const before = held();
    Raw.encode({ v: new Uint8Array(2 ** 26) });
    await expect.poll(held).toBeLessThan(before + 2 ** 24);
  });
});

test("an element's getter may encode, in the middle of a packed list", () => {
  const { M } = load("message M { repeated sint32 v [packed = true]; }");
  const plain = Array.from({ length: 100 }, (_, at) => at * 1000);
  const get = () => M.encode({ v: plain.map((each) => -each) }, { pooled: true }) && 50_000;
  const v = Object.defineProperty([...plain], 50, { get });
  expect(M.decode(M.encode({ v }, { pooled: true }))).toEqual({ v: plain });
});

test("strings that repeat in a long input are told from those that nearly do, and from the last call's", () => {
  const { M } = load("message M { repeated string v; }");
  const edits = fc.array(fc.tuple(fc.nat(70), fc.nat(70), fc.constantFrom("b", "é")), {
    minLength: 1,
  });
  holds(edits, (list) => {
    const variants = list.map(([length, at, letter]) =>
      [..."a".repeat(length)].toSpliced(at, 1, letter).join(""),
    );
    const v = Array.from({ length: 700 }, (_, at) => variants[at % variants.length]);
    const value = { v: [...v, "x".repeat(20_000)] };
    expect(M.decode(M.encode(value))).toEqual(value);
  });
  const unique = { v: Array.from({ length: 12_000 }, (_, at) => `${at % 9000}`) };
  expect(M.decode(M.encode(unique))).toEqual(unique);
});

test("a getter may encode, also while a pass runs out of room", () => {
  const { M } = load("message M { bytes inner; string text; }");
  const inner = { inner: new Uint8Array(), text: "é".repeat(70_000) };
  const value = {
    get inner() {
      return M.encode(inner, { pooled: true });
    },
    text: "x".repeat(3_000_000),
  };
  const decoded = M.decode(M.encode(value));
  expect([M.decode(decoded.inner), decoded.text === value.text]).toEqual([inner, true]);
});

describe("the input is read a few times at most", () => {
  const { Node } = load("message Node { optional Node next; repeated int items; optional int n; }");
  const readsPerByte = (bytes) => {
    let reads = 0;
    const counted = new Proxy(bytes, {
      get(target, key) {
        reads++;
        return typeof target[key] === "function" ? target[key].bind(target) : target[key];
      },
    });
    const { name } = outcome(() => Node.decode(counted));
    return [name, reads / bytes.length];
  };
  const nested = (innermost, around = (inner) => delimited(inner)) =>
    Array.from({ length: 900 }).reduce(around, Uint8Array.from(innermost));

  test.each([
    ["a fault at the greatest depth", nested([24]), "DecodeError"],
    [
      "a message in two parts at each depth",
      nested([], (inner) => Uint8Array.of(...delimited(inner), 10, 0)),
      undefined,
    ],
    ["a packed list in many runs", Uint8Array.from(Array(2000).fill([18, 1, 5]).flat()), undefined],
  ])("with %s", (_, bytes, error) => {
    const [name, reads] = readsPerByte(bytes);
    expect(name).toBe(error);
    expect(reads).toBeLessThan(10);
  });
});

test("a wide message is read as a narrow one is", () => {
  const fields = `int a; optional string b; repeated int c; map<int, N> d; E e; N f; oneof g { N h; int i; }`;
  const padding = Array.from({ length: 40 }, (_, at) => `optional bool pad${at};`).join("");
  const declare = (more) =>
    load(`enum E { A; } message N {} message M { ${fields} ${more} }
      data D { branch Body { ${fields} ${more} } branch List = repeated int; optional int shared; ${more.replaceAll("pad", "gap")} }`);
  const [narrow, wide] = [declare(""), declare(padding)];
  const value = { a: 1, c: [2], d: new Map([[3, {}]]), e: "A", f: {}, g: { type: "h", value: {} } };
  const samples = [
    ["M", value],
    ["D", { type: "Body", ...value, shared: 4 }],
    ["D", { type: "List", value: [5] }],
  ];
  holds(fc.constantFrom(...samples), fc.nat(40), ([name, sample], cut) => {
    const bytes = narrow[name].encode(sample).subarray(0, cut);
    expect(outcome(() => wide[name].decode(bytes))).toEqual(
      outcome(() => narrow[name].decode(bytes)),
    );
  });
});
