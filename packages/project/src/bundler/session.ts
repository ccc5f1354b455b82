import { createHash } from "node:crypto";
import { relative } from "node:path";
import type { Diagnostic } from "@adtproto/compiler/internal";
import { codeSettings } from "@adtproto/compiler/internal";
import { Builder } from "../builder.ts";
import { converterPaths } from "../config/converters.ts";
import type { Options } from "../config/options.ts";
import { toPosix } from "../files/paths.ts";
import { isScriptOnly, type Output, outputsOf } from "../output/artifacts.ts";
import { declarationsPlan } from "../output/plans.ts";
import { outputConflict, writeOutputs } from "../output/write.ts";
import { type Project, ProjectLoader } from "../project.ts";
import { DiagnosticError } from "../render.ts";
import { VERSION } from "../version.ts";
import { BundlerBuild, uncoveredWarnings } from "./bundler-build.ts";
import type { Loaded } from "./load.ts";
import { OptionWarnings } from "./option-warnings.ts";
import type { Request } from "./request.ts";

export type { BundlerBuild };

/** A file for the bundle's output folder. */
export interface Asset {
  /** Relative, with `/`. */
  readonly name: string;
  readonly content: Output["content"];
}

export interface Assets {
  readonly assets: Asset[];
  readonly errors: Diagnostic[];
}

/** What a plugin keeps from one build to the next. Each build's own state is a `BundlerBuild`. */
export class BundlerSession {
  readonly loader: ProjectLoader;
  /** Writes the declaration files. In watch mode the plugin hands it to a watcher. */
  readonly declarations: Builder;
  readonly optionWarnings: OptionWarnings = new OptionWarnings(() => this.#project());
  /**
   * `covered` of each bundle's last two builds. A watcher may report while the newer one has yet
   * to load its schemas.
   */
  readonly #covered = new Map<string, Set<string>[]>();
  /** For a host that has no builds of its own, such as a dev server or a bare loader. */
  #latest = new BundlerBuild(this, []);

  /** @throws DiagnosticError if the options are invalid. */
  constructor(root: string, options: Options) {
    this.loader = new ProjectLoader(root, options);
    this.declarations = new Builder(this.loader, declarationsPlan);
  }

  /**
   * Starts a build. Every schema gets its declarations, whether or not any code imports it. Where
   * the session serves several bundles, `bundle` is a name that the rebuilds of one share.
   */
  begin(bundle = ""): BundlerBuild {
    const isWatched = this.declarations.observer !== undefined;
    const scanned =
      isWatched || !this.writesDeclarations ? [] : this.declarations.build().diagnostics;
    this.#latest = new BundlerBuild(this, scanned);
    const previous = isWatched ? (this.#covered.get(bundle)?.slice(-1) ?? []) : [];
    this.#covered.set(bundle, [...previous, this.#latest.covered]);
    return this.#latest;
  }

  /** True too while adtproto.json is broken, since it may be mended. */
  get writesDeclarations(): boolean {
    return this.#project()?.config.declarations !== false;
  }

  /** Changes with whatever changes generated code, apart from the schemas. */
  get fingerprint(): string {
    const settings = JSON.stringify(codeSettings(this.#project()?.config ?? {}));
    return `${VERSION}:${createHash("sha256").update(settings).digest("hex").slice(0, 16)}`;
  }

  /** The absolute paths by which `types` names modules, with the extensions that it gives them. */
  get converterPaths(): Set<string> {
    return new Set(converterPaths(this.#project()?.config ?? {}).values());
  }

  /** `BundlerBuild.load`, for a host whose build has no end at which to warn of the options. */
  load(request: Request): Loaded {
    const loaded = this.#latest.load(request);
    const warnings = this.optionWarnings.newAfterLoad(request.file, loaded.inputs);
    return { ...loaded, warnings: [...loaded.warnings, ...warnings] };
  }

  /** `BundlerBuild.writeDeclarationsFor`, in the latest build. */
  writeDeclarationsFor(file: string): Diagnostic[] {
    return this.#latest.writeDeclarationsFor(file);
  }

  /**
   * Filters a watcher's `diagnostics` to those that no bundle reports, as warnings. Without the
   * argument, it is `BundlerBuild.unbundled` of the latest build.
   */
  unbundled(diagnostics?: Diagnostic[]): Diagnostic[] {
    if (diagnostics === undefined) return this.#latest.unbundled();
    return uncoveredWarnings(diagnostics, [this.#latest.covered, ...this.#covered.values()].flat());
  }

  get outDir(): string | undefined {
    return this.#project()?.config.outDir;
  }

  /** The artifacts named in `emit`, for the bundler to put in its folder. None with `outDir`. */
  assets(folder: string, files: string[]): Assets {
    return this.artifacts(folder, this.outDir === undefined ? files : []);
  }

  /** The artifacts named in `emit`, of these schemas and their imports, as files of `folder`. */
  artifacts(folder: string, files: string[]): Assets {
    const outputs = this.#emit(folder, files);
    const owners = new Map(outputs.map((output) => [output.path, output]));
    const errors = outputs.flatMap(({ path, origin }) => {
      const owner = owners.get(path)?.origin ?? origin;
      return owner === origin ? [] : [outputConflict(path, origin, owner)];
    });
    const assets = [...owners.values()].map(({ path, content }) => ({
      name: toPosix(relative(folder, path)),
      content,
    }));
    return { assets: assets.sort((first, second) => (first.name < second.name ? -1 : 1)), errors };
  }

  /** Writes the artifacts named in `emit` to `outDir`, if it is set. Returns the errors. */
  writeOutDir(files: string[]): Diagnostic[] {
    const config = this.#project()?.config;
    return config?.outDir === undefined
      ? []
      : writeOutputs(this.#emit(config.outDir, files), config).diagnostics;
  }

  /** Generates the artifacts named in `emit`, for the given schemas and their imports. */
  #emit(folder: string, files: string[]): Output[] {
    const project = this.#project();
    const kinds = project?.config.emit ?? [];
    if (project === undefined || kinds.length === 0) return [];
    return project.snapshot(() => {
      const compilations = project.compileWithImports(files, { scriptOnly: isScriptOnly(kinds) });
      return compilations.flatMap(({ schema }) =>
        schema ? outputsOf({ project, kinds, folder }, schema) : [],
      );
    });
  }

  /** Undefined while adtproto.json is broken. Loading any module reports that. */
  #project(): Project | undefined {
    try {
      return this.loader.load();
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return undefined;
      throw thrown;
    }
  }
}
