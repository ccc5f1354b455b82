import {
  emitDescriptor,
  emitProto,
  format,
  loadProtoConverter,
  memoryHost,
  Source,
} from "@adtproto/compiler/internal";
import { describe, expect, test } from "vitest";
import { fromHex, load, schemaOf, thrownBy, toHex } from "#testing/schemas.js";

const { ProtoConverter } = await loadProtoConverter();

const PROTO2 = 'syntax = "proto2";';
const PROTO3 = 'syntax = "proto3";';
const EDITION = 'edition = "2023";';

/** `found` has each diagnostic as its code and the text that it marks. */
function convert(proto, others = {}, destination = undefined) {
  const converter = new ProtoConverter(memoryHost({ "x.proto": proto, ...others }));
  const { text, diagnostics } = converter.convert("x.proto", destination);
  const found = diagnostics.map(
    ({ code, source, span }) => `${code} ${source.text.slice(span.start, span.end)}`,
  );
  return { text, diagnostics, found };
}

const formatted = (text) => format(new Source("x.adt", "x.adt", text));

/** Each is a .proto, its .adt, and the warnings. */
const CASES = {
  "proto3's presence, packing and enums": [
    `${PROTO3} message M { int32 a = 1; optional int32 b = 2; M c = 3; repeated E d = 4 [deprecated = true]; repeated int32 e = 5 [packed = false]; repeated bytes f = 6; } enum E { Z = 0; }`,
    "message M { optional int32 a = 1; optional int32 b = 2; optional M c = 3; repeated E d = 4 [packed = true, deprecated = true]; repeated int32 e = 5 [packed = false]; repeated bytes f = 6; } enum E { Z = 0; }",
    ["added-presence a", "closed-enum E"],
  ],
  "proto2, which needs no change": [
    `${PROTO2} message M { required int32 a = 0x10 [default = -1, json_name = "A"]; map<int32, M> m = 2; oneof o { bytes b = 3; } reserved 4 to 6; reserved "old"; extensions 100 to max; } extend M { optional M x = 100; } service S { rpc R(stream M) returns (M) { option deprecated = true; } }`,
    `message M { required int32 a = 0x10 [default = -1, json_name = "A"]; map<int32, M> m = 2; oneof o { bytes b = 3; } reserved 4 to 6; reserved "old"; extensions 100 to max; } extend M { optional M x = 100; } service S { rpc R(stream M) returns (M) { option deprecated = true; } }`,
    [],
  ],
  "proto2's strings, and a default that overflows": [
    `${PROTO2} message M { optional float f = 1 [default = -1e40]; map<string, bool> s = 2; }`,
    "message M { optional float f = 1 [default = -inf]; map<string, bool> s = 2; }",
    ["checked-utf8 s"],
  ],
  "an edition's features": [
    `${EDITION} option features.enum_type = CLOSED; message M { int32 a = 1 [features.field_presence = LEGACY_REQUIRED]; int32 b = 2 [default = 1, features = { field_presence: EXPLICIT }, deprecated = true]; repeated E c = 3; repeated E d = 4 [features.repeated_field_encoding = EXPANDED]; reserved x, y; extensions 9; } enum E { A = 1; } extend M { int32 e = 9; }`,
    'message M { required int32 a = 1; optional int32 b = 2 [default = 1, deprecated = true]; repeated E c = 3 [packed = true]; repeated E d = 4; reserved "x", "y"; extensions 9; } enum E { A = 1; } extend M { optional int32 e = 9; }',
    [],
  ],
  visibility: [
    'edition = "2024"; export message A {} local message B {}',
    "message A {} message B {}",
    ["exported-type B"],
  ],
  "options that an .adt lacks": [
    `${PROTO2} message M {\n optional bytes a = 1 [ctype = CORD, deprecated = true]; }`,
    "message M {\n// option ctype = CORD\noptional bytes a = 1 [deprecated = true]; }",
    ["option-as-comment ctype"],
  ],
  "a weak import": [
    `${PROTO2} import weak "google/protobuf/empty.proto"; message M { optional google.protobuf.Empty e = 1; }`,
    'import "google/protobuf/empty.proto"; message M { optional google.protobuf.Empty e = 1; }',
    ["plain-import weak"],
  ],
  "names that lowering changes": [
    `${PROTO2} package time; message M { optional bool linux = 1; } enum E { EOF = 0; }`,
    'package time; message M { optional bool linux = 1 [json_name = "linux"]; } enum E { EOF = 0; }',
    ["renamed-declaration time", "renamed-declaration linux", "renamed-declaration EOF"],
  ],
  "a data with each kind of branch": [
    `${PROTO2} message D { enum DType { ORDERBY = 0; LIMIT = 1; JSON_NULL = 2 [deprecated = true]; LIST = 7; PAIRS = 8; SKIP = 9; reserved 3 to 5; }; required DType type = 1; message OrderBy { required int32 column = 1; }; optional OrderBy order_by = 2; optional int32 limit = 3; optional DType other = 4 [default = ORDERBY]; repeated D list = 9; map<int32, D> pairs = 10; optional int32 skip = 11 [default = 1]; };`,
    "data D { branch OrderBy [tag = 0, field = 2] { required int32 column = 1; } branch Limit = int32 [tag = 1, field = 3]; branch Json_Null [tag = 2, deprecated = true]; optional DType other = 4 [default = OrderBy]; branch List = repeated D [tag = 7, field = 9]; branch Pairs = map<int32, D> [tag = 8, field = 10]; branch Skip = optional int32 [tag = 9, field = 11, default = 1]; reserved tag 3 to 5; }",
    ["became-data D"],
  ],
  "an open data whose fields are not in the order of its tags": [
    `${PROTO2} message Datum { enum DatumType { R_NUM = 1; R_BOOL = 2; } optional DatumType type = 1; optional bool r_bool = 2; optional double r_num = 3; }`,
    "open data Datum { branch R_num = double [tag = 1, field = 3]; branch R_bool = bool [tag = 2, field = 2]; }",
    ["became-open-data Datum"],
  ],
  "tags whose numbers are no suffixes from lowering": [
    `${PROTO2} message D { enum DType { LEVEL_1 = 0; LEVEL_2 = 1; } required DType type = 1; } message C { enum CType { V_1 = 0; } required CType type = 1; }`,
    "data D { branch Level_1 [tag = 0]; branch Level_2 [tag = 1]; } data C { branch V_1 [tag = 0]; }",
    ["became-data D"],
  ],
};

test.each(Object.entries(CASES))("converts %s", (_, [proto, adt, warnings]) => {
  const { text, found } = convert(proto);
  expect(text).toBe(formatted(adt));
  expect(found).toEqual(warnings);
});

describe("a message stays one", () => {
  const TAGS = "enum DType { A = 0; B = 1; }";
  test.each(
    Object.entries({
      "if the tag 0 is left off the wire": `${PROTO3} message D { ${TAGS} DType type = 1; int32 a = 2; }`,
      "if its tag is not field 1": `${PROTO2} message D { ${TAGS} required DType type = 2; optional int32 a = 1; }`,
      "if its tag has a default": `${PROTO2} message D { ${TAGS} optional DType type = 1 [default = B]; optional int32 a = 2; }`,
      "if an optional tag selects nothing": `${PROTO2} message D { ${TAGS} optional DType type = 1; optional int32 c = 2; }`,
      "if tags share a number": `${PROTO2} message D { enum DType { option allow_alias = true; A = 0; B = 0; } required DType type = 1; }`,
      "if a tag's option would be lost": `${PROTO2} message D { enum DType { A = 0 [deprecated = true]; } required DType type = 1; optional int32 a = 2; }`,
      "if the data would not compile": `${PROTO2} message D { ${TAGS} required DType type = 1; reserved "B"; }`,
    }),
  )("%s", (_, proto) => {
    expect(convert(proto).text).toMatch(/^message D \{\n {2}enum DType/);
  });
});

test("a data comes back with the names that lowering had changed", () => {
  const adt =
    formatted(`data D { branch IO [tag = 0, field = 2] {} branch Type = bytes [tag = 1, field = 3];
    branch Eof [tag = 2]; branch HTTPError = int32 [tag = 3, field = 4]; }`);
  const lowered = emitProto(schemaOf(adt));
  expect(lowered).toMatch(/IO_1.*EOF_1.*type_1.*h_t_t_p_error/s);
  expect(convert(lowered).text).toBe(adt);
});

test("a data refuses what its warning says", () => {
  const proto = `${PROTO2} message D { enum DType { A = 0; B = 1; } optional DType type = 1; optional int32 a = 2; }`;
  const [before, after] = [load({ "x.proto": proto }).D, load(convert(proto).text).D];
  expect(after.decode(fromHex("08 00 10 05"))).toEqual({ type: "A", value: 5 });
  for (const bytes of ["", "08 00", "08 01 10 05"]) {
    expect(toHex(before.encode(before.decode(fromHex(bytes))))).toBe(bytes);
    expect(thrownBy(() => after.decode(fromHex(bytes))).name).toBe("DecodeError");
  }
});

test.each(["\n", "\r\n"])(
  "comments stay with what they document, with the line end %j",
  (lineEnd) => {
    const proto = `// Licence

// About the edition
${EDITION} // After it
package p;

/* Detached */

// Shape
message Shape { // Opening
  // The tags
  enum ShapeType {
    option features.enum_type = CLOSED;
    // Both
    DOT = 0;
    BOX /* Inside a tag */ = 1; // Box's tag
  }
  ShapeType type = 1 [features.field_presence = LEGACY_REQUIRED];
  // Both
  double dot = 2; // Dot's field
  // Box's body
  message Box {
    repeated int32 sides = 1 [/* Inside brackets */ deprecated = true]; // Sides
  }
  Box box = 3;
  int32 id = 4;
  // Below

  // Closing
}
// Last
`;
    const adt = `// Licence

// About the edition
// After it

package p;

/* Detached */

// Shape
data Shape { // Opening
  // The tags

  // Both
  branch Dot = double [tag = 0, field = 2]; // Dot's field
  /* Inside a tag */
  // Box's tag
  // Box's body
  branch Box [tag = 1, field = 3] {
    /* Inside brackets */
    repeated int32 sides = 1 [packed = true, deprecated = true]; // Sides
  }
  optional int32 id = 4;
  // Below

  // Closing
}
// Last
`;
    expect(convert(proto.replaceAll("\n", lineEnd)).text).toBe(adt.replaceAll("\n", lineEnd));
  },
);

test("an import of a lowered file leads to its .adt, and its types go by their own names", () => {
  const files = {
    "x.adt":
      'import "lib.adt"; message M { time.Op.Swap swap; } service S { rpc R(time.Op) returns (M); }',
    "lib.adt": "package time; data Op { branch Swap {} }",
  };
  const original = schemaOf(files);
  const { text } = convert(emitProto(original), { "lib.adt": files["lib.adt"] });
  expect(text).toMatch(/^import "lib\.adt";.*\.time\.Op\.Swap swap/s);
  expect(emitDescriptor(schemaOf({ ...files, "x.adt": text }))).toEqual(emitDescriptor(original));
});

test("an import is found from where the .adt will be", () => {
  const proto = `${PROTO2} import public "./near.proto";`;
  const others = { "near.proto": PROTO2 };
  expect(convert(proto, others).text).toBe('import public "./near.proto";\n');
  expect(convert(proto, others, "out/x.adt").text).toBe('import public "near.proto";\n');
  const hidden = { ...others, "out/near.proto": PROTO2 };
  expect(convert(proto, hidden, "out/x.adt").text).toBe('import public "../near.proto";\n');
});

test.each([
  [
    `${PROTO2} message M { optional group A = 1 {} oneof o { group B = 2 {} } }`,
    ["no-adt-form A", "no-adt-form B"],
    /^the group a has no form.*Move M to a \.proto.*a nested message/,
  ],
  [
    `${EDITION} option features.message_encoding = DELIMITED; message M { M m = 1; }`,
    ["no-adt-form m"],
    /LENGTH_PREFIXED/,
  ],
  [
    `${PROTO2} message M { option message_set_wire_format = true; extensions 4 to max; }`,
    ["no-adt-form message_set_wire_format"],
    /^the MessageSet M has no form/,
  ],
  [
    `${PROTO3} message M { int32 ab = 1; int32 Ab = 2; }`,
    ["property-conflict Ab"],
    /^in the \.adt, ab and Ab .*Rename one.*in a \.proto/,
  ],
  [`${PROTO3} message M { N n = 1; }`, ["unknown-type N"], /^unknown type N/],
])("refuses %s", (proto, errors, wording) => {
  const { text, found, diagnostics } = convert(proto);
  expect({ text, found }).toEqual({ text: undefined, found: errors });
  expect(`${diagnostics[0].message} ${diagnostics[0].help}`).toMatch(wording);
});
