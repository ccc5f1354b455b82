import { basename } from "node:path";
import type { Diagnostic, Schema } from "@adtproto/compiler/internal";
import { configWarnings, deduplicate } from "./build.ts";
import { CONFIG_NAME } from "./config/config.ts";
import { isSchemaName, Selection } from "./config/selection.ts";
import { realPath, type Stamp, stampOf, stat } from "./files/paths.ts";
import { DependencyGraph } from "./graph.ts";
import { checkNamingOptions } from "./naming-options/check.ts";
import { isScriptOnly, outputPaths, outputsOf, type Plan } from "./output/artifacts.ts";
import { warnIfOutsideProject, warnIfUnrunnable } from "./output/plans.ts";
import { type Changes, outputConflict, removeGenerated, writeOutputs } from "./output/write.ts";
import { asWarning } from "./problems.ts";
import type { Project, ProjectLoader } from "./project.ts";
import { DiagnosticError } from "./render.ts";

export interface BuildResult extends Changes {
  /** The schemas that this build compiled or dropped. */
  readonly schemas: string[];
  /** Every schema that has an error now, also from earlier builds. Its last good output is kept. */
  readonly failing: string[];
}

/** A watcher's view of the builder: which paths the outputs depend on. */
export interface Observer {
  /**
   * `stamp` is the state in which the build found the path. An unreadable file must be polled,
   * since watchers do not report a change of permissions.
   */
  track(path: string, stamp: Stamp, isUnreadable?: boolean): void;
  untrack(path: string): void;
}

/** The project and its selected schemas. A new scope calls for a full build. */
interface Scope {
  readonly project: Project;
  readonly selection: Selection;
}

/** Keeps a project's outputs current, given the paths that change. It watches nothing itself. */
export class Builder {
  readonly loader: ProjectLoader;
  observer: Observer | undefined;
  readonly #plan: (project: Project) => Plan;
  readonly #checksNames: boolean;
  /**
   * From each schema to the paths that compiling it read or looked for, its direct imports
   * included.
   */
  readonly #inputs = new DependencyGraph();
  /** From each schema to the files that were generated from it. */
  readonly #outputs = new DependencyGraph();
  /** The state of each input when its dependents were built. */
  readonly #stamps = new Map<string, Stamp>();
  /** The schemas that the `schemas` option selects. The others are built only while imported. */
  readonly #selected = new Set<string>();
  /** The schemas given to `addEntry`, which are built whether or not they are selected. */
  readonly #addedEntries = new Set<string>();
  readonly #failing = new Set<string>();
  /**
   * The schemas whose outputs could not be written. Every build retries them, since no file event
   * says that a full disk has room again.
   */
  readonly #writeFailed = new Set<string>();
  #scope: Scope | undefined;
  /**
   * The scope of the last full build. It is cleared while adtproto.json is invalid, since the
   * changes of that time are not built.
   */
  #lastFullBuild: Scope | undefined;

  /** With `checksNames`, each build warns of wrong names in the options `required` and `types`. */
  constructor(
    loader: ProjectLoader,
    plan: (project: Project) => Plan,
    { checksNames = false } = {},
  ) {
    this.loader = loader;
    this.#checksNames = checksNames;
    this.#plan = plan;
  }

  /** Whether a change to this file calls for a build. For an output, only its deletion does. */
  isAffectedBy(file: string): boolean {
    if (affectsSelection(file)) return true;
    if (isSchemaName(file) && !this.#outputs.hasDependents(file)) {
      if (/\.adt$/i.test(file) || this.#scope?.selection.includes(file)) return true;
    }
    if (this.loader.inputs.has(file) || this.#inputs.hasDependents(file)) return true;
    return this.#outputs.hasDependents(file) && stat(file) === undefined;
  }

  /**
   * Returns the selection after these changes. It is the same object until adtproto.json or a
   * .gitignore changes, and undefined until adtproto.json has been valid once.
   */
  updateSelection(changed: readonly string[]): Selection | undefined {
    if (this.#scope && changed.some(affectsSelection)) this.#scope = scopeOf(this.#scope.project);
    this.#loadScope([]);
    return this.#scope?.selection;
  }

  /** Rebuilds what the changed files affect. Without `changed`, it is a full build. */
  build(changed?: readonly string[]): BuildResult {
    return this.#run((scope, affected) => {
      if (changed === undefined || scope !== this.#lastFullBuild) return this.#findAll(scope);
      return changed.flatMap((file) => this.#findAffected(scope, file, affected));
    });
  }

  /** Compares the disk with the last build, for a watcher that may have missed events. */
  findChanges(): string[] {
    const inputs = [...this.#stamps, ...this.loader.inputs].filter(
      ([path, stamp]) => stamp !== stampOf(stat(path)),
    );
    const outputs = this.#outputs.paths().filter((path) => stat(path) === undefined);
    const added = this.#scope?.selection.list().filter((file) => !this.#inputs.has(realPath(file)));
    return [...inputs.map(([path]) => path), ...outputs, ...(added ?? [])];
  }

  /** Builds a schema now and keeps it current, whether or not the `schemas` option selects it. */
  addEntry(file: string): BuildResult {
    const id = realPath(file);
    this.#addedEntries.add(id);
    return this.#run(() => [id], false);
  }

  #loadScope(diagnostics: Diagnostic[]): Scope | undefined {
    try {
      const project = this.loader.load();
      if (project !== this.#scope?.project) this.#scope = scopeOf(project);
      return this.#scope;
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
      this.#lastFullBuild = undefined;
      return undefined;
    } finally {
      for (const [path, stamp] of this.loader.inputs) this.observer?.track(path, stamp);
    }
  }

  #run(findTargets: (scope: Scope, affected: Set<string>) => string[], retry = true): BuildResult {
    const result: BuildResult = {
      schemas: [],
      written: [],
      removed: [],
      diagnostics: [],
      failing: [],
    };
    const before = this.#lastFullBuild;
    const scope = this.#loadScope(result.diagnostics);
    scope?.project.snapshot(() => {
      const { project } = scope;
      const affected = new Set<string>();
      const targets = new Set([
        ...findTargets(scope, affected),
        ...(retry ? this.#writeFailed : []),
      ]);
      // Drop deleted schemas first, since another schema may be about to write to their output
      // paths.
      for (const id of targets) if (!this.#needsOutputs(id)) this.#drop(project, id, result);
      for (const id of targets) {
        if (this.#needsOutputs(id))
          for (const next of this.#rebuild(project, id, affected, result)) targets.add(next);
        else this.#drop(project, id, result);
      }
      if (this.#checksNames && (this.#lastFullBuild !== before || result.schemas.length > 0)) {
        const { diagnostics } = checkNamingOptions(project, result.schemas);
        result.diagnostics.push(...diagnostics.map(asWarning));
      }
      if (this.#lastFullBuild === before) return;
      result.diagnostics.push(
        ...configWarnings(project),
        ...warnIfUnrunnable(project, result.written),
      );
    });
    return { ...result, diagnostics: deduplicate(result.diagnostics), failing: [...this.#failing] };
  }

  #findAll(scope: Scope): string[] {
    this.#lastFullBuild = scope;
    this.#selected.clear();
    for (const file of scope.selection.list()) this.#selected.add(realPath(file));
    return [...this.#selected, ...this.#inputs.targets()];
  }

  #findAffected({ selection }: Scope, file: string, affected: Set<string>): string[] {
    const dependents = [
      ...this.#inputs.visitDependents(file, affected),
      ...this.#outputs.dependentsOf(file),
    ];
    if (!selection.includes(file) || stat(file) === undefined) return dependents;
    const id = realPath(file);
    this.#selected.add(id);
    return [id, ...dependents];
  }

  #needsOutputs(id: string): boolean {
    if (stat(id) === undefined) return false;
    return (
      this.#selected.has(id) ||
      this.#addedEntries.has(id) ||
      this.#inputs.dependentsOf(id).some((other) => other !== id)
    );
  }

  /** Stops tracking a schema. Its outputs are deleted only if the schema itself was deleted. */
  #drop(project: Project, id: string, result: BuildResult): void {
    if (!this.#inputs.has(id)) return;
    const outputs = this.#outputs.set(id, []);
    this.#untrack(project, [...this.#inputs.set(id, []), ...outputs]);
    for (const set of [this.#selected, this.#failing, this.#writeFailed]) set.delete(id);
    result.schemas.push(id);
    if (stat(id) === undefined) appendChanges(result, removeGenerated(outputs));
  }

  /**
   * Compiles one schema and writes its outputs. Returns the other schemas that turn out to need a
   * build, such as a new import. `affected` holds those that this build has already queued as
   * dependents of a change.
   */
  #rebuild(project: Project, id: string, affected: Set<string>, result: BuildResult): string[] {
    const plan = this.#plan(project);
    const { source, schema, own } = project.compile(id, {
      scriptOnly: isScriptOnly(plan.kinds),
    });
    const { diagnostics, inputs, imports } = own;
    const changes = schema && this.#write(plan, schema);
    if (schema === undefined && !this.#outputs.has(id)) {
      // This schema has not compiled since the builder started. Track the outputs that an earlier
      // process left, so that deleting the schema deletes them.
      this.#outputs.set(
        id,
        outputPaths(plan, source).filter(
          (path) => stat(path) && !this.#outputs.hasDependents(path),
        ),
      );
    }
    // An output path that could not be written counts as an input, so that clearing it rebuilds.
    const blockedPaths = changes?.diagnostics.map(({ source }) => source.id) ?? [];
    this.#untrack(project, this.#inputs.set(id, [...inputs, ...blockedPaths]));
    const isUnreadable = diagnostics.some(({ code }) => code === "unreadable-file");
    // Queue new imports, and failing ones too: their errors explain this schema's failure, so they
    // are reported again.
    const queued = imports.filter((each) => !this.#inputs.has(each) || this.#failing.has(each));
    for (const input of inputs) {
      const stamp = project.stampOf(input);
      // This input changed, and the watcher has not reported it. Storing its new stamp hides the
      // change from the poller, so queue its dependents now.
      if (stamp !== this.#stamps.get(input))
        for (const other of this.#inputs.visitDependents(input, affected)) queued.push(other);
      this.#stamps.set(input, stamp);
      this.observer?.track(input, stamp, isUnreadable && input === id);
    }
    for (const path of blockedPaths) this.observer?.track(path, stampOf(stat(path)));

    result.schemas.push(id);
    result.diagnostics.push(...diagnostics, ...warnIfOutsideProject(plan, source));
    if (changes) appendChanges(result, changes);
    setMembership(this.#writeFailed, id, blockedPaths.length > 0);
    setMembership(this.#failing, id, blockedPaths.length > 0 || schema === undefined);
    return queued;
  }

  #write(plan: Plan, schema: Schema): Changes {
    const { project } = plan;
    const { id } = schema.source;
    // Delete the other form of declaration on the first build only. Otherwise two watchers with
    // different `declarations` would delete each other's file in a loop.
    const outputs = outputsOf(plan, schema).map((output) =>
      this.#outputs.has(id) ? { ...output, replaces: undefined } : output,
    );
    const paths = outputs.map(({ path }) => path);
    const conflicts = paths.flatMap((path) =>
      this.#outputs
        .dependentsOf(path)
        .filter((other) => other !== id)
        .map((other) => outputConflict(path, other, id)),
    );
    if (conflicts.length > 0) return { written: [], removed: [], diagnostics: conflicts };

    const changes = writeOutputs(outputs, project.config);
    if (changes.diagnostics.length > 0) return changes;
    const obsolete = this.#outputs.set(id, paths);
    this.#untrack(project, obsolete);
    for (const path of paths) this.observer?.track(path, stampOf(stat(path)));
    return appendChanges(changes, removeGenerated(obsolete));
  }

  /** Forgets and stops watching paths that are no longer inputs, unless they are outputs. */
  #untrack(project: Project, paths: string[]): void {
    for (const path of paths) {
      if (this.#outputs.hasDependents(path)) continue;
      project.forget(path);
      this.#stamps.delete(path);
      this.observer?.untrack(path);
    }
  }
}

function scopeOf(project: Project): Scope {
  return { project, selection: new Selection(project.config.schemas) };
}

function affectsSelection(file: string): boolean {
  return [".gitignore", CONFIG_NAME].includes(basename(file));
}

function appendChanges(total: Changes, { written, removed, diagnostics }: Changes): Changes {
  total.written.push(...written);
  total.removed.push(...removed);
  total.diagnostics.push(...diagnostics);
  return total;
}

function setMembership(set: Set<string>, id: string, isMember: boolean): void {
  if (isMember) set.add(id);
  else set.delete(id);
}
