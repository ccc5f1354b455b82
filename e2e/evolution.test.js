// The matrix: for each edit, the verdict must be the one that follows from what happens to values.

import { createRequire } from "node:module";
import { compareVersions } from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { generate, schemaOf } from "#testing/schemas.js";
import { observe, versionOf } from "./support/exchange.js";

function judge(...texts) {
  const [before, after] = texts.map((text) => ({ schemas: [versionOf(text).schema] }));
  const findings = compareVersions(before, after);
  const parties = [...new Set(findings.flatMap(({ breaks }) => breaks))].sort();
  const binary = parties.filter((party) => party !== "json");
  return {
    codes: findings.map(({ code }) => code).join(" "),
    // "error" sorts before "warning".
    severity: findings.map(({ severity }) => severity).sort()[0],
    breaks: binary.length > 0 ? binary : parties,
  };
}

function expectAgreement(before, after, renames) {
  const { codes, ...verdict } = judge(before, after);
  const happens = observe(versionOf(before), versionOf(after), renames);
  expect.soft(verdict, `${before}\n${after}\n${codes}`).toEqual(happens);
  return codes;
}

const message = (body, rest = "") => `message M { ${body} } ${rest}`;
const data = (body, rest = "") => `data M { ${body} } ${rest}`;
const open = (body) => `open ${data(body)}`;
const proto2 = (...parts) => `syntax = "proto2"; ${message(...parts)}`;
const proto3 = (...parts) => `syntax = "proto3"; ${message(...parts)}`;
const closedEnum = (values) => message("optional E e;", `enum E { ${values} }`);
const openEnum = (values) => proto3("optional E e = 1;", `enum E { ${values} }`);
const entries = (body) => message("repeated Entry m;", `message Entry { ${body} }`);
const PAGE = "message Page<T> { repeated T items; optional string next; }";
const RESULT = "data Result<T, E> { branch Ok = T; branch Err = E; }";
const paged = (body, generic = PAGE) => message(body, generic);
const named = (type, rest = RESULT) => `alias M = ${type}; ${rest}`;
const LOWERED = proto2(
  "enum MType { A = 0; B = 1; } required MType type = 1; optional int32 a = 2; optional string b = 3;",
);

/** The two versions, the codes from the first to the second and back, and any renamed members. */
// biome-ignore format: a row for each edit
const EDITS = {
  "a comment and an alias": [message("int a;"), `// Doc\n${message("Id a = 1;", "alias Id = int;")}`, "", ""],
  "an optional field at the end": [message("int a;"), message("int a; optional int b;"), ""],
  "a required field at the end": [message("int a;"), message("int a; int b;"), "required-added", "required-removed"],
  "a field in the middle": [message("int a; optional int b; optional string c;"), message("int a; optional int x; optional int b; optional string c;"), "renumbered renumbered"],
  "two fields of one type swapped": [message("int a; int b;"), message("int b; int a;"), "renumbered renumbered", "renumbered renumbered"],
  "pinned fields reordered": [message("int a; string b;"), message("string b = 2; int a = 1;"), "", ""],
  "an optional field retired": [message("optional int a; int b;"), message("reserved 1; int b;"), ""],
  "a number reused": [message("optional int a;"), message("optional sint32 b;"), "number-reused", "number-reused"],
  "a field renamed": [message("optional int a;"), message("optional int b;"), "json-changed", "json-changed", ["a", "b"]],
  "a field renamed, with its JSON name": [message("int a;"), message('int b [json_name = "a"];'), "", "", ["a", "b"]],
  "a JSON name": [message('int a [json_name = "x"];'), message('int a [json_name = "y"];'), "json-changed"],
  "a default": [message("optional int a [default = 1];"), message("optional int a [default = 2];"), "default-changed"],
  "a default where there was none": [message("optional string a;"), message('optional string a [default = "x"];'), "default-changed", "default-changed"],
  "a required field's default": [message("int a [default = 1];"), message("int a [default = 2];"), ""],
  "two fields into a oneof": [message("optional int a; optional int b;"), message("oneof o { int a; int b; }"), "oneof-joined", "oneof-left"],
  "one field into a oneof": [message("optional int a;"), message("oneof o { int a; }"), "", ""],
  "a field into an old oneof": [message("optional int a; oneof o { int b; }"), message("oneof o { int a; int b; }"), "oneof-joined", "oneof-left"],
  "a oneof renamed and extended": [message("oneof o { int a; int b; }"), message("oneof p { int a; int b; int c; }"), ""],
  "a group to a message": [proto2("optional group G = 1 { optional int32 a = 1; }"), proto2("message G { optional int32 a = 1; } optional G g = 1;"), "type-changed", "type-changed"],
  "a message to bytes": [message("N n;", "message N { int a; }"), message("bytes n;", "message N { int a; }"), "type-changed", "type-changed"],
  "a map to its entries": [message("map<string, int> m;", "message Entry { string key; int value; }"), entries("string key; int value;"), "type-changed", "type-changed"],
  "a map to other entries": [message("map<string, int> m;"), entries("int key; int value;"), "type-changed"],
  "a map's values widened": [message("map<string, int> m;"), message("map<string, int64> m;"), "type-changed", "type-changed"],
  "a map's keys": [message("map<int, int> m;"), message("map<sint32, int> m;"), "type-changed"],
  "a type renamed": [message("N n;", "message N { int a; optional N next; }"), message("O n;", "message O { int a; optional O next; }"), "", ""],
  "a type renamed and changed": [message("N n;", "message N { int a; int b; }"), message("O n;", "message O { int b; int a; }"), "renumbered renumbered"],
  "a field's type swapped for another": [message("N n;", "message N { int a; } message O { string a; }"), message("O n;", "message N { int a; } message O { string a; }"), "type-changed"],
  "a field's type swapped for its like": [message("N n;", "message N { int a; } message O { int a; }"), message("O n;", "message N { int a; } message O { int a; }"), ""],
  "a package": [`package a; ${message("int a;")}`, `package b; ${message("string a;")}`, "type-changed"],
  "a value of a closed enum": [closedEnum("A; B;"), closedEnum("A; B; C;"), "case-added", "case-removed"],
  "a closed enum's value retired": [closedEnum("A; B;"), closedEnum("A; reserved 1;"), "case-removed"],
  "a value of an open enum": [openEnum("A = 0;"), openEnum("A = 0; B = 1;"), ""],
  "an open enum's value retired": [openEnum("A = 0; B = 1;"), openEnum("A = 0; reserved 1;"), "json-changed"],
  "a value in the middle": [closedEnum("A; B;"), closedEnum("A; X; B;"), "case-added renumbered"],
  "two values swapped": [closedEnum("A; B; C;"), closedEnum("A; C; B;"), "renumbered renumbered"],
  "a value renamed": [closedEnum("A; B;"), closedEnum("A; C;"), "json-changed", "json-changed", ["B", "C"]],
  "an enum opened": [closedEnum("A; B;"), openEnum("A = 0; B = 1;"), "opened", "closed"],
  "a branch at the end": [data("branch A = int;"), data("branch A = int; branch B = string;"), "case-added", "case-removed"],
  "a branch retired": [data("branch A, B;"), data("branch A; reserved tag 1;"), "case-removed"],
  "a branch at the start": [data("branch A = int; branch B;"), data("branch X = int; branch A = int; branch B;"), "case-added renumbered renumbered"],
  "two branches swapped": [data("branch A = int; branch B = int;"), data("branch B = int; branch A = int;"), "renumbered renumbered"],
  "a branch before a shared field": [data("branch A; int s;"), data("branch A; branch B = int; int s;"), "case-added renumbered"],
  "a shared field before a payload": [data("branch A = int;"), data("optional int s; branch A = int;"), "renumbered"],
  "a tag reused": [data("branch A, B;"), data("branch A; branch C = int;"), "number-reused"],
  "a branch renamed": [data("branch A { int x; }"), data("branch B { int x; }"), "json-changed", "json-changed", ["A", "B"], ["a", "b"]],
  "a payload": [data("branch A;"), data("branch A = int;"), "required-added", "required-removed"],
  "an optional payload": [data("branch A;"), data("branch A = optional int;"), ""],
  "an optional payload retired": [data("branch A = optional int;"), data("branch A; reserved 2;"), ""],
  "a payload made optional": [data("branch A = int;"), data("branch A = optional int;"), "label-changed", "label-changed"],
  "a payload's type": [data("branch Add = int;"), data("branch Add { int value; }"), "type-changed", "type-changed"],
  "a body moved out": [data("branch Add { int x; }"), data("branch Add = N;", "message N { int x; }"), "", ""],
  "a field of a body": [data("branch A { int x; }"), data("branch A { int x; int y; }"), "required-added", "required-removed"],
  "a data to its .proto": [data("branch A = int; branch B = string;"), LOWERED, "kind-changed", "kind-changed"],
  "a branch of an open data": [open("branch A = int; int s;"), open("branch A = int; int s; branch B = string;"), ""],
  "an open data's branch retired": [open("branch A; branch B = int;"), open("branch A; reserved tag 1; reserved 2;"), "json-changed"],
  "a data opened": [data("branch A, B;"), open("branch A, B;"), ""],
  "a data opened and extended at once": [data("branch A;"), open("branch A, B;"), "case-added"],
  "a data closed": [open("branch A, B;"), data("branch A; reserved tag 1;"), "closed case-removed"],
  "a data to a named instance": [data("branch Ok = int; branch Err = string;"), named("Result<int, string>"), "", ""],
  "a data to an unequal instance": [data("branch Err = string; branch Ok = int;"), named("Result<int, string>"), "renumbered renumbered", "renumbered renumbered"],
  "a field's type to an instance": [message("N n;", "message N { repeated int items; optional string next; }"), paged("Page<int> n;"), "", ""],
  "a field's type to an unequal instance": [message("N n;", "message N { repeated sint32 items; optional string next; }"), paged("Page<int> n;"), "type-changed", "type-changed"],
  "two types to one instance": [message("N a; O b;", "message N { repeated int items; } message O { repeated int items; }"), paged("Page<int> a; Page<int> b;"), ""],
  "an instance given a name": [paged("Page<int> n;"), paged("Ints n;", `alias Ints = Page<int>; ${PAGE}`), "", ""],
  "a recursive type to an instance": [message("N n;", "message N { int head; optional N tail; }"), paged("List<int> n;", "message List<T> { T head; optional List<T> tail; }"), "", ""],
  "a body to that of an instance": [data("branch Some { int x; } branch None;"), named("Maybe<int>", "data Maybe<T> { branch Some { T x; } branch None; }"), "", ""],
  "an argument widened": [paged("Page<int> n;"), paged("Page<int64> n;"), "type-changed", "type-changed"],
  "an argument of one of two fields": [paged("Page<int> a; Page<int> b;"), paged("Page<int> a; Page<sint32> b;"), "type-changed", "type-changed"],
  "an inner argument": [named("Result<Page<int>, string>", RESULT + PAGE), named("Result<Page<string>, string>", RESULT + PAGE), "type-changed"],
  "an argument that is never held": [paged("Id<int> n;", "message Id<T> { string id; }"), paged("Id<bool> n;", "message Id<T> { string id; }"), ""],
  "parameters and arguments swapped": [named("Result<int, string>"), named("Result<string, int>", RESULT.replace("T, E", "E, T")), ""],
  "parameters alone swapped": [named("Result<int, bool>"), named("Result<int, bool>", RESULT.replace("T, E", "E, T")), "type-changed type-changed"],
  "a generic type renamed": [paged("Page<int> n;"), paged("Sheet<int> n;", PAGE.replace("Page", "Sheet")), ""],
  "a generic type's field": [paged("Page<int> a; Page<string> b;"), paged("Page<int> a; Page<string> b;", PAGE.replace("}", "int total; }")), "required-added", "required-removed"],
  "a generic type's branch": [named("Result<int, string>"), named("Result<int, string>", RESULT.replace("}", "branch Pending; }")), "case-added", "case-removed"],
  "a parameter to the type that it always was": [paged("Page<int> n;"), paged("Page<int> n;", PAGE.replace("T items", "int items")), "", ""],
  "a parameter to the type of one instance": [paged("Page<int> a; Page<string> b;"), paged("Page<int> a; Page<string> b;", PAGE.replace("T items", "int items")), "type-changed"],
};

test.each(Object.entries(EDITS))("%s", (_, [before, after, codes, codesBack, ...renames]) => {
  expect(expectAgreement(before, after, renames)).toBe(codes);
  if (codesBack !== undefined) expect(expectAgreement(after, before, renames)).toBe(codesBack);
});

const SCALARS = `int32 uint32 sint32 fixed32 sfixed32 int64 uint64 sint64 fixed64 sfixed64 float
  double bool string bytes`.split(/\s+/);
const TYPES = [
  ...SCALARS.map((type) => message(`${type} a;`)),
  message("E a;", "enum E { A; B; }"),
  `edition = "2023"; ${message("E a = 1 [features.field_presence = LEGACY_REQUIRED];", "enum E { A = 0; B = 1; }")}`,
];
const LABELS = [
  ...["int a;", "optional int a;", "repeated int a;", "repeated int a [packed = true];"].map(
    (field) => message(field),
  ),
  proto3("int32 a = 1;"),
];

describe.each([
  ["type", TYPES],
  ["label", LABELS],
])("every change of %s", (_, texts) => {
  test.each(texts)("from %s", (before) => {
    for (const after of texts) expectAgreement(before, after);
  });
});

describe("rules", () => {
  const range = (rule) => message(`int low; int high; ${rule}`);
  const aliased = (type, rule = "") => message(`repeated ${type} low;`, `alias N = int ${rule};`);
  const boxed = (type, rule) =>
    named(
      `Box<${type}>`,
      `message Box<T> { T low; int high; ${rule} } alias N = int check (this > 0);`,
    );
  const ORDERED = "check (low <= high);";

  // biome-ignore format: a row for each edit
  test.each([
    ["added", range(""), range(ORDERED), "rule-added", "rule-removed"],
    ["changed", range("check (low > 0);"), range("check (low < 2);"), "rule-changed", "rule-changed"],
    ["extended", range(ORDERED), range("check (low <= high && high < 7);"), "rule-added", "rule-removed"],
    ["turned round", range(ORDERED), range('check (this.high >= (low)) "in order";'), "", ""],
    ["split", range("check (low > 0 && high in [1, 2]);"), range("check (high in [2u, 0x1]); check (0.0 < low);"), "", ""],
    ["added to an alias", aliased("N"), aliased("N", "check (this > 0)"), "rule-added", "rule-removed"],
    ["brought by an alias", aliased("int", "check (this > 0)"), aliased("N", "check (this > 0)"), "rule-added", "rule-removed"],
    ["added to a generic type", boxed("int", ""), boxed("int", ORDERED), "rule-added", "rule-removed"],
    ["brought by an argument", boxed("int", ""), boxed("N", ""), "rule-added", "rule-removed"],
    ["moved into an instance", range(ORDERED), boxed("int", ORDERED), "", ""],
  ])("%s", (_, before, after, codes, codesBack) => {
    for (const [from, to, expected] of [[before, after, codes], [after, before, codesBack]]) {
      // Whether stored values fail a rule is not in the schema, so any harm is only a warning.
      const { breaks } = observe(versionOf(from), versionOf(to));
      const severity = breaks.length > 0 ? "warning" : undefined;
      expect(judge(from, to)).toEqual({ codes: expected, severity, breaks });
    }
  });
});

describe("beyond two versions of one message", () => {
  const compare = (...texts) =>
    compareVersions(...texts.map((text) => ({ schemas: [schemaOf(text)] })));

  test("a number that is not kept reserved lets a later field read an earlier one's data", () => {
    const bodies = ["optional int age;", "", "reserved 1;", "optional int price;"];
    const [first, dropped, retired, last] = bodies.map((body) => message(body));
    const bytes = versionOf(first).codec.encode({ age: 30 });
    expect(versionOf(last).codec.decode(bytes)).toEqual({ price: 30 });
    expect(judge(dropped, last).codes).toBe("");
    expect(judge(first, dropped)).toEqual({ codes: "not-reserved", severity: "error", breaks: [] });
    expect(judge(retired, dropped).codes).toBe("reservation-dropped");
    expect(judge(retired, last)).toMatchObject({ codes: "number-reused", severity: "error" });
  });

  test("a name that is back on a new number misreads no bytes, but JSON has only the name", () => {
    const texts = ["optional int price;", "reserved 1; optional string price;"].map((body) =>
      message(body),
    );
    const [before, after] = texts.map((text) => versionOf(text));
    expect(after.codec.decode(before.codec.encode({ price: 5 })).price).toBeUndefined();
    expect(before.codec.decode(after.codec.encode({ price: "5" })).price).toBeUndefined();
    const json = before.reflect.toJson(before.handle, { price: 5 });
    expect(() => after.reflect.fromJson(after.handle, json)).toThrow(/price.*expected (a )?string/);
    expect(judge(...texts)).toMatchObject({
      codes: "field-replaced json-changed",
      severity: "warning",
    });
  });

  test("a closed data refuses the branch that its open self passed on", () => {
    const [later, before, after] = [open("branch A, B;"), open("branch A;"), data("branch A;")];
    const { codec } = versionOf(before);
    const stored = codec.encode(codec.decode(versionOf(later).codec.encode({ type: "B" })));
    expect(() => versionOf(after).codec.decode(stored)).toThrow("unknown value 1");
    expect(judge(before, after)).toEqual({
      codes: "closed",
      severity: "error",
      breaks: ["new-readers"],
    });
  });

  test("an instance in a field has the bytes of the type that it replaces, but another name", () => {
    const texts = [
      ["N", "message N { repeated int items; optional string next; }"],
      ["Page<int>", PAGE],
    ].map(
      ([type, rest]) =>
        `import "google/protobuf/any.proto"; ${message(`${type} n; optional google.protobuf.Any any;`, rest)}`,
    );
    const [before, after] = texts.map((text) => versionOf(text));
    const value = { n: { items: [1, 2], next: "a" } };
    expect(after.codec.encode(value)).toEqual(before.codec.encode(value));
    const texted = ({ reflect, handle }) => reflect.toText(handle, value);
    expect(texted(after)).toBe(texted(before));
    expect(compare(...texts)).toMatchObject([
      { code: "type-renamed", message: expect.stringContaining("N is now M.Page_int32") },
    ]);
  });

  test("another package moves an rpc, and hides a value in an Any", () => {
    const texts = ["a", "b"].map(
      (name) => `package ${name}; import "google/protobuf/any.proto";
        message M { optional google.protobuf.Any any; } service S { rpc Get(M) returns (M); }`,
    );
    const folders = texts.map((text) => generate(text));
    const [before, after] = folders.map((folder) => folder.load());
    const { packAny, unpackAny } = createRequire(folders[0].path("x.js"))(
      "@adtproto/runtime/reflect",
    );
    const packed = packAny(before.MSchema, {});
    expect(unpackAny(before.MSchema, packed)).toEqual({});
    expect(unpackAny(after.MSchema, packed)).toBeUndefined();
    expect(after.S.get.path).not.toBe(before.S.get.path);
    expect(compare(...texts).map(({ breaks }) => breaks)).toEqual([["any"], ["old-peers"]]);
  });
});
