import { getExtension, merge, setExtension } from "@adtproto/runtime/reflect";
import { describe, expect, test } from "vitest";
import { fromHex, load, thrownBy } from "#testing/schemas.js";

const { Book, BookSchema } = load({
  "x.proto": `syntax = "proto3";
    import "google/protobuf/timestamp.proto";
    message Person { string given_name = 1; int64 age = 2; repeated string titles = 3; }
    message Book {
      string title = 1;
      optional int32 pages = 2;
      Person main_author = 3;
      repeated string tags = 4;
      map<int32, Person> editors = 5;
      oneof source { string web_page = 6; Person donor = 7; }
      google.protobuf.Timestamp printed = 8;
    }`,
});

const { Shape, ShapeSchema, Canvas, CanvasSchema, layer } = load(`
  message Point { int x; int y; }
  open data Shape {
    branch Circle { Point center; int radius; repeated string marks; }
    branch Dot = Point;
    branch Path = repeated int;
    branch Empty;
    optional string label;
  }
  message Canvas { optional Shape shape; extensions 100 to 199; }
  extend Canvas { optional Point layer = 100; }`);

/** A change to either argument would throw. */
function frozen(value) {
  if (typeof value !== "object" || ArrayBuffer.isView(value) || value === null) return value;
  for (const inner of value instanceof Map ? value.values() : Object.values(value)) frozen(inner);
  return Object.freeze(value);
}

const ANN = { givenName: "Ann", age: 40n, titles: ["Dr"] };
const BOOK = frozen(
  Book.from({
    title: "One",
    pages: 9,
    mainAuthor: ANN,
    tags: ["a"],
    editors: { 1: ANN, 2: ANN },
    source: { type: "donor", value: ANN },
  }),
);
const person = (fields) => ({ givenName: "", age: 0n, titles: [], ...fields });
const donor = (value) => ({ source: { type: "donor", value } });
const WEB_PAGE = { source: { type: "webPage", value: "w" } };

const CIRCLE = frozen({
  type: "Circle",
  center: { x: 1, y: 2 },
  radius: 3,
  marks: ["m"],
  label: "l",
});
const DOT = { type: "Dot", value: { x: 5, y: 6 } };
const UNKNOWN = Shape.decode(fromHex("08 09 52 00"));

describe("without a mask", () => {
  test.each([
    [{}, {}],
    [
      { title: "Two", pages: 0 },
      { title: "Two", pages: 0 },
    ],
    [{ title: "", pages: null, mainAuthor: { age: 0 } }, {}],
    [
      { mainAuthor: { age: "41", titles: ["Sir"] } },
      { mainAuthor: { ...ANN, age: 41n, titles: ["Dr", "Sir"] } },
    ],
    [{ tags: ["b"] }, { tags: ["a", "b"] }],
    [
      { editors: { 2: { age: 1 } } },
      {
        editors: new Map([
          [1, ANN],
          [2, person({ age: 1n })],
        ]),
      },
    ],
    [donor({ age: 1 }), donor({ ...ANN, age: 1n })],
    [WEB_PAGE, WEB_PAGE],
    [{ printed: new Date(1000) }, { printed: { seconds: 1n, nanos: 0 } }],
  ])("%o", (patch, changes) => {
    expect(merge(BookSchema, BOOK, frozen(patch))).toEqual({ ...BOOK, ...changes });
    expect([...BOOK.editors.values()]).toEqual([ANN, ANN]);
  });

  test.each([
    [
      CIRCLE,
      { center: { y: 7 }, marks: ["n"] },
      { ...CIRCLE, center: { x: 1, y: 7 }, marks: ["m", "n"] },
    ],
    [CIRCLE, DOT, { ...DOT, label: "l" }],
    [CIRCLE, { type: "Path" }, { type: "Path", value: [], label: "l" }],
    [
      { ...CIRCLE, $unknownBody: fromHex("78 01") },
      { type: "Empty" },
      { type: "Empty", label: "l" },
    ],
    [DOT, { value: { x: 0 } }, { type: "Dot", value: { x: 0, y: 6 } }],
    [CIRCLE, UNKNOWN, { ...UNKNOWN, label: "l" }],
    [UNKNOWN, DOT, DOT],
    [UNKNOWN, UNKNOWN, UNKNOWN],
    [UNKNOWN, { label: "m" }, { ...UNKNOWN, label: "m" }],
  ])("a data, in case %#", (base, patch, merged) => {
    expect(merge(ShapeSchema, base, patch)).toEqual(merged);
  });

  test("keeps the unknown fields and the extensions of both", () => {
    const patch = { $unknown: fromHex("78 02") };
    setExtension(layer, patch, { x: 1, y: 2 });
    const merged = merge(CanvasSchema, Canvas.decode(fromHex("70 01")), patch);
    expect(merged.$unknown.subarray(0, 4)).toEqual(fromHex("70 01 78 02"));
    expect(getExtension(layer, merged)).toEqual({ x: 1, y: 2 });
  });

  test("shares what has not changed, and reads getters", () => {
    class Row {
      get pages() {
        return 1;
      }
    }
    const merged = merge(BookSchema, BOOK, new Row());
    expect(merged.pages).toBe(1);
    expect(merged.mainAuthor).toBe(BOOK.mainAuthor);
    expect(merge(BookSchema, Object.create(BOOK), {})).toEqual(BOOK);
  });

  test("passes over unknown keys on request", () => {
    const patch = { id: 1, mainAuthor: { id: 2 } };
    expect(merge(BookSchema, BOOK, patch, { ignoreUnknownKeys: true })).toEqual(BOOK);
  });
});

describe("with a mask", () => {
  const PATCH = { title: "Two", mainAuthor: { age: 1 }, tags: ["b"] };

  test.each([
    [[], PATCH, {}],
    [["title", "tags"], PATCH, { title: "Two", tags: ["b"] }],
    [{ paths: ["main_author"] }, PATCH, { mainAuthor: person({ age: 1n }) }],
    [
      ["mainAuthor.age", "main_author.titles"],
      PATCH,
      { mainAuthor: { ...ANN, age: 1n, titles: [] } },
    ],
    [["main_author", "main_author.age"], PATCH, { mainAuthor: person({ age: 1n }) }],
    [["main_author.given_name"], {}, { mainAuthor: { ...ANN, givenName: "" } }],
    [["title", "pages", "editors"], {}, { title: "", pages: undefined, editors: new Map() }],
    [["printed.nanos"], {}, {}],
    [["printed.seconds"], { printed: new Date(1500) }, { printed: { seconds: 1n, nanos: 0 } }],
    [["web_page"], {}, {}],
    [["webPage"], WEB_PAGE, WEB_PAGE],
    [["donor"], WEB_PAGE, { source: undefined }],
    [["web_page", "donor"], WEB_PAGE, WEB_PAGE],
    [["donor.age"], donor({ age: 1, givenName: "Bo" }), donor({ ...ANN, age: 1n })],
    [["donor.age"], WEB_PAGE, donor({ ...ANN, age: 0n })],
  ])("%j, in case %#", (mask, patch, changes) => {
    expect(merge(BookSchema, BOOK, frozen(patch), { mask })).toEqual({ ...BOOK, ...changes });
  });

  test("* replaces everything", () => {
    expect(merge(BookSchema, BOOK, PATCH, { mask: ["*"] })).toEqual(Book.from(PATCH));
  });

  test.each([
    [["label"], DOT, { ...CIRCLE, label: undefined }],
    [["type"], DOT, { ...DOT, label: "l" }],
    [["type"], { radius: 9 }, CIRCLE],
    [["circle", "dot"], DOT, { ...DOT, label: "l" }],
    [["path"], DOT, CIRCLE],
    [
      ["circle.center.x", "circle.marks"],
      { center: { x: 9 }, radius: 9 },
      { ...CIRCLE, center: { x: 9, y: 2 }, marks: [] },
    ],
    [["type"], UNKNOWN, { ...UNKNOWN, label: "l" }],
  ])("a data and %j, in case %#", (mask, patch, merged) => {
    expect(merge(ShapeSchema, CIRCLE, patch, { mask })).toEqual(merged);
  });

  test("a path may lead through a data that the base lacks", () => {
    const options = { mask: ["shape.dot.x", "shape.dot.y"] };
    expect(merge(CanvasSchema, {}, { shape: { ...DOT, label: "l" } }, options)).toEqual({
      shape: DOT,
    });
  });
});

const book = (patch, mask) => merge(BookSchema, BOOK, patch, { mask });
const shape = (patch, mask) => merge(ShapeSchema, CIRCLE, patch, { mask });

test.each([
  [
    () => book({ mainAuthor: { agee: 1 } }),
    "unknown-key",
    "Book.mainAuthor.agee: unknown key; did you mean age?",
  ],
  [
    () => book({ titel: "" }, ["title"]),
    "unknown-key",
    "Book.titel: unknown key; did you mean title?",
  ],
  [() => book(donor({ age: 0.5 })), "invalid-value", "Book.source.value.age: expected"],
  [() => book({ tags: "b" }), "invalid-value", "Book.tags: expected an array, got a string"],
  [() => book({ editors: [] }), "invalid-value", "Book.editors: expected a Map"],
  [() => book({ title: 0 }), "invalid-value", "Book.title: expected a string, got 0"],
  [
    () => book({ mainAuthor: [] }, ["main_author.age"]),
    "invalid-value",
    "Book.mainAuthor: expected an object",
  ],
  [() => book({ source: { donor: {} } }, ["donor"]), "missing-field", "Book.source.type: "],
  [
    () => book({}, ["main_author.given_nam"]),
    "unknown-key",
    'Person has no field "given_nam"; did you mean given_name?',
  ],
  [() => book({}, ["tags.0"]), "unknown-key", 'in "tags.0", tags is a list'],
  [() => book({}, ["source"]), "unknown-key", "source is a oneof; name one of web_page, donor"],
  [() => book({}, [""]), "unknown-key", 'Book has no field ""'],
  [() => book({}, "title"), "invalid-argument", "options.mask: expected a FieldMask"],
  [() => book({}, null), "invalid-argument", "got null"],
  [() => book({}, [1]), "invalid-argument", "options.mask[0]: expected a string, got 1"],
  [() => shape({ type: "Dot", value: { x: 1 } }), "missing-field", "Shape.value.y: "],
  [
    () => shape({ type: "Dto" }),
    "invalid-value",
    'Shape.type: expected one of Circle, Dot, Path, Empty, got "Dto"',
  ],
  [() => shape({ value: 1 }), "unknown-key", "Shape.value: "],
  [() => shape({}, ["circle.radius"]), "missing-field", "Shape.radius: "],
  [() => merge(ShapeSchema, { type: "Dot" }, DOT), "missing-field", "Shape.value: "],
  [
    () => merge({ ...BookSchema, $table: undefined }, BOOK, {}),
    "invalid-argument",
    "generate its module again",
  ],
])("refuses %s", (call, code, words) => {
  const { name, message, ...thrown } = thrownBy(call);
  expect([name, thrown.code, message]).toEqual([
    "EncodeError",
    code,
    expect.stringContaining(words),
  ]);
});
