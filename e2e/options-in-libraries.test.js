// The options that change the forms of values, through everything that is built on the codec.

import { createRequire } from "node:module";
import { promisify } from "node:util";
import {
  describe as describeHandle,
  equals,
  fromJson,
  fromJsonString,
  fromText,
  getExtension,
  merge,
  packAny,
  setExtension,
  toJson,
  toJsonString,
  toText,
  unpackAny,
} from "@adtproto/runtime/reflect";
import { decodeAllDelimited, decodeDelimited, encodeDelimited } from "@adtproto/runtime/stream";
import * as grpc from "@grpc/grpc-js";
import { describe, expect, onTestFinished, test } from "vitest";
import { fromHex, generate, load, thrownBy } from "#testing/schemas.js";
import { collect } from "./support/grpc.js";

const SCHEMAS = {
  "x.adt": `
    import "google/protobuf/any.proto";
    import "google/protobuf/field_mask.proto";
    import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto";
    import "google/protobuf/wrappers.proto";
    import "money.adt";
    message Address { string street_name; optional string floor; }
    data Step { branch Paid = Money; branch Shipped { Address to_address; google.protobuf.Timestamp at; } }
    message Order {
      OrderId id;
      optional Address home_address;
      map<int, Money> prices;
      map<string, Step> steps;
      optional google.protobuf.Timestamp placed;
      optional google.protobuf.Struct details;
      optional google.protobuf.Int32Value rank;
      optional google.protobuf.FieldMask changed;
      optional google.protobuf.Any attachment;
      oneof payment { Money cash_amount; Address invoice_to; }
      repeated double weights;
      extensions 100 to 199;
    }
    extend Order {
      optional google.protobuf.Timestamp due = 100;
      repeated Money fees = 101;
      optional google.protobuf.Value note = 102;
    }
    service Orders { rpc Echo(Order) returns (Order); }`,
  "money.adt": "alias OrderId = string; message Money { int cents; }",
};

// Their content is private, so nothing can see it but through the converter.
const CONVERTERS = `
  export class Hidden {
    #content;
    constructor(content) { this.#content = content; }
    get content() { return this.#content; }
  }
  export const id = { toWire: (id) => id.content, fromWire: (text) => new Hidden(text) };
  export const money = {
    toWire: (money) => ({ cents: money.content }),
    fromWire({ cents }) {
      if (cents < 0) throw new Error("a debt");
      return new Hidden(cents);
    },
  };`;

const OPTIONS = {
  maps: "object",
  wellKnown: "native",
  required: ["Order.home_address", "Order.payment"],
  types: { OrderId: "./converters.js#id", Money: "./converters.js#money" },
};

const JSON_FORM = {
  id: "o1",
  homeAddress: { streetName: "High" },
  prices: { 1: { cents: 5 }, 2: { cents: 6 } },
  steps: {
    first: { type: "PAID", paid: { cents: 7 } },
    second: {
      type: "SHIPPED",
      shipped: { toAddress: { streetName: "Low" }, at: "1970-01-01T00:00:02Z" },
    },
  },
  placed: "1970-01-01T00:00:01.500Z",
  details: { a: [null, true], b: { c: 1, d: "" } },
  rank: 0,
  changed: "homeAddress,id",
  cashAmount: { cents: 8 },
};

const plain = load(SCHEMAS);
const PLAIN_ORDER = fromJson(plain.OrderSchema, JSON_FORM);

describe.each(["speed", "size"])("optimized for %s", (optimize) => {
  const folder = generate(SCHEMAS, { ...OPTIONS, optimize });
  folder.write({ "converters.js": CONVERTERS });
  const { Hidden } = createRequire(import.meta.url)(folder.path("converters.js"));
  const { Order, OrderSchema, Orders, OrdersSchema, due, fees, note } = folder.load();
  const cash = (cents) => ({ type: "cashAmount", value: new Hidden(cents) });

  const order = (changes) => ({
    id: new Hidden("o1"),
    homeAddress: { streetName: "High" },
    prices: { 1: new Hidden(5), 2: new Hidden(6) },
    steps: {
      first: { type: "Paid", value: new Hidden(7) },
      second: { type: "Shipped", toAddress: { streetName: "Low" }, at: new Date(2000) },
    },
    placed: new Date(1500),
    details: { a: [null, true], b: { c: 1, d: "" } },
    rank: 0,
    changed: ["home_address", "id"],
    payment: cash(8),
    weights: [],
    ...changes,
  });

  function expectOrder(value, changes) {
    // The first compares the forms, and the second what the converted values hide.
    expect(value).toEqual(order(changes));
    expect(Order.encode(value)).toEqual(Order.encode(order(changes)));
  }

  test("JSON and text are those of a project without the options", () => {
    expect(toJson(OrderSchema, order())).toEqual(JSON_FORM);
    expectOrder(fromJsonString(OrderSchema, toJsonString(OrderSchema, order())));
    const text = toText(plain.OrderSchema, PLAIN_ORDER);
    expect(toText(OrderSchema, order())).toBe(text);
    expectOrder(fromText(OrderSchema, text));
  });

  const HEAD = "id: 'o' home_address { street_name: 'a' }";
  const WHOLE = `${HEAD} cash_amount { cents: 1 }`;
  test.each([
    ["id: 'o' cash_amount { cents: 1 }", "Order.homeAddress", "missing-field"],
    [HEAD, "Order.payment", "missing-field"],
    [`${HEAD} invoice_to {}`, "Order.payment.value.streetName", "missing-field"],
    [`${WHOLE} prices { key: 3 value {} }`, "Order.prices[3].cents", "missing-field"],
    [
      `${WHOLE} steps { key: '3' value { type: PAID paid {} } }`,
      'Order.steps["3"].value.cents',
      "missing-field",
    ],
    [
      `${WHOLE} steps { key: 'a' value { type: SHIPPED shipped { at {} } } }`,
      'Order.steps["a"].toAddress',
      "missing-field",
    ],
    [`${WHOLE} prices { key: 3 value { cents: -1 } }`, "Order.prices[3]", "converter-failed"],
    [`${WHOLE} placed { seconds: 999999999999 }`, "Order.placed", "invalid-value"],
  ])("the text %s is refused at %s", (text, path, code) => {
    expect(thrownBy(() => fromText(OrderSchema, text))).toMatchObject({
      name: "DecodeError",
      path,
      code,
    });
  });

  test("equals goes by what is written, and not by the order of keys", () => {
    const { first, second } = order().steps;
    const reordered = (changes) =>
      order({
        steps: { second, first },
        details: { b: { d: "", c: 1 }, a: [null, true] },
        ...changes,
      });
    expect(equals(OrderSchema, order(), reordered())).toBe(true);
    expect(equals(Order, order(), reordered())).toBe(true);
    for (const changes of [
      { id: new Hidden("o2") },
      { placed: new Date(2500) },
      { payment: cash(9) },
      { prices: { 1: new Hidden(6), 2: new Hidden(5) } },
      { prices: { 1: new Hidden(5), 3: new Hidden(6) } },
      { steps: { second: { ...second, at: new Date(3000) }, first } },
      { details: { a: [true, null], b: { c: 1, d: "" } } },
      { changed: ["id", "home_address"] },
    ]) {
      // A difference in length would settle it before anything is compared.
      expect(Order.encode(reordered(changes))).toHaveLength(Order.encode(order()).length);
      expect(equals(OrderSchema, order(), reordered(changes))).toBe(false);
    }
    const [otherNaN] = new Float64Array(fromHex("01 00 00 00 00 00 f8 ff").buffer);
    expect(equals(OrderSchema, order({ weights: [NaN] }), order({ weights: [otherNaN] }))).toBe(
      true,
    );
    const functionsAlone = { encode: Order.encode, decode: Order.decode };
    expect(() => equals(functionsAlone, order(), reordered())).toThrow("T or TSchema");
  });

  test("merge takes a converted or native value as a whole", () => {
    const changes = {
      placed: new Date(7000),
      details: { e: 1 },
      changed: ["rank"],
      payment: cash(1),
    };
    const prices = { 2: new Hidden(1), 3: new Hidden(2) };
    expectOrder(merge(OrderSchema, order(), { ...changes, prices }), {
      ...changes,
      prices: { ...order().prices, ...prices },
    });
    expectOrder(merge(OrderSchema, order(), { prices }, { mask: ["prices", "rank"] }), {
      prices,
      rank: undefined,
    });
    const masked = (path) => () => merge(OrderSchema, order(), {}, { mask: [path] });
    expect(masked("placed.seconds")).toThrow("placed is a converted value");
    expect(masked("home_address")).toThrow("Order.homeAddress: required field is missing");
  });

  test("extensions have the same forms", () => {
    const extended = order();
    setExtension(due, extended, new Date(3000));
    setExtension(fees, extended, [new Hidden(4)]);
    setExtension(note, extended, null);
    const json = toJson(OrderSchema, extended);
    expect(json).toMatchObject({
      "[due]": "1970-01-01T00:00:03Z",
      "[fees]": [{ cents: 4 }],
      "[note]": null,
    });
    for (const copy of [
      fromJson(OrderSchema, json),
      fromText(OrderSchema, toText(OrderSchema, extended)),
    ]) {
      expect(getExtension(due, copy)).toEqual(new Date(3000));
      expect(getExtension(fees, copy).map(({ content }) => content)).toEqual([4]);
      expect(getExtension(note, copy)).toBe(null);
    }
    expect(() => setExtension(due, extended, new Date(NaN))).toThrow("Invalid Date");
  });

  test("an Any holds them", () => {
    const outer = order({ attachment: packAny(OrderSchema, order()) });
    expect(outer.attachment).toEqual(packAny(plain.OrderSchema, PLAIN_ORDER));
    const json = toJson(OrderSchema, outer);
    expect(json.attachment).toMatchObject(JSON_FORM);
    expectOrder(unpackAny(OrderSchema, fromJson(OrderSchema, json).attachment));
  });

  test("streams carry them", async () => {
    const frame = encodeDelimited(Order, order());
    expect(frame).toEqual(encodeDelimited(plain.Order, PLAIN_ORDER));
    expectOrder(decodeAllDelimited(Order, frame)[0]);
    expectOrder((await collect(decodeDelimited(Order, new Blob([frame]).stream())))[0]);
  });

  test("a gRPC server has them, whatever its client has", async () => {
    const server = new grpc.Server();
    const requests = [];
    server.addService(Orders, {
      echo({ request }, reply) {
        requests.push(request);
        reply(null, request);
      },
    });
    onTestFinished(() => server.forceShutdown());
    const port = await promisify(server.bindAsync).call(
      server,
      "127.0.0.1:0",
      grpc.ServerCredentials.createInsecure(),
    );
    const [ours, theirs] = [Orders, plain.Orders].map((definition) => {
      const Client = grpc.makeClientConstructor(definition, "Orders");
      const client = new Client(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
      onTestFinished(() => client.close());
      return promisify(client.echo).bind(client);
    });
    expectOrder(await ours(order()));
    expect(await theirs(PLAIN_ORDER)).toEqual(PLAIN_ORDER);
    expectOrder(requests[1]);
    await expect(theirs({ ...PLAIN_ORDER, homeAddress: undefined })).rejects.toThrow(
      "Error deserializing request",
    );
    expect(requests).toHaveLength(2);
    expect(describeHandle(OrdersSchema).methods).toMatchObject([
      { name: "Echo", methodKind: "unary" },
    ]);
  });
});
