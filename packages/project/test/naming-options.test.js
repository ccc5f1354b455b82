// `required` and `types`, held to the schemas and modules that exist.

import { check, ProjectLoader, toReport } from "@adtproto/project";
import { BundlerSession } from "@adtproto/project/internal";
import { describe, expect, test } from "vitest";
import { createFolder } from "#testing/folders.js";

const SHOP = {
  "shop.adt": `package shop; import "stock.proto"; import "google/protobuf/api.proto";
    alias OrderId = string; enum Size { SMALL; }
    message Order { OrderId id; optional int total_cents; repeated string notes; map<string, int> counts;
      oneof payment { string card; int coupon; } optional stock.Item item; optional google.protobuf.Api api;
      extensions 50; }
    extend Order { optional int rank = 50; }
    data State { branch Open { optional string by; } branch Held = optional int; branch Done; }
    service Till { rpc Pay(Order) returns (Order); }`,
  "stock.proto": `syntax = "proto3"; package stock;
    message Item { string name = 1; optional int32 count = 2; Item part = 3; }`,
  "ids.ts": "",
};
const CONVERTER = "./ids.ts#orderId";
const shop = createFolder(SHOP);

function faultsOf(folder, options) {
  try {
    return check(new ProjectLoader(folder.root, options).load()).diagnostics;
  } catch (thrown) {
    if (!thrown.diagnostics) throw thrown;
    return thrown.diagnostics;
  }
}
const messagesOf = (folder, options) => faultsOf(folder, options).map(({ message }) => message);
const naming = (option, ...names) => ({
  [option]: option === "types" ? Object.fromEntries(names.map((name) => [name, CONVERTER])) : names,
});

test("what can take the options passes, and so does a field that is already required", () => {
  const members = ["total_cents", "payment", "id"].map((name) => `shop.Order.${name}`);
  expect(
    messagesOf(shop, {
      ...naming(
        "required",
        ...members,
        "shop.State.Open.by",
        "stock.Item.count",
        "stock.Item.part",
      ),
      ...naming("types", "shop.OrderId", "shop.State", "stock.Item", "google.protobuf.Duration"),
    }),
  ).toEqual([]);
});

test.each([
  ["required", "shop.Order.notes", "a repeated field", "always there"],
  ["required", "shop.Order.counts", "a map", "always there"],
  ["required", "shop.Order.card", "a member of a oneof", "shop.Order.payment"],
  ["required", "stock.Item.name", "a field without presence", "mark the field optional"],
  ["required", "shop.State.held", "the payload of a branch", 'Remove "optional"'],
  ["required", "shop.State.Done", "a branch", "package.Message.field"],
  ["required", "shop.Order", "a message", "package.Message.field"],
  ["required", "shop.rank", "an extension", "package.Message.field"],
  ["required", "google.protobuf.Api.source_context", "a member of a well-known type", "converter"],
  ["types", "shop.Size", "an enum", "alias"],
  ["types", "shop.Order.id", "a field", "Every field of that type"],
  ["types", "shop.Till", "a service", "Name a message"],
])("%s refuses %s, which is %s", (option, name, what, help) => {
  expect(faultsOf(shop, naming(option, name))).toMatchObject([
    {
      code: "unsuitable-name",
      message: `${option} names ${name}, which is ${what}`,
      help: expect.stringContaining(help),
    },
  ]);
});

test.each([
  ["required", "shop.Order.totalCents", "shop.Order.total_cents"],
  ["required", "shop.Ordr.payment", "shop.Order.payment"],
  ["required", "Order.payment", "shop.Order.payment"],
  ["required", ".stock.Item.count", "stock.Item.count"],
  ["required", "shop.Order.size", undefined],
  ["types", "shop.OrderID", "shop.OrderId"],
  ["types", "OrderId", "shop.OrderId"],
  ["types", "google.protobuf.Timestmap", "google.protobuf.Timestamp"],
  ["types", "__proto__", undefined],
])("%s has no %s, and suggests %s", (option, name, meant) => {
  expect(messagesOf(shop, naming(option, name))).toEqual([
    `${option} names ${name}, which no schema declares${meant ? `; did you mean ${meant}?` : ""}`,
  ]);
});

test("a fault points into adtproto.json, unless the caller has overridden the option", () => {
  const folder = createFolder({
    ...SHOP,
    "adtproto.json": `{ // Two slips and a third.
  "required": ["shop.Order.id", "shop.Order.paymnt",],
  "types": { "shop.OrderId": "./idz.js#orderId", "shop.Size": "sizes#size" } }`,
  });
  const file = folder.path("adtproto.json");
  expect(faultsOf(folder).map(toReport)).toMatchObject([
    { file, line: 2, column: 33, endColumn: 52, replacement: '"shop.Order.payment"' },
    { file, line: 3, column: 50, code: "unsuitable-name" },
    { file, line: 3, column: 30, code: "converter-not-found", replacement: '"./ids.js#orderId"' },
  ]);
  expect(faultsOf(folder, { required: ["shop.Nope"], types: {} }).map(toReport)).toMatchObject([
    { file: "adtproto", code: "unknown-name" },
  ]);
});

test("a converter's module may be spelled in every way that TypeScript takes", () => {
  const folder = createFolder({ ...SHOP, "a.mts": "", "b/index.tsx": "", "caf\u00e9.ts": "" });
  const isFound = (module) =>
    faultsOf(folder, { types: { "shop.OrderId": `${module}#x` } }).length === 0;
  const found = [
    "./ids.js",
    "./ids",
    ".\\ids.ts",
    "./a.mjs",
    "./b",
    "./cafe\u0301.js",
    folder.path("ids.ts"),
    "#ids",
    "ids",
  ];
  expect(found.filter(isFound)).toEqual(found);
  expect(["./ids.mjs", "./a.ts", "./b.js", "../ids.ts"].filter(isFound)).toEqual([]);
});

test.each([
  [{ required: "shop.Order.id" }, /takes a list of full names.*not "shop.Order.id"/],
  [{ required: [3] }, /3 is no name/],
  [{ required: null }, /not null/],
  [{ types: [] }, /takes an object.*not a list/],
  [{ types: new Map() }, /not a Map/],
  [{ types: { A: "./ids.ts" } }, /in types, A takes a module and the name of its export/],
  [{ types: { A: { toWire() {} } } }, /not an object/],
  [{ type: {} }, /did you mean types/],
  [{ maps: "map" }, /did you mean Map/],
])("%o is refused", (options, message) => {
  expect(messagesOf(shop, options)).toEqual([expect.stringMatching(message)]);
});

test("a wrong entry is marked by itself, and so is a type that has two converters", () => {
  const text = '{ "required": ["a", 1], "types": { "A": "a#a", "A": "b#b", "B": "b" } }';
  const marked = faultsOf(createFolder({ "adtproto.json": text })).map(({ span }) =>
    text.slice(span.start, span.end),
  );
  expect(marked).toEqual(['"A": "a#a"', "1", '"b"']);
});

describe("a name is missing only if no schema within reach has it", () => {
  const proto = (name) =>
    `syntax = "proto3"; package ${name}; message M { optional int32 size = 1; }`;
  const outside = createFolder({ "far.proto": proto("far"), "root/near.proto": proto("near") });
  const folder = createFolder({
    "adtproto.json": JSON.stringify({ include: [outside.path("root")] }),
    "package.json": '{ "dependencies": { "dep": "1" } }',
    ".gitignore": "vendor",
    "a.adt": "message User { repeated int mail; }",
    "b.adt": "message User { optional int mail; }",
    "unselected.proto": proto("unselected"),
    "vendor/ignored.proto": proto("ignored"),
    "vendor/broken.proto": `${proto("broken")} message N { optional int32 lost 1; Gone kept = 2; }`,
    "out/stale.proto": `// Generated by adtproto from stale.proto. Do not edit.\n${proto("stale")}`,
    "node_modules/dep/dep.proto": proto("dep"),
  });

  test("also in a call for one file", () => {
    const required = ["unselected", "ignored", "near", "dep"].map((name) => `${name}.M.size`);
    required.push("User.mail", "broken.N.lost", "broken.N.kept");
    expect(messagesOf(folder, { schemas: "a.adt", required })).toEqual([]);
    expect(
      messagesOf(folder, { schemas: "a.adt", required: ["ignored.M.sise", "stale.M.size"] }),
    ).toEqual([
      expect.stringContaining("did you mean ignored.M.size?"),
      expect.stringContaining("stale.M.size, which no schema declares"),
    ]);
  });

  test("and a bundle reaches whatever it imports", () => {
    const build = new BundlerSession(folder.root, { required: ["far.M.size"] }).begin();
    expect(build.unbundled()).toMatchObject([{ code: "unknown-name", severity: "warning" }]);
    build.load({ file: outside.path("far.proto"), query: "" });
    expect(build.unbundled()).toEqual([]);
  });
});

test("a host without builds is told of a fault once, and of each that an edit makes", () => {
  const folder = createFolder({
    ...SHOP,
    "adtproto.json": '{ "required": ["shop.Order.paymnt"] }',
  });
  const session = new BundlerSession(folder.root, {});
  const load = () =>
    session
      .load({ file: folder.path("shop.adt"), query: "" })
      .warnings.map(({ message }) => message);
  expect(load()).toEqual([expect.stringContaining("paymnt")]);
  expect(load()).toEqual([]);
  folder.write({ "adtproto.json": '{ "required": ["stock.Item.count"] }' });
  expect(load()).toEqual([]);
  folder.write({ "stock.proto": SHOP["stock.proto"].replace("count", "amount") });
  expect(load()).toEqual([expect.stringContaining("stock.Item.count")]);
});

test("a default that no number holds is a warning where the field is a number", () => {
  const folder = createFolder({
    "job.proto": `syntax = "proto2"; message Job {
      optional fixed64 id = 1 [default = 18446744073709551615];
      optional int64 low = 2 [default = -9007199254740992, jstype = JS_NUMBER];
      optional int64 text = 3 [default = 9007199254740992, jstype = JS_STRING];
      optional int64 safe = 4 [default = 9007199254740991]; }`,
  });
  const ofJsNumber =
    "JS_NUMBER cannot hold the default of low, -9007199254740992, so encode will refuse it";
  expect(messagesOf(folder, { schemas: "job.proto" })).toEqual([ofJsNumber]);
  expect(messagesOf(folder, { schemas: "job.proto", int64: "number" })).toEqual([
    ofJsNumber,
    'int64: "number" cannot hold the default of id, 18446744073709551615, so encode will refuse it',
  ]);
});
