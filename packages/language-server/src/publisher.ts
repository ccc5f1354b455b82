import {
  checkNamingOptions,
  type Diagnostic,
  Poller,
  type Project,
} from "@adtproto/project/internal";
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
    const projects = new Set(files.map(({ project }) => project));
    const optionDiagnostics = new Map(
      [...projects].map((each) => [each, this.#checkOptions(each, files)]),
    );

    const versions = new Map(files.map(({ document }) => [document.uri, document.version]));
    const { hasVersions } = this.#workspace.client.diagnostics;
    const byUri = collectDiagnostics(files, optionDiagnostics, this.#workspace);
    const before = this.#shown;
    this.#shown = new Map();
    // Clear before publishing. If the client spells a file's URI differently from ours, the URI
    // changes as the file is opened or closed, and clearing the old one later would clear both.
    for (const uri of before.keys()) {
      if (!byUri.has(uri)) this.#send({ uri, diagnostics: [] });
    }
    for (const [uri, diagnostics] of byUri) {
      const version = versions.get(uri);
      // Publish for a new version even if the diagnostics are the same: the client has moved its
      // markers.
      const json = JSON.stringify([version, diagnostics]);
      this.#shown.set(uri, json);
      if (before.get(uri) !== json)
        this.#send({ uri, diagnostics, ...(hasVersions && { version }) });
    }
  }

  /**
   * Compiles a document, and polls the files that it read. An internal error must not stop the
   * other documents.
   */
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

  /** Checks the names in `required` and `types`, and polls the files that the check read. */
  #checkOptions(project: Project, files: OpenFile[]): Diagnostic[] {
    const open = files.filter((file) => file.project === project);
    try {
      const ids = open.map(({ inspection }) => inspection.source.id);
      const { diagnostics, inputs } = checkNamingOptions(project, ids);
      for (const [path, stamp] of inputs)
        if (!this.#workspace.isOpen(path)) this.#poller.set(path, stamp);
      return diagnostics;
    } catch (thrown) {
      this.#connection.console.error(`Cannot check the options: ${(thrown as Error).stack}`);
      return [];
    }
  }

  #send(params: PublishDiagnosticsParams): void {
    // It fails only when the client has gone, and then the process is about to end.
    this.#connection.sendDiagnostics(params).catch(() => {});
  }
}
