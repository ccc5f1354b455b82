import { expect, test } from "vitest";
import { fromHex, load, toHex } from "#testing/schemas.js";

const declare = (more) =>
  load(`open data Shape { string id; repeated int marks; branch Dot; branch Circle = int; ${more} }
    message Page { repeated Shape shapes; map<string, Shape> named; }`);
const older = declare("");
const newer = declare("branch Box { int width; Shape inner; } branch Line; optional bool hidden;");

const shared = { id: "a", marks: [1] };
const SHAPES = [
  { type: "Box", width: 3, inner: { type: "Dot", ...shared }, ...shared, hidden: true },
  { type: "Line", ...shared },
];

test.each(SHAPES)("an older reader sees $type as unknown, and passes it on", (shape) => {
  const page = older.Page.decode(
    newer.Page.encode({ shapes: [shape], named: new Map([["k", shape]]) }),
  );
  expect(page.shapes).toStrictEqual([
    { type: "$unknown", ...shared, $unknown: expect.any(Uint8Array) },
  ]);
  page.shapes[0] = { ...page.shapes[0], id: "changed" };
  expect(newer.Page.decode(older.Page.encode(structuredClone(page)))).toEqual({
    shapes: [{ ...shape, id: "changed" }],
    named: new Map([["k", shape]]),
  });
});

test("a known branch has the bytes that it has in a closed data", () => {
  const { Shape } = load(
    "data Shape { string id; repeated int marks; branch Dot; branch Circle = int; }",
  );
  const circle = { type: "Circle", value: 2, ...shared };
  expect(toHex(older.Shape.encode(circle))).toBe(toHex(Shape.encode(circle)));
  expect(older.Shape.decode(Shape.encode(circle))).toStrictEqual(circle);
});

test.each([
  ["12 00", "Shape.type: required field is missing"],
  ["08 09", "Shape.id: required field is missing"],
  ["08 09 12 00 20 01", "Shape: has the unknown tag 9, and the payload of Circle"],
  ["08 00 12 00 20 01", "Shape: mixes the branches Circle and Dot"],
])("%s is still ill-formed", (hex, message) => {
  expect(() => older.Shape.decode(fromHex(hex))).toThrow(message);
});

test.each([
  [undefined, "required field is missing"],
  [[8, 9], "expected a Uint8Array"],
  [fromHex("08"), "the bytes end"],
  [fromHex("28 01"), "not the fields of an unknown branch"],
  [fromHex("08 01"), "not the fields of an unknown branch"],
  [fromHex("08 09 20 01"), "not the fields of an unknown branch"],
])("an unknown branch cannot be made up from %o", ($unknown, reason) => {
  expect(older.Shape.check({ type: "$unknown", ...shared, $unknown })).toEqual([
    { path: "Shape.$unknown", message: expect.stringContaining(reason) },
  ]);
});

test("a closed data has no such branch", () => {
  const { D } = load("data D { branch A; }");
  expect(D.wellFormed({ type: "$unknown", $unknown: fromHex("08 09") })).toBe(false);
});

test("a known branch cannot carry the tag of an unknown one", () => {
  const unknown = older.Shape.decode(newer.Shape.encode(SHAPES[1]));
  expect(older.Shape.check({ ...unknown, type: "Dot" })).toEqual([
    { path: "Shape.$unknown", message: expect.stringContaining("another branch") },
  ]);
});

test.each([
  ["08 03 08 00 12 00", "Dot", "Dot"],
  ["88 00 03 30 01 08 00 12 00", "Dot", "Dot"],
  ["08 00 08 03 12 00", "$unknown", "Line"],
])("of the tags in %s the last counts, also after an older reader", (hex, seen, meant) => {
  const value = older.Shape.decode(fromHex(hex));
  expect([value.type, newer.Shape.decode(fromHex(hex)).type]).toEqual([seen, meant]);
  expect(newer.Shape.decode(older.Shape.encode(value))).toEqual(newer.Shape.decode(fromHex(hex)));
});
