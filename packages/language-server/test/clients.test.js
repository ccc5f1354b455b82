// Clients differ in how they spell a URI, and in how much of the protocol they know.

import { describe, expect, test } from "vitest";
import { CLI } from "#testing/commands.js";
import { CAPABILITIES, startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";
import { SAMPLE } from "./sample.js";

async function start(files, introduce = () => ({})) {
  const folder = createFolder(files, { runtime: false });
  return startEditor(folder, CLI, introduce(folder));
}

test("a file keeps its errors as it is opened and closed under another spelling", async () => {
  const broken = "message B { Nope n; }";
  const folders = ["(shop)", "c:", "a+b@c"];
  const editor = await start({
    "a.adt": folders.map((name, at) => `import "./${name}/b${at}.adt";`).join("\n"),
    ...Object.fromEntries(
      folders.map((name, at) => [`${name}/b${at}.adt`, `package p${at}; ${broken}`]),
    ),
  });
  await editor.open("a.adt");
  for (const [at, spelling] of ["%28shop%29", "c%3A", "a%2Bb%40c"].entries()) {
    const uri = `${editor.uri("")}/${spelling}/b${at}.adt`;
    const expectError = async () => {
      await expect.poll(() => editor.codes(uri)).toEqual(["unknown-type"]);
      // The answer comes after all that the server published along with the error.
      await editor.ask("documentSymbol", "a.adt");
      expect(editor.codes(uri)).toEqual(["unknown-type"]);
    };
    await expectError();
    await editor.open(uri, `package p${at}; ${broken}`);
    await expectError();
    await editor.close(uri);
    await expectError();
  }
});

describe("a client that declares no capability", () => {
  const FILES = {
    ...SAMPLE,
    "a.adt": 'import "./bad.adt"; message A { strng s; }',
    "bad.adt": "message B { Nope n; }",
    "src/unused.adt": 'import "money.adt";',
  };

  test("gets only what the protocol's first version has", async () => {
    const editor = await start(FILES, ({ root }) => ({
      capabilities: {},
      workspaceFolders: undefined,
      rootPath: root,
    }));
    for (const name of ["order.adt", "a.adt", "src/unused.adt"]) await editor.open(name);

    await expect.poll(() => editor.published("src/unused.adt")).toBeDefined();
    const published = ["a.adt", "src/unused.adt"].map(editor.published);
    expect(published.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([
      "unknown-type",
      "unknown-type",
      "unused-import",
    ]);
    expect(JSON.stringify(published)).not.toMatch(/"(version|tags|relatedInformation)"/);

    const symbols = await editor.ask("documentSymbol", "order.adt");
    const { location, ...small } = symbols.find(({ name }) => name === "SMALL");
    expect(small).toEqual({ name: "SMALL", kind: 14, containerName: "Size" });
    expect(location.uri).toBe(editor.uri("order.adt"));
    expect(editor.textIn("order.adt", location.range)).toBe("SMALL;");

    const items = await editor.askAt("completion", "order.adt", "|Money total");
    expect(items.find(({ label }) => label === "Money").documentation).toBe(
      "An amount in one currency.",
    );
    expect([...symbols, ...items].filter(({ kind }) => !(kind <= 18))).toEqual([]);

    const { contents } = await editor.askAt("hover", "order.adt", "|Money total");
    expect(contents).toEqual({
      kind: "plaintext",
      value: expect.stringContaining("cents: bigint"),
    });
    expect(contents.value).not.toContain("`");

    expect(editor.capabilities.codeActionProvider).toBeUndefined();
    const everywhere = { range: editor.whole("a.adt"), context: { diagnostics: [] } };
    expect(await editor.ask("codeAction", "a.adt", everywhere)).toEqual([]);
  });

  test("but applyEdit gets its code actions as commands, which refuse a text that has changed", async () => {
    const editor = await start({ "a.adt": "message A { strng s; }" }, () => ({
      capabilities: { workspace: { applyEdit: true } },
    }));
    editor.connection.onRequest("workspace/applyEdit", async ({ edit }) => {
      await editor.apply("a.adt", edit.changes[editor.uri("a.adt")]);
      return { applied: true };
    });
    await editor.open("a.adt");
    const offered = () =>
      editor.ask("codeAction", "a.adt", {
        range: editor.whole("a.adt"),
        context: { diagnostics: [] },
      });
    const execute = (command) => editor.connection.sendRequest("workspace/executeCommand", command);

    const [fix] = await offered();
    expect(editor.capabilities).toMatchObject({
      codeActionProvider: true,
      executeCommandProvider: { commands: [fix.command] },
    });
    await execute(fix);
    await expect(execute(fix)).rejects.toThrow("the text has changed");
    await execute((await offered())[0]);
    expect(editor.text("a.adt")).toBe("message A { string s = 1; }");
    await expect(execute({ command: "other" })).rejects.toThrow("no code action");
  });
});

test("a client's order of formats counts, and so does each kind and flag that it leaves out", async () => {
  const textDocument = {
    ...CAPABILITIES.textDocument,
    hover: { contentFormat: ["plaintext", "markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [10, 22] } },
    codeAction: { ...CAPABILITIES.textDocument.codeAction, isPreferredSupport: false },
  };
  const editor = await start({ "a.adt": "enum E { V; } message A { E e; strng s; }" }, () => ({
    capabilities: { textDocument },
  }));
  await editor.open("a.adt");
  expect((await editor.askAt("hover", "a.adt", "|E e")).contents.kind).toBe("plaintext");
  expect(await editor.ask("documentSymbol", "a.adt")).toMatchObject([
    { kind: 10, children: [{ kind: 22 }] },
    { kind: 5 },
  ]);
  const everywhere = { range: editor.whole("a.adt"), context: { diagnostics: [] } };
  const [fix] = await editor.ask("codeAction", "a.adt", everywhere);
  expect([fix.title, fix.isPreferred]).toEqual(["Change to string", undefined]);
});
