import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, run, userEnvironment } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { fromHex, toHex } from "#testing/schemas.js";

const FILES = {
  "term.adt": `package demo; import "value.proto";
    data Term { branch Literal = store.Value; branch Pair { Term left; Term right; } branch Nil; }`,
  "lib/value.proto": `syntax = "proto2"; package store; import "google/protobuf/any.proto";
    message Value { optional int64 big = 1; optional string text = 2; optional google.protobuf.Any any = 3; extensions 9; }`,
  "more.proto":
    'syntax = "proto2"; import "value.proto"; extend store.Value { optional bool flag = 9; }',
  "other.adt": "package other; message Value {}",
  "all.adt":
    'import public "./term.adt"; import public "./more.proto"; import public "./other.adt";',
  "broken.adt": "message A { Nope n; }",
  // The command's own conversions keep every digit, whatever the project's code gets.
  "adtproto.json": '{ "int64": "number" }',
};
const folder = createFolder(FILES, { runtime: false });
const adtproto = (input, line) =>
  run("node", [CLI, ...line.split(" "), "-I", "lib"], { cwd: folder.root, input });

const BYTES = "08 00 12 0d 08 81 80 80 80 80 80 80 10 12 02 c3 a9";
const JSON_TEXT =
  '{\n  "type": "LITERAL",\n  "literal": {\n    "big": "9007199254740993",\n    "text": "é"\n  }\n}\n';
const TEXT = 'type: LITERAL\nliteral: {\n  big: 9007199254740993\n  text: "é"\n}\n';

async function encode(input, line) {
  const { status, stderr, bytes } = await adtproto(input, `encode ${line}`);
  expect([status, stderr]).toEqual([0, ""]);
  return toHex(bytes);
}

test.each([
  ["", JSON_TEXT],
  [" --format text", TEXT],
])(
  "encode and decode%s are inverses, with no runtime installed and nothing written",
  async (flag, form) => {
    expect(await encode(form, `term.adt Term${flag}`)).toBe(BYTES);
    expect(await adtproto(fromHex(BYTES), `decode term.adt demo.Term${flag}`)).toMatchObject({
      status: 0,
      stdout: form,
      stderr: "",
    });
    expect(folder.list()).toEqual(Object.keys(FILES).sort());
  },
);

test.each([
  ["UTF-8", Buffer.from(`\ufeff${JSON_TEXT}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le").swap16()],
])("encode reads %s with a byte-order mark", async (_, input) => {
  expect(await encode(input, "term.adt Term")).toBe(BYTES);
});

test.each([
  ["lib/value.proto Value", '{"big": 1}', "08 01"],
  ["term.adt Value", '{"big": 1}', "08 01"],
  [
    "term.adt .demo.Term.Pair",
    '{"left": {"type": 2}, "right": {"type": 2}}',
    "0a 02 08 02 12 02 08 02",
  ],
  [
    "term.adt google.protobuf.Any",
    '{"@type": "x/store.Value"}',
    toHex(Buffer.from("\n\rx/store.Value")),
  ],
  ["more.proto store.Value", '{"[flag]": true}', "48 01"],
  ["all.adt Term", '{"type": 0, "literal": {"[flag]": true}}', "08 00 12 02 48 01"],
])("encode %s finds the type, and the others that the file can see", async (line, input, hex) => {
  expect(await encode(input, line)).toBe(hex);
});

test("decode shows unknown fields in text, and takes no bytes for an empty message", async () => {
  expect((await adtproto(fromHex("78 05"), "decode term.adt Value --format text")).stdout).toBe(
    "15: 5\n",
  );
  expect((await adtproto("", "decode term.adt Value")).stdout).toBe("{}\n");
});

test.each([
  [
    1,
    "encode term.adt Term",
    '{"type": "LITERAL"}',
    "<stdin>: error[invalid-input]: Term: the payload of its branch is missing",
  ],
  [1, "encode term.adt Term", '{"literal": {"big": true}}', "Term.literal.big: "],
  [1, "encode term.adt Term", "", "line 1, column 1: expected a value"],
  [
    1,
    "encode term.adt Term",
    Buffer.from('\n"\xe9"', "latin1"),
    "<stdin>:2:2: error[legacy-encoding]",
  ],
  [1, "encode term.adt Term --format text", "\ntyp: NIL", "line 2, column 1"],
  [1, "decode term.adt Term", fromHex("08 01 1a 00"), "Term.left: required field is missing"],
  [1, "decode term.adt Value", fromHex("1a 03 0a 01 78"), '"x" is not in the type registry'],
  [1, "decode broken.adt A", "", "broken.adt:1:13: error[unknown-type]"],
  [2, "decode term.adt Trem", "", "did you mean Term?"],
  [2, "decode term.adt Pair", "", "did you mean Term.Pair?"],
  [2, "decode all.adt Value", "", "Value could be other.Value or store.Value"],
  [2, "decode gone.adt Term", "", "gone.adt: error[no-schemas]: no such file"],
  [2, "decode adtproto.json Term", "", "not an .adt or .proto file"],
  [2, "decode term.adt", "", "missing required argument 'type'"],
  [2, "encode term.adt Term --format xml", "", "json, text"],
])("exits with %i from %s, case %#", async (status, line, input, message) => {
  const result = await adtproto(input, line);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

describe("in a pipe", () => {
  function start(type) {
    const args = [CLI, "decode", "lib/value.proto", type];
    const child = spawn("node", args, { cwd: folder.root, env: userEnvironment() });
    onTestFinished(() => child.kill("SIGKILL"));
    return child;
  }

  test("ends quietly when nobody reads its output", async () => {
    const child = start("Value");
    child.stdout.destroy();
    child.stdin.end();
    expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });

  test("reports a wrong type without waiting for input", async () => {
    expect(await once(start("Nope"), "exit")).toEqual([2, null]);
  });
});

test.each(["json", "text"])("%s with millions of escapes overflows no stack", async (format) => {
  const { root } = createFolder({ "x.adt": "message M { string s; }" });
  const field = `: "é${"\\n".repeat(4e6)}"`;
  const input = format === "json" ? `{"s"${field}}` : `s${field}`;
  const args = [CLI, "encode", "x.adt", "M", "--format", format];
  const { bytes, stderr } = await run("node", args, { cwd: root, input });
  expect([bytes.length, stderr]).toEqual([4e6 + 7, ""]);
});
