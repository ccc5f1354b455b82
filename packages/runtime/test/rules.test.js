// Where rules are enforced, and what their faults say. rule-verdicts.test.js has what they mean.

import { fromJson, fromText, merge, toJson, toText } from "@adtproto/runtime/reflect";
import { describe, expect, test } from "vitest";
import { fromHex, generate, load, thrownBy } from "#testing/schemas.js";

const faultOf = (action) => {
  const { name, code, message } = thrownBy(action);
  return `${name} ${code} ${message}`;
};
const faultsOf = (codec, value) =>
  codec.check(value).map(({ path, message }) => `${path}: ${message}`);

/** The same schema, which writes what the rules would refuse. */
const withoutRules = (text) =>
  text.replace(/(?<=;\s*)check \([^;]*;/g, "").replace(/\s+check \([^;]*;/g, ";");

const BOOKING = `
  alias Percent = int check (this >= 0 && this <= 100);
  message Booking {
    int first_day;
    int last_day;
    repeated string guests;
    optional Percent discount;
    check (first_day <= last_day) "the stay ends before it starts";
    check (size(guests) > 0 && guests.all(name, name != "")) "nobody comes";
  }
  message Trip { repeated Booking bookings; }
  service Desk { rpc Book(Booking) returns (Trip); }`;

const PLACES = `
  alias Small = int check (this < 10) "big";
  alias Tiny = Small check (this < 3) "not tiny";
  alias Pair = map<Small, Tiny> check (size(this) == 2) "no pair";
  message Range { optional int low; optional int high; check (low <= high) "reversed"; }
  alias Upper = Range check (low > 0) "low";
  message Places {
    optional Tiny one = 1;
    repeated Small list = 2 [packed = true];
    map<int64, Small> sizes = 3;
    oneof pick { Small small = 4; Range range = 5; string text = 6; }
    optional Range whole = 7;
    map<int, Upper> ranges = 8;
    extensions 100 to 199;
  }
  extend Places { Small extra = 100; }
  data Shape {
    branch Dot = Small;
    branch Two = Pair;
    branch Box { int side; check (side > 0) "flat"; }
    optional int id;
    check (type != Box || box.side != id) "same";
  }`;

describe.each(["speed", "size"])("for %s", (optimize) => {
  describe("a message's rule", () => {
    const { Booking, BookingJson, BookingSchema, Trip, Desk } = load(BOOKING, { optimize });
    const lax = load(withoutRules(BOOKING), { optimize });
    const good = { firstDay: 1, lastDay: 3, guests: ["Ada"], discount: 100 };
    const bad = { ...good, lastDay: 0 };
    const fault = "rule-failed Booking: the stay ends before it starts";

    test("lets a value that keeps it through", () => {
      expect(Booking.decode(Booking.encode(good))).toEqual(good);
      expect(BookingJson.parse(BookingJson.stringify(good))).toEqual(good);
      expect([Booking.wellFormed(good), Booking.from(good)]).toEqual([true, good]);
    });

    test.each([
      ["encode", "Encode", () => Booking.encode(bad)],
      ["parse", "Encode", () => Booking.parse(bad)],
      ["from", "Encode", () => Booking.from(bad)],
      ["decode", "Decode", () => Booking.decode(lax.Booking.encode(bad))],
      ["JSON's encode", "Encode", () => BookingJson.encode(bad)],
      ["JSON's stringify", "Encode", () => BookingJson.stringify(bad)],
      ["JSON's decode", "Decode", () => BookingJson.decode(bad)],
      ["JSON's parse", "Decode", () => BookingJson.parse(JSON.stringify(bad))],
      ["toJson", "Encode", () => toJson(BookingSchema, bad)],
      ["fromJson", "Decode", () => fromJson(BookingSchema, bad)],
      ["toText", "Encode", () => toText(BookingSchema, bad)],
      ["fromText", "Decode", () => fromText(BookingSchema, toText(lax.BookingSchema, bad))],
      ["merge", "Encode", () => merge(BookingSchema, good, { lastDay: 0 })],
      ["a request's serializer", "Encode", () => Desk.book.requestSerialize(bad)],
      ["its deserializer", "Decode", () => Desk.book.requestDeserialize(lax.Booking.encode(bad))],
    ])("is kept by %s", (_name, kind, action) => {
      expect(faultOf(action)).toBe(`${kind}Error ${fault}`);
    });

    test("is kept by wellFormed and Standard Schema", () => {
      expect(Booking.wellFormed(bad)).toBe(false);
      expect(Trip["~standard"].validate({ bookings: [good, bad] }).issues).toEqual([
        { path: ["bookings", 1], message: "the stay ends before it starts" },
      ]);
    });

    test("is listed by check with every other that fails, and decode names the first", () => {
      const trip = { bookings: [{ ...bad, guests: [""], discount: 101 }, good, bad] };
      const faults = [
        "Trip.bookings[0].discount: this >= 0 && this <= 100",
        "Trip.bookings[0]: the stay ends before it starts",
        "Trip.bookings[0]: nobody comes",
        "Trip.bookings[2]: the stay ends before it starts",
      ];
      expect(faultsOf(Trip, trip)).toEqual(faults);
      expect(thrownBy(() => Trip.encode(trip)).message).toBe(faults[0]);
      expect(thrownBy(() => Trip.decode(lax.Trip.encode(trip))).message).toBe(faults[0]);
    });

    test("does not run on a wrong value, while the other rules do", () => {
      expect(faultsOf(Booking, { firstDay: 1, guests: [], discount: -1 })).toEqual([
        "Booking.lastDay: required field is missing",
        "Booking.discount: this >= 0 && this <= 100",
        "Booking: nobody comes",
      ]);
      expect(faultsOf(Trip, { bookings: [7] })).toEqual([
        "Trip.bookings[0]: expected an object, got 7",
      ]);
      expect(faultsOf(Booking, { ...bad, $unknown: fromHex("0a") })).toHaveLength(1);
    });

    test("sees a known field among the unknown ones, which is the one that counts", () => {
      expect(Booking.wellFormed({ ...good, $unknown: fromHex("10 00") })).toBe(false);
      expect(Booking.wellFormed({ ...bad, $unknown: fromHex("10 05") })).toBe(true);
      const { Outer } = load(
        "message Inner { int n; } message Outer { repeated Inner list; check (list.all(x, x.n > 0)); }",
        { optimize },
      );
      expect(Outer.wellFormed({ list: [{ n: 1, $unknown: fromHex("08 00") }] })).toBe(false);
    });
  });

  describe("each place", () => {
    const { Places, Shape, extra } = load(PLACES, { optimize });
    const lax = load(withoutRules(PLACES), { optimize });
    const codecs = { Places, Shape };

    test.each([
      ["Places", { one: 10 }, ".one: big", ".one: not tiny"],
      ["Places", { list: [1, 10, 11] }, ".list[1]: big", ".list[2]: big"],
      ["Places", { sizes: new Map([[5n, 10]]) }, ".sizes[5]: big"],
      ["Places", { pick: { type: "small", value: 10 } }, ".pick.value: big"],
      ["Places", { pick: { type: "range", value: { low: 1 } } }, ".pick.value: reversed"],
      ["Places", { ranges: new Map([[4, {}]]) }, ".ranges[4]: low"],
      ["Shape", { type: "Dot", value: 10 }, ".value: big"],
      ["Shape", { type: "Two", value: new Map() }, ".value: no pair"],
      [
        "Shape",
        { type: "Two", value: new Map([[10, 3]]) },
        ".value: no pair",
        ".value[10]: big",
        ".value[10]: not tiny",
      ],
      ["Shape", { type: "Box", side: 0 }, ": flat", ": same"],
    ])("%s %o", (name, partial, ...ends) => {
      const value = codecs[name].create(partial);
      const faults = ends.map((end) => name + end);
      expect(faultsOf(codecs[name], value)).toEqual(faults);
      expect(faultOf(() => codecs[name].decode(lax[name].encode(value)))).toBe(
        `DecodeError rule-failed ${faults[0]}`,
      );
    });

    test("holds only what is present", () => {
      expect(Places.check(Places.create())).toEqual([]);
      expect(Shape.check({ type: "Dot", value: 1 })).toEqual([]);
    });

    test("an extension", () => {
      expect(extra.decode(extra.encode({ value: 9 }))).toEqual({ value: 9 });
      expect(thrownBy(() => extra.encode({ value: 10 })).code).toBe("rule-failed");
      expect(thrownBy(() => extra.decode(fromHex("a0 06 0a"))).code).toBe("rule-failed");
    });

    test.each([
      ["a field", "08 0a", "08 01"],
      ["a map's value", "1a 04 08 01 10 0a", "1a 04 08 01 10 01"],
      ["a map's message", "42 06 08 01 12 02 08 05", "42 08 08 01 12 04 08 01 10 02"],
      ["a oneof's number", "20 0a", "32 00"],
      ["a oneof's message", "2a 02 08 05", "20 01"],
      ["the first part of a message", "3a 02 08 05", "3a 02 10 06"],
    ])("%s does not count once it is replaced or merged", (_name, first, second) => {
      expect(thrownBy(() => Places.decode(fromHex(first))).code).toBe("rule-failed");
      const bytes = fromHex(`${first} ${second}`);
      expect(Places.decode(bytes)).toEqual(lax.Places.decode(bytes));
    });

    test("parts that each keep a rule can break it together", () => {
      expect(faultOf(() => Places.decode(fromHex("3a 04 08 05 10 06 3a 02 10 01")))).toBe(
        "DecodeError rule-failed Places.whole: reversed",
      );
    });
  });

  describe.each([
    ["imported", {}],
    ["copied in", { link: () => undefined }],
  ])("%s", (_name, options) => {
    const folder = generate(
      {
        "x.adt": `import "y.adt";
          alias Texts = Page<string>;
          message X { optional Inner inner; optional Odd odd; optional Page<Odd> page; }`,
        "y.adt": `alias Odd = int check (this in [1, 3]) "even";
          message Inner { int n; check (n > 0) "zero"; }
          message Page<T> { repeated T items; check (size(items) < 3) "long"; }`,
        "z.proto": `edition = "2023"; import "y.adt.proto";
          message Z { Inner inner = 1 [features.message_encoding = DELIMITED]; }`,
      },
      { optimize, ...options },
    );

    test("types, aliases and generic types bring their rules", () => {
      const { X, Texts } = folder.load();
      expect(faultsOf(X, { inner: { n: 0 }, odd: 2, page: { items: [1, 2, 3] } })).toEqual([
        "X.inner: zero",
        "X.page.items[1]: even",
        "X.page: long",
        "X.odd: even",
      ]);
      expect(faultsOf(Texts, { items: ["", "", ""] })).toEqual(["Texts: long"]);
    });

    test("also as a group", () => {
      const { Z } = folder.load("z.proto");
      expect(Z.decode(fromHex("0b 08 00 0c 0b 08 01 0c"))).toEqual({ inner: { n: 1 } });
      expect(thrownBy(() => Z.decode(fromHex("0b 08 00 0c"))).message).toBe("Z.inner: zero");
      expect(faultsOf(Z, { inner: { n: 0 } })).toEqual(["Z.inner: zero"]);
    });
  });

  test("a recursive type's bytes are read a bounded number of times", () => {
    const { Link } = load(
      "message Link { int n; optional Link next; check (!has(next) || n > next.n); }",
      { optimize },
    );
    let chain;
    for (let n = 0; n < 400; n++) chain = { n, next: chain };
    const bytes = Link.encode(chain);
    let reads = 0;
    const counted = new Proxy(bytes, {
      get(target, key) {
        reads++;
        return target[key];
      },
    });
    const reader = { bytes: counted, position: 0, end: bytes.length, steps: [], depth: 0 };
    expect(Link.$table.readAt({ ...reader, maxDepth: 1000 }, -1)).toEqual(chain);
    expect(reads).toBeLessThan(20 * bytes.length);
  });
});
