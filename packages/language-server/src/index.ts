import { VERSION } from "@adtproto/project/internal";
import {
  CodeActionKind,
  createConnection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { codeActions, formattingEdits, inlayHints, PIN_KIND } from "./edits.ts";
import { completions, definition, hover, outline } from "./navigation.ts";
import { Publisher } from "./publisher.ts";
import { type OpenFile, Workspace } from "./workspace.ts";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ["."] },
  documentSymbolProvider: true,
  inlayHintProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, PIN_KIND] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Serves one client. As the protocol asks, the process ends when that exits or closes `input`. */
export function startServer(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();
  const publisher = new Publisher(workspace, connection);

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    for (const uri of uris) workspace.addFolder(uri);
    if (capabilities.workspace?.workspaceFolders) connection.onInitialized(followFolders);
    return { capabilities: CAPABILITIES, serverInfo: { name: "adtproto", version: VERSION } };
  });
  connection.onShutdown(() => publisher.close());

  function followFolders(): void {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const { uri } of removed) workspace.removeFolder(uri);
      for (const { uri } of added) workspace.addFolder(uri);
      publisher.schedule();
    });
  }

  documents.onDidChangeContent(({ document }) => {
    workspace.update(document);
    publisher.schedule();
  });
  documents.onDidClose(({ document }) => {
    workspace.close(document.uri);
    publisher.schedule();
  });

  /** A request may cross the closing of its document, and then has no answer. */
  function answer<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    handle: (file: OpenFile, params: Params, workspace: Workspace) => Result | undefined,
  ): (params: Params) => Result | null {
    return (params) => {
      const file = workspace.inspect(params.textDocument.uri);
      return (file && handle(file, params, workspace)) ?? null;
    };
  }
  connection.onHover(answer(hover));
  connection.onDefinition(answer(definition));
  connection.onCompletion(answer(completions));
  connection.onDocumentSymbol(answer(outline));
  connection.onDocumentFormatting(answer(formattingEdits));
  connection.onCodeAction(answer(codeActions));
  connection.languages.inlayHint.on(answer(inlayHints));

  documents.listen(connection);
  connection.listen();
}
