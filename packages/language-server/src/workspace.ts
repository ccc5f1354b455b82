import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Diagnostic, Inspection, Source, Span } from "@adtproto/compiler/internal";
import {
  ancestors,
  type Config,
  commandPlan,
  DiagnosticError,
  isScriptOnly,
  loadConfig,
  Project,
  realPath,
  type Stamp,
  searchConfig,
  stat,
} from "@adtproto/project/internal";
import type { Location, Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type Client, describeClient } from "./client.ts";
import { Positions } from "./positions.ts";

/** A document of the client's, compiled as it is now. */
export interface OpenFile {
  readonly document: TextDocument;
  readonly inspection: Inspection;
  readonly project: Project;
  readonly positions: Positions;
  /** The diagnostics of its adtproto.json. After an error there, the default options apply. */
  readonly configDiagnostics: readonly Diagnostic[];
  /** The places of adtproto.json that were tried. */
  readonly configInputs: ReadonlyMap<string, Stamp>;
  offsetAt(position: Position): number;
}

/** The client's documents, laid over the projects on disk. */
export class Workspace {
  /** Replaced by the `initialize` request. */
  client: Client = describeClient({});
  readonly #folders = new Set<string>();
  /** By URI. */
  readonly #documents = new Map<string, { document: TextDocument; path: string }>();
  readonly #overlay = new Map<string, string>();
  /** By their configuration, each with the inputs that it has cached. */
  readonly #projects = new Map<string, { project: Project; inputs: Set<string> }>();

  addFolder(uri: string): void {
    const path = pathOf(uri);
    if (path !== undefined) this.#folders.add(path);
  }

  removeFolder(uri: string): void {
    this.#folders.delete(pathOf(uri) ?? "");
  }

  update(document: TextDocument): void {
    const { uri } = document;
    const path = this.#documents.get(uri)?.path ?? pathOf(uri) ?? this.#virtualPathFor(document);
    this.#documents.set(uri, { document, path });
    this.#overlay.set(path, document.getText());
  }

  close(uri: string): void {
    this.#documents.delete(uri);
    // Through a link, another document may have the same path.
    this.#overlay.clear();
    for (const { document } of this.#documents.values()) this.update(document);
  }

  inspect(uri: string): OpenFile | undefined {
    const entry = this.#documents.get(uri);
    if (entry === undefined) return undefined;
    const { document, path } = entry;
    this.#overlay.set(path, document.getText());
    const { config, ...configState } = this.#configure(dirname(path));
    const key = JSON.stringify(config);
    const cached = this.#projects.get(key) ?? {
      project: new Project(config, this.#overlay),
      inputs: new Set<string>(),
    };
    this.#projects.set(key, cached);
    const { project } = cached;
    const scriptOnly = isScriptOnly(commandPlan(project).kinds);
    const inspection = project.snapshot(() => project.inspect(path, { scriptOnly }));
    for (const input of inspection.inputs) cached.inputs.add(input);
    const positions = new Positions(inspection.source, document);
    const offsetAt = (position: Position): number => positions.offsetIn(document, position);
    return { document, inspection, project, positions, offsetAt, ...configState };
  }

  get uris(): string[] {
    return [...this.#documents.keys()];
  }

  /** Frees the memory of all that these files do not need. */
  retain(files: OpenFile[]): void {
    for (const [key, { project, inputs }] of this.#projects) {
      const users = files.filter((file) => file.project === project);
      const needed = new Set(users.flatMap(({ inspection }) => inspection.inputs));
      for (const input of inputs) {
        if (needed.has(input)) continue;
        project.forget(input);
        inputs.delete(input);
      }
      if (users.length === 0) this.#projects.delete(key);
    }
  }

  isOpen(path: string): boolean {
    return this.#overlay.has(path);
  }

  /** An open file goes by the client's own URI. A built-in file has none. */
  locate(source: Source, span: Span | undefined): Location | undefined {
    if (source.isBuiltIn) return undefined;
    const document = [...this.#documents.values()].find(({ path }) => path === source.id)?.document;
    const uri = document?.uri ?? pathToFileURL(source.id).href;
    return { uri, range: new Positions(source, document).rangeOf(span) };
  }

  /**
   * A made-up path for a document that is not a file, from which its imports resolve. It lies
   * beside the file that the URI names, as in a git diff, or else in the workspace.
   */
  #virtualPathFor({ uri, languageId }: TextDocument): string {
    const [first = realPath(process.cwd())] = this.#folders;
    const named = pathOf(uri.replace(/^[\w+.-]+:(?=\/[^/])/, "file://"));
    const folder = named && stat(named) ? dirname(named) : first;
    const isProto = languageId.startsWith("proto") || /\.proto($|[?#])/.test(uri);
    return join(
      folder,
      uri.replace(/[/\\\0]/g, encodeURIComponent) + (isProto ? ".proto" : ".adt"),
    );
  }

  /** Without an adtproto.json, the root is the innermost workspace folder, as for a bundler. */
  #configure(
    folder: string,
  ): { config: Config } & Pick<OpenFile, "configDiagnostics" | "configInputs"> {
    const { file, inputs: configInputs } = searchConfig(folder);
    const root = [...ancestors(folder)].find((each) => this.#folders.has(each)) ?? folder;
    try {
      const config = loadConfig(file, {}, root);
      return { config, configDiagnostics: config.warnings, configInputs };
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError) || file === undefined) throw thrown;
      const config = loadConfig(undefined, {}, dirname(file));
      return { config, configDiagnostics: thrown.diagnostics, configInputs };
    }
  }
}

/** Undefined for a URI that names no file of this machine. */
function pathOf(uri: string): string | undefined {
  try {
    return realPath(resolve(fileURLToPath(uri)));
  } catch {
    return undefined;
  }
}
