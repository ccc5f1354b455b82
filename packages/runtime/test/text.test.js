import { DecodeError, EncodeError } from "@adtproto/runtime";
import {
  describe as describeType,
  fromText,
  packAny,
  toJson,
  toText,
} from "@adtproto/runtime/reflect";
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { describe, expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { fromHex, generate, load, thrownBy } from "#testing/schemas.js";

const FILES = {
  "p.proto": `syntax = "proto2"; package p; import "google/protobuf/any.proto";
    enum Color { GREY = 0; RED = 1; }
    message Send { required int32 value = 1; }
    message Node {
      optional google.protobuf.Any any = 1; repeated Node list = 2; map<string, Node> named = 3;
      optional group Box = 4 { optional Node node = 1; }
      optional Send send = 5; optional Node next = 6; optional uint32 n = 7; optional string s = 8;
      oneof side { int32 left = 9; int32 right = 10; }
      repeated Color colors = 11; map<int32, Color> paint = 12;
      reserved "gone"; extensions 100 to 199;
    }
    extend Node { optional Node more = 100; optional Send sent = 101; repeated int32 marks = 102; }
    service Post { rpc Deliver(Send) returns (Node); }`,
};
const { Node, NodeSchema, SendSchema, PostSchema } = generate(FILES).load();
const holding = (typeUrl, hex) => Node.create({ any: { typeUrl, value: fromHex(hex) } });

describe("an Any", () => {
  const EXPANDED = ["type.googleapis.com/p.Send", "a.b/c%20d/p.Send", "p.Send"];
  const RAW = ["/p.Send", "https://a.b/p.Send", "a b/p.Send", "a#b/p.Send", "%/p.Send", "x/", ""];

  test.each([...EXPANDED, ...RAW])("keeps the type URL %j", (typeUrl) => {
    const node = holding(typeUrl, "08 05");
    const text = toText(NodeSchema, node);
    expect(text.includes(`[${typeUrl}]: {\n    value: 5\n`)).toBe(EXPANDED.includes(typeUrl));
    expect(fromText(NodeSchema, text)).toEqual(node);
  });

  test("with a URL that fits no brackets is read by protoc", async () => {
    const list = RAW.map((typeUrl) => holding(typeUrl, "08 05"));
    const node = Node.create({ list });
    const options = { cwd: createFolder(FILES).root, input: toText(NodeSchema, node) };
    expect((await protoc(["--encode=p.Node", "p.proto"], options)).bytes).toEqual(
      Node.encode(node),
    );
  });

  test("is read as protobuf-es prints it for a URL with no host", () => {
    expect(fromText(NodeSchema, "any { [/p.Send] { value: 5 } }")).toEqual(
      holding("/p.Send", "08 05"),
    );
  });

  test("gets the bytes that the codec would write", () => {
    const fields = "[p.marks]: 2 s: 'a' [p.more] {} Box {} n: 1";
    const { any } = fromText(NodeSchema, `any { [type.googleapis.com/p.Node] { ${fields} } }`);
    expect(any).toEqual(packAny(NodeSchema, fromText(NodeSchema, fields)));
  });

  test.each([
    ["the last value", "38 01 38 02", "n: 2"],
    ["the last member of a oneof", "48 01 50 02", "right: 2"],
    ["merged messages", "32 02 38 01 32 02 48 02", "next: { n: 1 left: 2 }"],
    ["the last entry for a key", "1a 04 12 02 38 01 1a 00", 'named: { key: "" value: {} }'],
    ["a list that should not be packed", "5a 02 01 07", "colors: RED 11: 7"],
    ["an entry that the enum lacks", "62 02 10 07", "12: { 2: 7 }"],
    ["a wrong wire type", "3d 01 00 00 00", "7: 0x00000001"],
  ])("from another writer shows %s", (_, hex, fields) => {
    const text = toText(NodeSchema, holding("x/p.Node", hex), { printUnknownFields: true });
    expect(text.replace(/\s+/g, " ")).toBe(`any: { [x/p.Node]: { ${fields} } } `);
  });

  test("with broken bytes has no text", () => {
    const thrown = thrownBy(() => toText(NodeSchema, holding("x/p.Send", "08")));
    expect(thrown).toBeInstanceOf(EncodeError);
    expect(thrown.code).toBe("truncated");
  });
});

test.each([
  ["n: 1\n  nxt {}", "unknown-key", 'line 2, column 3: unknown field "nxt" in p.Node; did you'],
  ["[p.less]: 1", "unknown-key", "line 1, column 1: unknown extension"],
  ["7: 1", "malformed", 'line 1, column 1: expected a field name, got "7"'],
  ["n: 1 n: 1", "malformed", "line 1, column 6: n is set twice"],
  ["n: 08", "malformed", 'line 1, column 4: invalid number "08"'],
  ["next { >", "malformed", "line 1, column 8"],
  [String.raw`s: "ab\q"`, "malformed", "line 1, column 7: invalid escape"],
  ["n:", "truncated", "line 1, column 3: unexpected end of input, expected an integer"],
  ["n: -0", "invalid-value", 'line 1, column 4: "-0" is out of range'],
  ["n: 4294967296", "invalid-value", "out of range for 32 bits, unsigned"],
  ["colors: [RED, 2]", "invalid-value", "line 1, column 15: the enum p.Color has no value 2"],
  ["left: 1 right: 2", "invalid-value", "column 9: left and right are both in the oneof side"],
  ["any { [x/p.Lost] {} }", "invalid-value", 'column 7: the type of "x/p.Lost" is unknown'],
  ["send {}", "missing-field", "Node.send.value: required field is missing"],
  ["[p.sent] {}", "missing-field", "line 1, column 10: p.Send.value: required field is missing"],
  ["any { [x/p.Node] { send {} } }", "missing-field", "line 1, column 25: p.Send.value"],
])("%j is refused as %s", (text, code, words) => {
  const thrown = thrownBy(() => fromText(NodeSchema, text));
  expect(thrown).toBeInstanceOf(DecodeError);
  expect([thrown.code, thrown.message]).toEqual([code, expect.stringContaining(words)]);
});

test("a branch without its payload is not said to lack a field named value", () => {
  const { ExprSchema } = load("data Expr { branch Not = Expr; branch Nil; }");
  expect(thrownBy(() => fromText(ExprSchema, "type: NOT not { type: NOT }"))).toMatchObject({
    code: "missing-field",
    message: "Expr.value: the payload of its branch is missing",
  });
});

describe("nesting", () => {
  test.each([
    ["lists", "list [{", "}]", 1],
    ["maps", "named { value {", "}}", 1],
    ["groups", "Box { node {", "}}", 2],
    ["extensions", "[p.more] {", "}", 1],
    ["Anys", "any { [x/p.Node] {", "}}", 2],
  ])("of %s goes to 1,000 levels", (_, opener, closer, levels) => {
    const count = Math.floor(999 / levels);
    const nest = (times) => opener.repeat(times) + closer.repeat(times);
    const node = fromText(NodeSchema, nest(count));
    expect(Node.encode(fromText(NodeSchema, toText(NodeSchema, node)))).toEqual(Node.encode(node));
    expect(() => fromText(NodeSchema, nest(count + 1))).toThrow(/column \d+: .*maxDepth \(1000\)/);
    expect(thrownBy(() => toText(NodeSchema, node, { maxDepth: 900 })).code).toBe("too-deep");
  });

  test.each([
    ["gone {", undefined],
    ["next {", { maxDepth: Infinity }],
  ])("without end of %j is refused", (opener, options) => {
    const thrown = thrownBy(() => fromText(NodeSchema, opener.repeat(200_000), options));
    expect(thrown.code).toBe("too-deep");
  });

  test("counts a map's entry towards recursionLimit", () => {
    const read = (recursionLimit) => fromText(NodeSchema, "named { value {} }", { recursionLimit });
    expect(read(3).named.size).toBe(1);
    expect(() => read(2)).toThrow("recursionLimit (2)");
  });
});

test("long tokens and long runs of short ones overflow no stack, and errors about them are short", () => {
  const many = (text) => text.repeat(100_000);
  expect(fromText(NodeSchema, `${many("# \n")} n: 0x${many("0")}7`).n).toBe(7);
  expect(fromText(NodeSchema, `s: ${many("'\\n'")}`).s).toBe(many("\n"));
  expect(fromText(NodeSchema, many("[p.marks]: 1 ")).$unknown).toHaveLength(300_000);
  for (const text of [`n: ${many("9")}`, `n: ${many("9")}z`, many("a"), `[${many("a. ")}]`])
    expect(thrownBy(() => fromText(NodeSchema, text)).message.length).toBeLessThan(300);
});

test("a schema needs no table, which a module of format version 1 lacks", () => {
  const { typeName, file, encode, decode } = NodeSchema;
  const text = 'named: {\n  key: "a"\n  value: {}\n}\nBox: {}\n[p.marks]: 1\n';
  const schema = { typeName, file, encode, decode };
  expect(toText(schema, fromText(schema, text))).toBe(text);
});

test("a string is strict UTF-8 in an .adt, and not in proto2", () => {
  const { NoteSchema } = load("message Note { string s; }");
  const options = { types: [NoteSchema] };
  const node = holding("x/Note", "0a 01 ff");
  expect(() => toText(NodeSchema, node, options)).toThrow("UTF-8");
  expect(() => toJson(NodeSchema, node, options)).toThrow("UTF-8");
  expect(() => fromBinary(describeType(NoteSchema), node.any.value)).toThrow(/utf-8/i);
  expect(fromText(NodeSchema, String.raw`s: "\xff"`).s).toBe("\ufffd");
});

describe("a descriptor", () => {
  test("is the one that the others point at", () => {
    const [node, send] = [describeType(NodeSchema), describeType(SendSchema)];
    const { file, field, oneofs } = node;
    expect(file.messages[1]).toBe(node);
    expect(file.proto.dependency).toEqual(["google/protobuf/any.proto"]);
    expect(file.dependencies[0]).toBe(field.any.message.file);
    expect(field.next.message).toBe(node);
    expect(field.next.parent).toBe(node);
    expect(field.left.oneof).toBe(oneofs[0]);
    expect(oneofs[0].fields[0]).toBe(field.left);
    expect(field.colors.enum.value[1].parent).toBe(file.enums[0]);
    expect(file.extensions[0].extendee).toBe(node);
    expect(describeType(PostSchema).method.deliver.input).toBe(send);
  });

  test("lets protobuf-es keep foo_bar and fooBar apart", () => {
    const { TwinSchema } = load({
      "twin.proto":
        'syntax = "proto2"; message Twin { optional int32 foo_bar = 1; optional int32 fooBar = 2; }',
    });
    const twin = describeType(TwinSchema);
    const bytes = fromHex("08 01 10 02");
    expect(toBinary(twin, fromBinary(twin, bytes))).toEqual(bytes);
    expect([twin.field.fooBar.number, twin.field.fooBar$.number]).toEqual([1, 2]);
  });
});
