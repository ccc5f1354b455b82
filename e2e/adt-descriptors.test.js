import { readFileSync } from "node:fs";
import { emitDescriptorSet, emitProto } from "@adtproto/compiler";
import { expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { compile, schemaOf } from "#testing/schemas.js";
import { describeDifference, PROTOC, PROTOC_INCLUDE } from "../tools/dist/protoc.js";
import { AWKWARD } from "./support/awkward.js";

const DESCRIPTOR = 'import "google/protobuf/descriptor.proto";';

const RULES = `syntax = "proto2"; package rules; ${DESCRIPTOR} import "google/protobuf/any.proto";
  enum Level { LOW = 0; HIGH = 1; }
  message Rule { optional string text = 1; repeated double limits = 2; optional Rule inner = 3; optional Level level = 4;
    map<string, int32> weights = 5; optional google.protobuf.Any any = 6; optional group Part = 7 { optional bytes raw = 1; } extensions 100 to 199; }
  extend Rule { optional int64 extra = 100; }
  extend google.protobuf.FileOptions { optional Rule file = 1000; }
  extend google.protobuf.MessageOptions { optional Rule type = 1000; repeated string labels = 1001; }
  extend google.protobuf.FieldOptions { optional Rule field = 1000; optional bool draft = 1001 [retention = RETENTION_SOURCE]; }
  extend google.protobuf.OneofOptions { optional bool needed = 1000; }
  extend google.protobuf.EnumOptions { optional Level level = 1000; }
  extend google.protobuf.EnumValueOptions { optional string label = 1000; }
  extend google.protobuf.ExtensionRangeOptions { optional string owner = 1000; }
  extend google.protobuf.ServiceOptions { optional string host = 1000; }
  extend google.protobuf.MethodOptions { optional Rule route = 1000; }`;

const withRules = (text) => ({ "x.adt": `import "rules.proto"; ${text}`, "rules.proto": RULES });

const SCHEMAS = {
  "custom options in every place": withRules(`package shop;
    option (rules.file).text = "a"; option go_package = "b"; option (rules.file).inner.level = HIGH;
    enum Size { option (rules.level) = HIGH; SMALL [(rules.label) = "S"]; LARGE; }
    message Item { option (rules.labels) = "a"; option (rules.labels) = "b"; string name [(rules.field).text = "c", (rules.draft) = true];
      oneof price { option (rules.needed) = true; int cents [(rules.field) = {}]; } extensions 50 to 59, 70 [(rules.owner) = "d"]; }
    service Shop { option (rules.host) = "e"; rpc Get(Item) returns (Item) { option (rules.route) = { text: "/item" }; } }`),
  "custom options on a data and its branches": withRules(`
    data Shape { option (rules.type).text = "a"; int id [(rules.field).level = LOW];
      branch Dot = double [(rules.field).limits = 1.5, field = 9];
      branch Box { option (rules.labels) = "b"; int side [(rules.field).text = "c"]; } branch None; }`),
  "the text format in an option": withRules(`option (rules.file) = {
      text: "a\\n\\"é" 'b' limits: [1, -inf, 2e-3] inner < level: HIGH > weights { key: "k" value: -1 }
      Part { raw: "\\377" } [rules.extra]: -5 any { [type.googleapis.com/rules.Rule] { text: "}" } } };`),
  "an option whose package a nested type hides": withRules(
    `message M { message rules {} int a [(.rules.field).text = "a"]; }`,
  ),
  "options defined beside their use, with names that are lowered": {
    "x.adt": `package own; ${DESCRIPTOR}
      enum Color { NONE; RED; } enum Size { NONE; EOF; }
      data Limit { branch Exactly = int; branch IO { Size size; } branch Eof; }
      extend google.protobuf.FieldOptions { optional Size size = 1000; optional Limit limit = 1001; }
      message M { int a [(size) = NONE]; int b [(size) = EOF]; int c [(limit) = { type: EXACTLY exactly: 3 }]; }`,
  },
  "extensions of an .adt and of a .proto": withRules(`package more; alias Id = string;
    data Note { branch Text = string; branch Blank; }
    message Base { int a; extensions 10 to max; }
    extend Base { optional Id id = 10 [default = "x"]; repeated int counts = 11 [packed = true]; }
    message Holder { extend rules.Rule { optional Note note = 101; optional Holder holder = 102; } }`),
  "services over data, aliases and imported messages": withRules(`package api;
    import "google/protobuf/empty.proto"; alias Query = rules.Rule;
    data Event { branch Opened { string by; } branch Closed; }
    service Feed { rpc Watch(Query) returns (stream Event); rpc Event(stream Event.Opened) returns (google.protobuf.Empty) {}
      rpc Close(Event) returns (Event) { option idempotency_level = IDEMPOTENT; } }`),
  "types of each syntax and edition": {
    "x.adt": `import "two.proto"; import public "three.proto"; import "sub/edition.proto"; import "google/protobuf/timestamp.proto";
      data Any { branch Old = two.Old.Part; branch New = repeated three.New; branch Kinds = map<string, three.Kind>;
        branch Latest { four.Latest latest; optional two.Mode mode [default = ON]; } google.protobuf.Timestamp at; }`,
    "two.proto":
      'syntax = "proto2"; package two; enum Mode { OFF = 1; ON = 2; } message Old { optional group Part = 1 {} }',
    "three.proto":
      'syntax = "proto3"; package three; enum Kind { NONE = 0; } message New { optional int32 a = 1; }',
    "sub/edition.proto": 'edition = "2024"; package four; message Latest { Latest next = 1; }',
  },
  "names that a .proto import has taken": {
    "x.adt":
      'package same; import "taken.proto"; enum Size { NONE; } message M { Size size [default = NONE]; Kind kind [default = NONE]; }',
    "taken.proto": 'syntax = "proto3"; package same; enum Kind { NONE = 0; }',
  },
  ...Object.fromEntries(
    Object.keys(AWKWARD).map((name) => [
      `the awkward ${name}`,
      { [name]: AWKWARD[name], ...AWKWARD },
    ]),
  ),
};

test.each(Object.entries(SCHEMAS))(
  "our descriptors are protoc's of the emitted .proto, for %s",
  async (_, files) => {
    const folder = createFolder(files, { runtime: false });
    const names = Object.keys(files).filter((name) => name.endsWith(".adt"));
    for (const name of names)
      folder.write({ [`${name}.proto`]: emitProto(schemaOf({ [name]: files[name], ...files })) });
    await succeed(
      PROTOC,
      ["-I.", "-I", PROTOC_INCLUDE, "--include_imports", "-o", "set.binpb", `${names[0]}.proto`],
      { cwd: folder.root },
    );
    const theirs = readFileSync(folder.path("set.binpb"));
    expect(
      describeDifference("FileDescriptorSet", emitDescriptorSet(schemaOf(files)), theirs),
    ).toBeUndefined();
  },
);

test("an extension number that an import has taken is refused, since protoc would warn", () => {
  const { diagnostics } = compile(withRules("extend rules.Rule { optional bool again = 100; }"));
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "field number 100 is already used by extra",
  ]);
});

test("paths that leave out an option's required field are refused, since protoc would abort", () => {
  const { diagnostics } = compile(`${DESCRIPTOR} message Pair { int left; int right; }
    extend google.protobuf.FileOptions { optional Pair pair = 1000; } option (pair).left = 1;`);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "pair lacks the required field right",
  ]);
});
