// The server is the project's own, so that the editor and the build never disagree.

import { dirname } from "node:path";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { findCommand } from "./find-command.ts";

const SCHEMAS = [
  { language: "adt", scheme: "file" },
  { language: "adt", scheme: "untitled" },
  { pattern: "**/*.proto", scheme: "file" },
];

let client: LanguageClient | undefined;
let hasWarned = false;

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    workspace.onDidOpenTextDocument(start),
    workspace.onDidGrantWorkspaceTrust(start),
    commands.registerCommand("adtproto.restart", async () => {
      hasWarned = false;
      await deactivate();
      await start();
    }),
  );
  await start();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.dispose();
}

async function start(): Promise<void> {
  if (client || !workspace.isTrusted) return;
  const open = workspace.textDocuments.filter(
    ({ languageId, fileName }) => languageId === "adt" || fileName.endsWith(".proto"),
  );
  if (open.length === 0) return;
  // In a monorepo it may be installed beside the schema only. Trust covers just the workspace.
  const inside = open.filter(({ uri }) => workspace.getWorkspaceFolder(uri));
  const folders = [
    ...inside.map(({ uri }) => dirname(uri.fsPath)),
    ...(workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
  ];
  const module = folders.map(findCommand).find((found) => found !== undefined);
  if (module === undefined) {
    if (!hasWarned) {
      void window.showWarningMessage(
        'adtproto is not installed in this workspace. Install it, and run "adtproto: Restart the Language Server".',
      );
    }
    hasWarned = true;
    return;
  }
  const server = { module, args: ["lsp"], transport: TransportKind.stdio };
  client = new LanguageClient("adtproto", "adtproto", server, { documentSelector: SCHEMAS });
  await client.start();
}
