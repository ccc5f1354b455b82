import { Compiler, emitDescriptor, format, memoryHost, Source } from "@adtproto/compiler";
import { expect, test } from "vitest";
import { startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";
import { SAMPLE } from "./sample.js";

const folder = createFolder(SAMPLE, { runtime: false });

async function start(name, text) {
  const editor = await startEditor(folder);
  await editor.open(name, text);
  return {
    editor,
    hints: (range = editor.whole(name)) => editor.ask("inlayHint", name, { range }),
    actions: (only, range = editor.whole(name)) =>
      editor.ask("codeAction", name, { range, context: { diagnostics: [], only } }),
    perform: ({ edit }) => editor.apply(name, edit.changes[editor.uri(name)]),
    formatting: (file = name) =>
      editor.ask("formatting", file, { options: { tabSize: 8, insertSpaces: false } }),
  };
}

test("hints show the automatic numbers, and each can pin its own", async () => {
  const text = "data D {\n  /* é😀 */ branch A = int;\n  branch B;\n  bool b = 7; bool c;\n}";
  const { editor, hints } = await start("a.adt", text);
  const all = await hints();
  expect(all.map(({ label, position }) => [label, position])).toEqual([
    ["[tag = 0, field = 2]", editor.position("a.adt", "= int|")],
    ["[tag = 1]", editor.position("a.adt", "branch B|")],
    ["= 8", editor.position("a.adt", "bool c|")],
  ]);
  const third = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
  expect(await hints(third)).toEqual([all[1]]);

  await editor.apply("a.adt", all[0].textEdits);
  expect(editor.text("a.adt")).toContain("branch A = int [tag = 0, field = 2];");
  expect(await hints()).toEqual(all.slice(1));
});

test("a file with an error has hints, but nothing pins them", async () => {
  const { hints, actions } = await start("a.adt", "message M { int a; int = ; int c; }");
  expect((await hints()).map(({ label, textEdits }) => [label, textEdits])).toEqual([
    ["= 1", undefined],
    ["= 2", undefined],
  ]);
  expect(await actions(["source"])).toEqual([]);
});

test("pinning all numbers leaves no hint, and the same descriptor", async () => {
  const { editor, hints, actions, perform } = await start("order.adt");
  const descriptor = () => {
    const files = { ...SAMPLE, "order.adt": editor.text("order.adt") };
    return emitDescriptor(new Compiler(memoryHost(files)).compile("order.adt").schema);
  };
  const before = descriptor();
  expect(await actions(["quickfix"])).toEqual([]);
  const [pin] = await actions(["source"]);
  await perform(pin);
  expect(editor.text("order.adt")).toContain("😀 */ Money total = 4;");
  expect([await hints(), await actions()]).toEqual([[], []]);
  expect(descriptor()).toEqual(before);
});

test("quick fixes mend what is at the cursor", async () => {
  const text = 'import "./mony.adt";\nmesage M { /* 😀 */ strng s; shop.Money m; check { } }';
  const { editor, actions, perform } = await start("a.adt", text);
  const cursor = editor.position("a.adt", "str|ng");
  const [fix, ...others] = await actions(undefined, { start: cursor, end: cursor });
  expect([fix.title, fix.diagnostics[0].code, others]).toEqual([
    "Change to string",
    "unknown-type",
    [],
  ]);
  for (const action of (await actions(["quickfix"])).reverse()) await perform(action);
  expect(editor.text("a.adt")).toBe(
    'import "./money.adt";\nmessage M { /* 😀 */ string s; shop.Money m; check cpp { } }',
  );
  await expect.poll(() => editor.codes("a.adt")).toEqual([]);
});

test("formatting is fmt's, and leaves alone a broken file and a .proto", async () => {
  const text = "\ufeffmessage   M{\r\nint a;// é😀\r\n}";
  const { editor, formatting } = await start("a.adt", text);
  await editor.apply("a.adt", await formatting());
  expect(editor.text("a.adt")).toBe(`\ufeff${format(new Source("a", "a.adt", text))}`);
  expect(editor.text("a.adt")).toContain("message M {\r\n  int a;");
  expect(await formatting()).toEqual([]);

  await editor.replace("a.adt", "int a;", "int    = ;");
  await editor.open("plain.proto");
  expect([await formatting(), await formatting("plain.proto")]).toEqual([[], []]);
});
