import { expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";
import { load } from "#testing/schemas.js";

const SHOWN = `data Op { branch Eof; branch Type = string; branch Swap { int at; } branch Plain = int; }
  enum First { NONE; } enum Second { NONE; }
  message M { optional int foo; optional int has_foo; optional Second second; extensions 9; }
  extend M { optional int errno = 9; }`;

const CLOCK = "package time; message Now {} service Clock { rpc Get(Now) returns (Now); }";

/** Each as the text that it marks, and its first line. */
async function notesOn(editor, name, text, count) {
  await editor.open(name, text);
  const notes = () => editor.diagnostics(name)?.filter(({ code }) => code === "visible-rename");
  await expect.poll(notes).toHaveLength(count);
  return notes().map(({ range: { start, end }, severity, message }) => {
    expect(severity).toBe(3);
    const marked = text.split("\n")[start.line].slice(start.character, end.character);
    return [marked, message.split("\n")[0]];
  });
}

test("a rename that shows in JSON or a gRPC path has a note, and only in the editor", async () => {
  const folder = createFolder({ "x.adt": SHOWN }, { runtime: false });
  const { stdout, stderr } = await succeed("node", [CLI, "check"], { cwd: folder.root });
  expect(stdout + stderr).not.toMatch(/warning|_1/);

  const editor = await startEditor(folder);
  expect(await notesOn(editor, "x.adt", SHOWN, 6)).toEqual([
    ["Eof", 'Eof is "EOF_1" in JSON'],
    ["Type", 'the payload of Type has the key "type1" in JSON'],
    ["Swap", 'Swap is Op.Swap_1 in the "@type" of an Any'],
    ["NONE", 'NONE is "NONE_1" in JSON'],
    ["has_foo", 'has_foo has the key "hasFoo1" in JSON'],
    ["errno", 'errno has the key "[errno_1]" in JSON'],
  ]);
  expect(await notesOn(editor, "clock.adt", CLOCK, 1)).toEqual([
    ["Clock", "the gRPC paths of time.Clock start with /time_1.Clock/"],
  ]);
  const hidden = `enum Swap { A; } data D { branch Eof; }
    message M { int foo; int has_foo [json_name = "hasFoo"]; oneof errno { int a; } }`;
  expect(await notesOn(editor, "hidden.adt", hidden, 1)).toEqual([
    ["Eof", 'Eof is "EOF_1" in JSON'],
  ]);
});

test("the notes name what generated code sends", () => {
  const { OpJson, Op_Swap, MJson, errno } = load(SHOWN);
  const value = { hasFoo: 1, second: "NONE", $unknown: errno.encode({ value: 2 }) };
  expect([
    OpJson.encode({ type: "Eof" }),
    OpJson.encode({ type: "Type", value: "a" }),
    Op_Swap.typeName,
    MJson.encode(value, { types: [errno] }),
    load(CLOCK).Clock.get.path,
  ]).toEqual([
    { type: "EOF_1" },
    { type: "TYPE", type1: "a" },
    "Op.Swap_1",
    { hasFoo1: 1, second: "NONE_1", "[errno_1]": 2 },
    "/time_1.Clock/Get",
  ]);
});
