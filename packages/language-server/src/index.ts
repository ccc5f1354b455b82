import { pathToFileURL } from "node:url";
import { VERSION } from "@adtproto/project/internal";
import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type Client, describeClient } from "./client.ts";
import { APPLY_COMMAND, codeActions, formattingEdits, inlayHints, PIN_KIND } from "./edits.ts";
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
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

const CODE_ACTIONS: Record<Client["codeActions"], ServerCapabilities> = {
  literals: { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, PIN_KIND] } },
  commands: { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_COMMAND] } },
  none: {},
};

/** Serves one client. As the protocol asks, the process ends when that exits or closes `input`. */
export function startServer(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();
  const publisher = new Publisher(workspace, connection);

  connection.onInitialize(({ workspaceFolders, rootUri, rootPath, capabilities }) => {
    workspace.client = describeClient(capabilities);
    const root = rootUri ?? (rootPath && pathToFileURL(rootPath).href);
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : []);
    for (const uri of uris) workspace.addFolder(uri);
    if (capabilities.workspace?.workspaceFolders) connection.onInitialized(followFolders);
    return {
      capabilities: { ...CAPABILITIES, ...CODE_ACTIONS[workspace.client.codeActions] },
      serverInfo: { name: "adtproto", version: VERSION },
    };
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

  /** Wraps a handler. A request that arrives after its document was closed gets null. */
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
  connection.onExecuteCommand(async ({ command, arguments: [uri, version, edit] = [] }) => {
    if (command !== APPLY_COMMAND || edit === undefined)
      throw new ResponseError(ErrorCodes.InvalidParams, `${command} is no code action of adtproto`);
    if (documents.get(uri)?.version !== version)
      throw new ResponseError(
        LSPErrorCodes.ContentModified,
        "the text has changed since this action was offered",
      );
    await connection.workspace.applyEdit({ edit });
    return null;
  });

  documents.listen(connection);
  connection.listen();
}
