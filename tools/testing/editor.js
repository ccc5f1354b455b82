// An editor's side of the language server protocol, over a child's standard input and output.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { CLI, userEnvironment } from "./commands.js";

const upTo = (last) => Array.from({ length: last }, (_, at) => at + 1);

/** Those of an editor of today. */
export const CAPABILITIES = {
  workspace: { workspaceFolders: true, applyEdit: true },
  textDocument: {
    publishDiagnostics: {
      versionSupport: true,
      relatedInformation: true,
      tagSupport: { valueSet: [1, 2] },
    },
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: {
      completionItem: { documentationFormat: ["markdown", "plaintext"] },
      completionItemKind: { valueSet: upTo(25) },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: upTo(26) } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "source"] } },
      isPreferredSupport: true,
    },
  },
};

/**
 * Starts a server in the folder, for the current test. A name with a colon is a URI.
 * `introduction` overrides the parameters of `initialize`.
 */
export async function startEditor(folder, command = CLI, introduction = {}) {
  const child = spawn("node", [command, "lsp", "--stdio"], {
    cwd: folder.root,
    env: userEnvironment(),
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const connection = createProtocolConnection(child.stdout, child.stdin);
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });

  // As in an editor, two spellings of a URI are one file.
  const published = new Map();
  const documents = new Map();
  const log = [];
  connection.onNotification("textDocument/publishDiagnostics", (params) =>
    published.set(decodeURIComponent(params.uri), params),
  );
  connection.onNotification("window/logMessage", ({ message }) => log.push(message));
  connection.onRequest("client/registerCapability", () => null);
  connection.listen();
  const uri = (name) => (name.includes(":") ? name : pathToFileURL(folder.path(name)).href);
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: [{ uri: uri(""), name: "test" }],
    capabilities: CAPABILITIES,
    ...introduction,
  });
  await connection.sendNotification("initialized", {});

  const editor = {
    uri,
    log,
    capabilities,
    connection,
    text: (name) => documents.get(name).getText(),
    textIn: (name, range) => documents.get(name).getText(range),
    /** The place of `|` in `marked`, which without it is a part of the text. */
    position(name, marked) {
      const start = editor.text(name).indexOf(marked.replace("|", ""));
      if (start < 0) throw new Error(`${name} lacks ${marked}`);
      return documents.get(name).positionAt(start + marked.indexOf("|"));
    },
    whole: (name) => ({
      start: { line: 0, character: 0 },
      end: documents.get(name).positionAt(editor.text(name).length),
    }),
    open(name, text = folder.read(name), languageId = "adt") {
      documents.set(name, TextDocument.create(uri(name), languageId, 1, text));
      const textDocument = { uri: uri(name), languageId, version: 1, text };
      return connection.sendNotification("textDocument/didOpen", { textDocument });
    },
    /** Sends only the edits, as editors do. They must be in the text's order. */
    apply(name, edits) {
      const document = documents.get(name);
      const contentChanges = edits.map(({ range, newText: text }) => ({ range, text })).reverse();
      TextDocument.update(document, contentChanges, document.version + 1);
      const textDocument = { uri: uri(name), version: document.version };
      return connection.sendNotification("textDocument/didChange", {
        textDocument,
        contentChanges,
      });
    },
    replace(name, old, newText) {
      const [start, end] = [`|${old}`, `${old}|`].map((marked) => editor.position(name, marked));
      return editor.apply(name, [{ range: { start, end }, newText }]);
    },
    close(name) {
      documents.delete(name);
      const textDocument = { uri: uri(name) };
      return connection.sendNotification("textDocument/didClose", { textDocument });
    },
    ask: (method, name, params) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uri(name) },
        ...params,
      }),
    askAt: (method, name, marked) =>
      editor.ask(method, name, { position: editor.position(name, marked) }),
    published: (name) => published.get(decodeURIComponent(uri(name))),
    /** Undefined until the server has spoken of the current text. */
    diagnostics(name) {
      const latest = editor.published(name);
      return latest?.version === documents.get(name)?.version ? latest?.diagnostics : undefined;
    },
    codes: (name) => editor.diagnostics(name)?.map(({ code }) => code),
    /** Returns the exit status. */
    async quit() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      return (await exited)[0];
    },
  };
  return editor;
}
