import { expect, test } from "vitest";
import { startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";

const USER = 'import "./b.adt";\nmessage A { B b; }\n';

async function start(files) {
  const folder = createFolder(files, { runtime: false });
  const editor = await startEditor(folder);
  const expectCodes = (name, codes) => expect.poll(() => editor.codes(name)).toEqual(codes);
  return { folder, editor, expectCodes };
}

test("they follow typing, count UTF-16 units, and go when the file is closed", async () => {
  const { editor, expectCodes } = await start({ "a é.adt": "message A {}" });
  await editor.open("a é.adt", "// ü\r\nmessage A { /* 😀é */ strng name; }");
  await expectCodes("a é.adt", ["unknown-type"]);
  expect(editor.diagnostics("a é.adt")[0]).toMatchObject({
    range: { start: { line: 1, character: 22 }, end: { line: 1, character: 27 } },
    severity: 1,
    message: expect.stringContaining("did you mean string?"),
  });
  await editor.replace("a é.adt", "strng name;", "check { }");
  await expectCodes("a é.adt", ["bare-check"]);
  expect(editor.diagnostics("a é.adt")[0].severity).toBe(2);
  await editor.close("a é.adt");
  await expectCodes("a é.adt", []);
  expect(await editor.ask("documentSymbol", "a é.adt")).toBe(null);
  expect(await editor.quit()).toBe(0);
});

test("an importer sees unsaved text, and the disk again once that is closed", async () => {
  const { editor, expectCodes } = await start({ "a.adt": USER, "b.adt": "message B {}" });
  await editor.open("a.adt");
  await expectCodes("a.adt", []);
  await editor.open("b.adt", "message Renamed {}");
  await expectCodes("a.adt", ["unknown-type"]);
  await editor.close("b.adt");
  await expectCodes("a.adt", []);
});

test("an import may be a file that has never been saved, or one open through a link", async () => {
  const { folder, editor, expectCodes } = await start({ "real/a.adt": USER });
  folder.link("link", folder.path("real"));
  await editor.open("real/a.adt");
  await expectCodes("real/a.adt", ["import-not-found"]);
  await editor.open("link/b.adt", "message B {}");
  await expectCodes("real/a.adt", []);
  expect((await editor.askAt("definition", "real/a.adt", "|B b")).uri).toBe(
    editor.uri("link/b.adt"),
  );
});

test("they follow an import on disk as it is made, broken and deleted", async () => {
  const { folder, editor, expectCodes } = await start({ "a.adt": USER, "c.adt": USER });
  await editor.open("a.adt");
  await editor.open("c.adt");
  await expectCodes("a.adt", ["import-not-found"]);
  folder.write({ "b.adt": "message B {}" });
  await expectCodes("a.adt", []);

  folder.saveByRename("b.adt", "message B {\n  Nothing n;\n}");
  await expectCodes("b.adt", ["unknown-type"]);
  await expectCodes("a.adt", ["unknown-type"]);
  const [{ range, relatedInformation }] = editor.diagnostics("a.adt");
  expect(editor.textIn("a.adt", range)).toBe('"./b.adt"');
  expect(relatedInformation[0].location).toMatchObject({
    uri: editor.uri("b.adt"),
    range: { start: { line: 1, character: 2 } },
  });
  // A file whose import is broken has no names from the compiler.
  expect((await editor.askAt("hover", "a.adt", "|A {")).contents.value).toContain(
    "interface A {\n  b: B;\n}",
  );

  folder.remove("b.adt");
  await expectCodes("b.adt", []);
  await expectCodes("a.adt", ["import-not-found"]);
});

test("they follow adtproto.json as it is made, broken and mended", async () => {
  const { folder, editor, expectCodes } = await start({
    "src/a.adt": 'import "b.adt"; message A { B b; int64 big; }',
    "lib/b.adt": "message B {}",
  });
  await editor.open("src/a.adt");
  await expectCodes("src/a.adt", ["import-not-found"]);
  folder.write({ "adtproto.json": '{ "include": ["lib"], "int64": "string" }' });
  await expectCodes("src/a.adt", []);
  expect((await editor.askAt("hover", "src/a.adt", "|big")).contents.value).toContain(
    "big: string;",
  );

  folder.write({ "adtproto.json": '{ "includ": ["lib"] }' });
  await expectCodes("adtproto.json", ["invalid-config"]);
  await expectCodes("src/a.adt", ["import-not-found"]);
  folder.write({ "adtproto.json": Buffer.from("{} // é", "latin1") });
  await expectCodes("adtproto.json", ["legacy-encoding"]);
  folder.write({ "adtproto.json": '{ "include": ["lib"] }' });
  await expectCodes("adtproto.json", []);
  await expectCodes("src/a.adt", []);
});

test("without adtproto.json, the root is the innermost workspace folder", async () => {
  const { editor, expectCodes } = await start({
    "app/src/a.adt": 'import "lib/b.adt"; message A { B b; }',
    "app/lib/b.adt": "message B {}",
  });
  await editor.open("app/src/a.adt");
  await expectCodes("app/src/a.adt", ["import-not-found"]);
  await editor.connection.sendNotification("workspace/didChangeWorkspaceFolders", {
    event: { added: [{ uri: editor.uri("app"), name: "app" }], removed: [] },
  });
  await expectCodes("app/src/a.adt", []);
});

test("a document that is no file imports from the workspace, and hides nothing", async () => {
  const { folder, editor, expectCodes } = await start({ "a.adt": USER, "b.adt": "message B {}" });
  const untitled = "untitled:Untitled-1";
  await editor.open(untitled, `${USER}message C { A a; Nothing n; }`);
  await expectCodes(untitled, ["unknown-type"]);
  expect((await editor.askAt("definition", untitled, "|A a")).uri).toBe(untitled);
  expect((await editor.askAt("definition", untitled, "|B b")).uri).toBe(editor.uri("b.adt"));

  await editor.open(`git:${folder.path("b.adt")}`, "message Older {}");
  await editor.open("a.adt");
  await expectCodes("a.adt", []);
  await editor.open(
    "untitled:Untitled-2",
    'syntax = "proto3"; message A { int32 a = 1; }',
    "proto",
  );
  await expectCodes("untitled:Untitled-2", []);
  expect(editor.log).toEqual([]);
});

test("a .proto is held to protoc's rules", async () => {
  const { editor, expectCodes } = await start({});
  await editor.open("a.proto", 'syntax = "proto3"; message A { int32 a; }');
  await expectCodes("a.proto", ["unexpected-token"]);
});

test("an older version in a diff imports from beside its file", async () => {
  const { folder, editor, expectCodes } = await start({
    "d/a.adt": USER,
    "d/b.adt": "message B {}",
  });
  const uri = `git:${folder.path("d/a.adt")}?HEAD`;
  await editor.open(uri, `${USER}message C { check {} }`);
  await expectCodes(uri, ["bare-check"]);
});
