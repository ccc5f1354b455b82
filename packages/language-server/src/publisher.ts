import { Poller } from "@adtproto/project/internal";
import type { Connection, PublishDiagnosticsParams } from "vscode-languageserver";
import { collectDiagnostics } from "./diagnostics.ts";
import type { OpenFile, Workspace } from "./workspace.ts";

/** Keystrokes closer together than this are checked as one. */
const PAUSE_MS = 50;

/** Keeps the client's diagnostics current with its documents and with the disk. */
export class Publisher {
  readonly #workspace: Workspace;
  readonly #connection: Connection;
  /** Not every client watches files, and none watches what lies outside its workspace. */
  readonly #poller = new Poller(() => this.schedule());
  /** What the client shows, as JSON by URI. */
  #shown = new Map<string, string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(workspace: Workspace, connection: Connection) {
    this.#workspace = workspace;
    this.#connection = connection;
  }

  schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#refresh(), PAUSE_MS);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#poller.close();
  }

  #refresh(): void {
    this.#poller.clear();
    const files = this.#workspace.uris.flatMap((uri) => this.#inspect(uri) ?? []);
    this.#workspace.retain(files);

    const versions = new Map(files.map(({ document }) => [document.uri, document.version]));
    const before = this.#shown;
    this.#shown = new Map();
    for (const [uri, diagnostics] of collectDiagnostics(files, this.#workspace)) {
      const params = { uri, version: versions.get(uri), diagnostics };
      const json = JSON.stringify(params);
      this.#shown.set(uri, json);
      if (before.get(uri) !== json) this.#send(params);
    }
    for (const uri of before.keys()) {
      if (!this.#shown.has(uri)) this.#send({ uri, diagnostics: [] });
    }
  }

  /** Compiles a document, and watches what that read. A fault of ours must not stop the others. */
  #inspect(uri: string): OpenFile | undefined {
    try {
      const file = this.#workspace.inspect(uri);
      if (file === undefined) return undefined;
      for (const [path, stamp] of file.configInputs) this.#poller.set(path, stamp);
      for (const path of file.inspection.inputs) {
        if (!this.#workspace.isOpen(path)) this.#poller.set(path, file.project.stampOf(path));
      }
      return file;
    } catch (thrown) {
      this.#connection.console.error(`Cannot check ${uri}: ${(thrown as Error).stack}`);
      return undefined;
    }
  }

  #send(params: PublishDiagnosticsParams): void {
    // It fails only when the client has gone, and then the process is about to end.
    this.#connection.sendDiagnostics(params).catch(() => {});
  }
}
