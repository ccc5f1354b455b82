import { createRequire } from "node:module";
import { emitModule } from "@adtproto/compiler";
import { DecodeError, EncodeError } from "@adtproto/runtime";
import {
  describe as describeType,
  equals,
  fromJson,
  fromJsonString,
  fromText,
  packAny,
  toJson,
  toJsonString,
  toText,
  unpackAny,
} from "@adtproto/runtime/reflect";
import { createRegistry } from "@bufbuild/protobuf";
import { DurationSchema } from "@bufbuild/protobuf/wkt";
import { describe, expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { errorWith, fromHex, generate, load, schemaOf, thrownBy } from "#testing/schemas.js";

const require = createRequire(import.meta.url);

const folder = generate(`package demo;
  import "google/protobuf/any.proto";
  import "google/protobuf/timestamp.proto";
  data Expr {
    branch Number = double;
    branch Call { string name; repeated Expr args; }
    branch Nil;
    branch Not = Expr;
    branch Record = map<string, Expr>;
  }
  enum Role { GUEST; ADMIN; }
  message User {
    optional string nick_name [default = "anon"];
    optional Role role;
    repeated Role roles;
    map<string, Role> by_room;
    oneof contact { string email; uint64 phone; }
    repeated google.protobuf.Timestamp visits;
    optional google.protobuf.Any extra;
    optional User friend;
    reserved 20 to 29;
    extensions 100 to 199;
  }`);
const { Expr, ExprSchema, Expr_CallSchema, User, UserSchema } = folder.load();

const NIL = { type: "Nil" };
const CALL = { type: "Call", name: "abs", args: [{ type: "Number", value: -1 }, NIL] };
const CALL_JSON = {
  type: "CALL",
  call: { name: "abs", args: [{ type: "NUMBER", number: -1 }, { type: "NIL" }] },
};

const FORMATS = [
  ["JSON", toJson, fromJson],
  ["a JSON string", toJsonString, fromJsonString],
  ["text", toText, fromText],
];

function expectFault(action, type, path, reason) {
  const thrown = thrownBy(action);
  expect(thrown).toBeInstanceOf(type);
  expect([thrown.path, thrown.message]).toEqual([path, expect.stringContaining(reason)]);
}

describe.each(FORMATS)("%s", (_, write, read) => {
  test("gives back a data, and a branch's body", () => {
    expect(read(ExprSchema, write(ExprSchema, CALL))).toStrictEqual(Expr.decode(Expr.encode(CALL)));
    const body = { name: "f", args: [NIL] };
    expect(read(Expr_CallSchema, write(Expr_CallSchema, body))).toEqual(body);
    const empty = write(UserSchema, User.decode(fromHex("")));
    expectFault(() => read(Expr_CallSchema, empty), DecodeError, "Expr_Call.name", "missing");
  });

  test("is not written for a wrong value", () => {
    const wrong = { ...CALL, args: [NIL, { type: "Number" }] };
    expectFault(() => write(ExprSchema, wrong), EncodeError, "Expr.args[1].value", "missing");
  });

  test("nests as deep as the codec does, and no deeper", () => {
    const nest = (depth) => (depth === 1 ? NIL : { type: "Not", value: nest(depth - 1) });
    const written = write(ExprSchema, nest(1000));
    expect(Expr.encode(read(ExprSchema, written))).toEqual(Expr.encode(nest(1000)));
    expect(() => write(ExprSchema, nest(1001))).toThrow(errorWith(EncodeError, "too-deep"));
    expect(() => read(ExprSchema, written, { maxDepth: 999 })).toThrow("maxDepth (999)");
    expect(() => read(ExprSchema, written, { recursionLimit: 5 })).toThrow(
      errorWith(DecodeError, "too-deep"),
    );
  });

  test("does not count a map's entry as a level", () => {
    const nest = (depth) =>
      depth === 1 ? NIL : { type: "Record", value: new Map([["key", nest(depth - 1)]]) };
    const options = { maxDepth: 5 };
    expect(read(ExprSchema, write(ExprSchema, nest(5), options), options)).toEqual(nest(5));
    expect(() => read(ExprSchema, write(ExprSchema, nest(6)), options)).toThrow(
      errorWith(DecodeError, "too-deep"),
    );
  });

  test.each([
    ["bigint", 2n ** 63n - 1n],
    ["number", 2 ** 53 - 1],
    ["string", "-9223372036854775808"],
  ])("keeps 64-bit integers that are a %s, or have a jstype", (int64, big) => {
    const { BigSchema } = load(
      `message Big { int64 one; repeated sint64 many; map<int64, sfixed64> pairs;
        uint64 text [jstype = JS_STRING]; fixed64 small [jstype = JS_NUMBER]; }`,
      { int64 },
    );
    const pairs = new Map([[big, big]]);
    const value = { one: big, many: [big], pairs, text: "18446744073709551615", small: 7 };
    const written = write(BigSchema, value);
    expect(JSON.stringify(written).split(`${big}`)).toHaveLength(5);
    expect(read(BigSchema, written)).toStrictEqual(value);
  });

  test.each([
    ["an unknown number in an enum field", "10 07"],
    ["an unknown number in a list of enums", "18 07"],
    ["an unknown number in a map of enums", "22 05 0a 01 61 10 07"],
    ["a known field with another wire type", "0d 01 61 10 01"],
    ["such a field in a nested message", "4a 05 0d 01 61 10 01"],
  ])("leaves out %s, as it does any unknown field", (_, hex) => {
    const value = User.decode(fromHex(`18 01 ${hex}`));
    const known = User.decode(fromHex(value.friend ? "18 01 4a 00" : "18 01"));
    expect((value.friend ?? value).$unknown).toBeDefined();
    expect(write(UserSchema, value)).toEqual(write(UserSchema, known));
  });

  test("finds what an Any holds in the file, its imports, types and a registry", () => {
    const { NoteSchema } = load("message Note { string text; }");
    const duration = {
      typeUrl: "type.googleapis.com/google.protobuf.Duration",
      value: fromHex("08 05"),
    };
    for (const [extra, options, mark] of [
      [packAny(ExprSchema, CALL), undefined, "abs"],
      [packAny(NoteSchema, { text: "hi" }), { types: [NoteSchema] }, "text"],
      [duration, { registry: createRegistry(DurationSchema) }, /5s|seconds/],
    ]) {
      const written = write(UserSchema, User.create({ extra }), options);
      expect(JSON.stringify(written)).toMatch(mark);
      expect(read(UserSchema, written, options).extra).toEqual(extra);
      if (options) expect(() => read(UserSchema, written)).toThrow(extra.typeUrl);
    }
  });
});

describe("JSON", () => {
  test("is the ProtoJSON of the lowered message, with protobuf-es's options", () => {
    expect(toJson(ExprSchema, CALL)).toEqual(CALL_JSON);
    const user = User.create({ role: "ADMIN", contact: { type: "phone", value: 5n } });
    expect(toJson(UserSchema, user)).toEqual({ nickName: "anon", role: "ADMIN", phone: "5" });
    const options = { useProtoFieldName: true, enumAsInteger: true, prettySpaces: 1 };
    expect(toJsonString(UserSchema, user, options)).toBe(
      '{\n "nick_name": "anon",\n "role": 1,\n "phone": "5"\n}',
    );
    expect(fromJson(ExprSchema, { type: "NIL", new: 1 }, { ignoreUnknownFields: true })).toEqual(
      NIL,
    );
  });

  const inCall = (argument) => ({
    type: "CALL",
    call: { name: "f", args: [{ type: "NIL" }, argument] },
  });

  test.each([
    [{ type: "NIL", number: 1 }, "Expr.args[1]", "mixes the branches Number and Nil"],
    [{ type: "NUMBER" }, "Expr.args[1]", "the payload of its branch is missing"],
    [{ number: 1 }, "Expr.call.args[1].type", "required field is missing"],
    [{ type: "CALL", call: {} }, "Expr.call.args[1].call.name", "required field is missing"],
    [{ type: "NOPE" }, "Expr.call.args[1].type", '"NOPE"'],
    [{ type: 9 }, "Expr.call.args[1].type", "9"],
    [{ type: "NUMBER", number: "x" }, "Expr.call.args[1].number", "expected a number"],
    [{ type: "NIL", nil: {} }, "Expr.call.args[1].nil", "is unknown"],
    [{ type: "RECORD", record: { "a b": [] } }, 'Expr.call.args[1].record["a b"]', "Array"],
    [null, "Expr.call.args[1]", "got null"],
  ])("refuses %j, and says where", (argument, path, reason) => {
    const json = Object.freeze(inCall(Object.freeze(argument)));
    expectFault(() => fromJson(ExprSchema, json), DecodeError, path, reason);
    expectFault(() => fromJsonString(ExprSchema, JSON.stringify(json)), DecodeError, path, reason);
  });

  test.each([
    ['{"type": "NIL",}', "line 1, column 16"],
    ['{"type": "NIL", "type": "NIL"}', 'duplicate object key "type"'],
    ["null", "null"],
    [Buffer.from("{}"), "expected a string"],
  ])("refuses the text %s", (text, reason) => {
    expectFault(() => fromJsonString(ExprSchema, text), DecodeError, "Expr", reason);
  });

  test("names the field of a well-known type that has no JSON, or wrong JSON", () => {
    const visits = [0n, 2n ** 60n].map((seconds) => ({ seconds, nanos: 0 }));
    const late = User.create({ friend: User.create({ visits }) });
    expectFault(() => toJson(UserSchema, late), EncodeError, "User.friend.visits[1]", "9999");
    const extra = { typeUrl: "x/demo.Gone", value: fromHex("") };
    expectFault(
      () => toJson(UserSchema, User.create({ extra })),
      EncodeError,
      "User.extra",
      "x/demo.Gone",
    );
    expectFault(
      () => fromJson(UserSchema, { visits: ["soon"] }),
      DecodeError,
      "User.visits[0]",
      "RFC 3339",
    );
    const json = { extra: { "@type": "x/demo.User", role: "NOPE", nickName: "a" } };
    expectFault(() => fromJson(UserSchema, json), DecodeError, "User.extra", "NOPE");
  });

  test("refuses a number that its representation would round", () => {
    const { BigSchema } = load("message Big { int64 n; }", { int64: "number" });
    expectFault(() => fromJson(BigSchema, { n: "9007199254740993" }), DecodeError, "Big.n", "safe");
  });

  test("takes 100 levels of free-form JSON, and more only on request", () => {
    const { FreeSchema } = load(
      'import "google/protobuf/struct.proto"; message Free { repeated google.protobuf.Value all; }',
    );
    const nest = (depth) =>
      depth === 1 ? null : depth % 2 ? [nest(depth - 1)] : { key: nest(depth - 1) };
    const fitting = { all: [nest(100), nest(100)] };
    const deeper = { all: [nest(101)] };
    expect(toJson(FreeSchema, fromJson(FreeSchema, fitting))).toEqual(fitting);
    expect(() => fromJson(FreeSchema, deeper)).toThrow(/^Free\.all\[0\].*deeper than 100/);
    expect(toJson(FreeSchema, fromJson(FreeSchema, deeper, { maxDepth: 1000 }))).toEqual(deeper);
  });

  test("refuses nesting without end as a DecodeError", () => {
    const deep = `${'{"not":'.repeat(50_000)}{}${"}".repeat(50_000)}`;
    expect(() => fromJsonString(ExprSchema, deep)).toThrow(errorWith(DecodeError, "too-deep"));
    expect(() => fromText(ExprSchema, "not {".repeat(50_000))).toThrow(
      errorWith(DecodeError, "too-deep"),
    );
  });
});

describe("text", () => {
  test("is what protoc reads and writes", async () => {
    const call = (flag, input) =>
      protoc([`${flag}=demo.Expr`, "x.adt.proto"], { cwd: folder.root, input });
    expect((await call("--encode", toText(ExprSchema, CALL))).bytes).toEqual(Expr.encode(CALL));
    expect(fromText(ExprSchema, (await call("--decode", Expr.encode(CALL))).stdout)).toEqual(CALL);
  });

  test("prints unknown fields on request, also those whose number the schema has", () => {
    const user = User.decode(fromHex("10 07 f8 01 05 4a 0b 18 07 22 05 0a 01 61 10 07 08 01"));
    expect(toText(UserSchema, user, { printUnknownFields: true })).toBe(
      'friend: {\n  3: 7\n  4: {\n    1: "a"\n    2: 7\n  }\n  1: 1\n}\n2: 7\n31: 5\n',
    );
  });

  test.each([
    ["type: NIL number: 1", "Expr", "mixes the branches Number and Nil"],
    ["type: CALL call { args { type: NIL } }", "Expr.name", "required field is missing"],
    [
      'type: CALL # a "comment\ncall {\n  name: "a # b"\n  args { number: x }\n}',
      "Expr",
      "line 4, column 18: invalid float",
    ],
    ["type: NUMBER number: 1 num: 2", "Expr", 'line 1, column 24: unknown field "num"'],
    ['call { name: "a" args { call { name: "b\n', "Expr", "line 1, column 38"],
    ["call {\n  name: 'a'\n", "Expr", "line 3, column 1: unexpected end of input"],
    [undefined, "Expr", "expected a string"],
  ])("refuses %j, and says where", (text, path, reason) => {
    expectFault(() => fromText(ExprSchema, text), DecodeError, path, reason);
  });
});

describe("describe", () => {
  test("gives numbers, defaults, oneofs and ranges", () => {
    const user = describeType(UserSchema);
    expect(user.typeName).toBe("demo.User");
    expect([user.field.nickName.getDefaultValue(), user.field.phone.number]).toEqual(["anon", 6]);
    expect(user.oneofs.map(({ name }) => name)).toEqual(["contact"]);
    expect(user.proto.reservedRange).toMatchObject([{ start: 20, end: 30 }]);
    expect(user.proto.extensionRange).toMatchObject([{ start: 100, end: 200 }]);
    expect(user.file.dependencies.map(({ name }) => name)).toEqual([
      "google/protobuf/any",
      "google/protobuf/timestamp",
    ]);
  });

  test("gives one descriptor for a type, also through public imports", () => {
    const chain = generate({
      "a.adt": 'import "b.adt"; message A { C c; }',
      "b.adt": 'import public "c.adt";',
      "c.adt": "message C {}",
    });
    const inner = describeType(chain.load().ASchema).field.c.message;
    expect(inner).toBe(describeType(chain.load("c.adt").CSchema));
  });

  test("keeps two files of one name apart", () => {
    const first = load("message M { int a; }").MSchema;
    const second = load("message M { string b; }").MSchema;
    expect(toJson(first, { a: 1 }, { types: [second] })).toEqual({ a: 1 });
    expect(toJson(second, { b: "x" }, { types: [first] })).toEqual({ b: "x" });
  });

  test("follows imports that meet again, on more paths than could be walked", () => {
    const count = 100;
    const imports = (index) => [index + 1, index + 2].filter((next) => next < count);
    const files = Object.fromEntries(
      Array.from({ length: count }, (_, index) => [
        `f${index}.proto`,
        `syntax = "proto3"; ${imports(index)
          .map((next) => `import "f${next}.proto";`)
          .join("")}
         message M${index} { int32 n = 1; }`,
      ]),
    );
    const code = emitModule(schemaOf(files), { link: () => undefined }).code;
    const { M0Schema } = require(folder.write({ "chain.js": code }).path("chain.js"));
    expect(toJson(M0Schema, { n: 1 })).toEqual({ n: 1 });
  });

  test("follows a chain of imports that is longer than the stack", () => {
    const { LastSchema } = load("message Last {}");
    let { file } = LastSchema;
    const link = load("message Link {}").LinkSchema.file;
    for (let count = 0; count < 20_000; count++) file = { ...link, imports: [file] };
    const user = User.create({ extra: packAny(LastSchema, {}) });
    expect(toJson(UserSchema, user, { types: [{ file }] }).extra).toEqual({
      "@type": "type.googleapis.com/Last",
    });
  });

  test("keeps fields apart that protobuf-es would give one property", () => {
    const { TwinSchema } = load({
      "twin.proto":
        'syntax = "proto2"; message Twin { optional int32 foo_bar = 1; optional int32 fooBar = 2; }',
    });
    const twin = TwinSchema.decode(fromHex("08 01 10 02"));
    expect(toText(TwinSchema, twin)).toBe("foo_bar: 1\nfooBar: 2\n");
    expect(fromText(TwinSchema, "foo_bar: 1 fooBar: 2")).toEqual(twin);
  });

  test("knows a type by its lowered name", () => {
    const { Io_IOSchema } = load("data Io { branch IO { int n; } }");
    expect(toJson(Io_IOSchema, { n: 1 })).toEqual({ n: 1 });
  });

  test("says what to pass in place of a codec", () => {
    expect(() => toJson(Expr, NIL)).toThrow("TSchema");
    expect(() => toJson(ExprSchema, NIL, { types: [Expr] })).toThrow("TSchema");
  });
});

describe("equals", () => {
  const record = (...entries) => ({ type: "Record", value: new Map(entries) });
  const number = (value) => ({ type: "Number", value });
  const unknown = (hex) => ({ ...NIL, $unknown: fromHex(hex) });

  test.each([
    [true, CALL, { ...structuredClone(CALL), stray: 1 }],
    [true, record(["a", number(NaN)], ["b", NIL]), record(["b", NIL], ["a", number(NaN)])],
    [true, unknown("50 01 58 02"), unknown("58 02 50 01")],
    [false, unknown("50 01 50 02"), unknown("50 02 50 01")],
    [false, record(["a", NIL]), record(["b", NIL])],
    [false, CALL, { ...CALL, args: [...CALL.args].reverse() }],
    [false, number(0), number(-0)],
    [false, NIL, unknown("50 01")],
  ])("is %s for case %#", (expected, first, second) => {
    expect(equals(ExprSchema, first, second)).toBe(expected);
    expect(equals(ExprSchema, second, first)).toBe(expected);
  });

  test.each([
    ["with a table", (schema) => schema],
    ["without one, as in format version 1", ({ $table, ...schema }) => schema],
  ])("looks into groups, %s", (_, adapt) => {
    const { OuterSchema } = load({
      "x.proto": `syntax = "proto2";
        message Outer { optional group Inner = 1 { optional int32 id = 2; map<string, int32> counts = 3; } }`,
    });
    const outer = (counts) => ({ inner: { id: 1, counts: new Map(Object.entries(counts)) } });
    expect(equals(adapt(OuterSchema), outer({ a: 1, b: 2 }), outer({ b: 2, a: 1 }))).toBe(true);
    expect(equals(adapt(OuterSchema), outer({ a: 1, b: 2 }), outer({ b: 1, a: 2 }))).toBe(false);
  });

  test("refuses a wrong value", () => {
    expect(() => equals(ExprSchema, NIL, { type: "Number" })).toThrow(
      errorWith(EncodeError, "missing-field"),
    );
  });
});

test("an Any unpacks as its own type alone, and only if it is well-formed", () => {
  const any = packAny(ExprSchema, CALL);
  expect(any).toEqual({ typeUrl: "type.googleapis.com/demo.Expr", value: Expr.encode(CALL) });
  expect(unpackAny(ExprSchema, { ...any, typeUrl: "example.com/a/demo.Expr" })).toEqual(CALL);
  expect(unpackAny(ExprSchema, { ...any, typeUrl: "x/other.demo.Expr" })).toBeUndefined();
  expect([unpackAny(UserSchema, any), unpackAny(UserSchema, undefined)]).toEqual([
    undefined,
    undefined,
  ]);
  expect(() => unpackAny(ExprSchema, { ...any, value: fromHex("08 00") })).toThrow(
    errorWith(DecodeError, "missing-field"),
  );
});
