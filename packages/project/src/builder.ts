import { basename } from "node:path";
import type { Diagnostic, Schema } from "@adtproto/compiler/internal";
import { distinct, warnOfConfig } from "./build.ts";
import { CONFIG_NAME } from "./config/config.ts";
import { isSchemaName, Selection } from "./config/selection.ts";
import { realPath, type Stamp, stampOf, stat } from "./files/paths.ts";
import { DependencyGraph } from "./graph.ts";
import { checkNamingOptions } from "./naming-options/check.ts";
import { isScriptOnly, outputPaths, outputsOf, type Plan } from "./output/artifacts.ts";
import { warnIfStray, warnIfUnrunnable } from "./output/plans.ts";
import { type Changes, outputConflict, removeGenerated, writeOutputs } from "./output/write.ts";
import { asWarning } from "./problems.ts";
import type { Project, ProjectLoader } from "./project.ts";
import { DiagnosticError } from "./render.ts";

export interface BuildResult extends Changes {
  /** The schemas that this build compiled or dropped. */
  readonly schemas: string[];
  /** All that have an error now, also from earlier builds. Their last good output stands. */
  readonly failing: string[];
}

/** Is told which paths matter, so that it can watch them. */
export interface Observer {
  /** `isUnreadable` says that a change of permissions, which watchers pass over, would matter. */
  need(path: string, stamp: Stamp, isUnreadable?: boolean): void;
  release(path: string): void;
}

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
  /** A schema's own inputs, the files that it imports among them. */
  readonly #inputs = new DependencyGraph();
  readonly #outputs = new DependencyGraph();
  /** The state of each input when its dependents were built. */
  readonly #stamps = new Map<string, Stamp>();
  /** Schemas that are built for their own sake, and not only because another imports them. */
  readonly #entries = new Set<string>();
  readonly #adopted = new Set<string>();
  readonly #failing = new Set<string>();
  /** Nothing signals that a disk has room again, so these are tried with every build. */
  readonly #unwritten = new Set<string>();
  #scope: Scope | undefined;
  /** The scope of the last full build, unless changes have been lost since. */
  #built: Scope | undefined;

  /** With `checksNames`, each build warns of the faults of `required` and `types`. */
  constructor(
    loader: ProjectLoader,
    plan: (project: Project) => Plan,
    { checksNames = false } = {},
  ) {
    this.loader = loader;
    this.#checksNames = checksNames;
    this.#plan = plan;
  }

  /** Whether a change to this file can matter. One to an output only does if it deletes it. */
  concerns(file: string): boolean {
    if (shapesSelection(file)) return true;
    if (isSchemaName(file) && !this.#outputs.isNeeded(file)) {
      if (/\.adt$/i.test(file) || this.#scope?.selection.includes(file)) return true;
    }
    if (this.loader.inputs.has(file) || this.#inputs.isNeeded(file)) return true;
    return this.#outputs.isNeeded(file) && stat(file) === undefined;
  }

  /**
   * The files to build from now on. It is the same object until adtproto.json or a .gitignore
   * changes, and undefined until adtproto.json has been valid once.
   */
  select(changed: readonly string[]): Selection | undefined {
    if (this.#scope && changed.some(shapesSelection)) this.#scope = scopeOf(this.#scope.project);
    this.#loadScope([]);
    return this.#scope?.selection;
  }

  /** Rebuilds what the changed files affect. Without any, it looks at every schema. */
  build(changed?: readonly string[]): BuildResult {
    return this.#run((scope, affected) => {
      if (changed === undefined || scope !== this.#built) return this.#findAll(scope);
      return changed.flatMap((file) => this.#findAffected(scope, file, affected));
    });
  }

  /** The files that have changed since they were built from. For when events have been lost. */
  findChanges(): string[] {
    const inputs = [...this.#stamps, ...this.loader.inputs].filter(
      ([path, stamp]) => stamp !== stampOf(stat(path)),
    );
    const outputs = this.#outputs.paths().filter((path) => stat(path) === undefined);
    const added = this.#scope?.selection.list().filter((file) => !this.#inputs.has(realPath(file)));
    return [...inputs.map(([path]) => path), ...outputs, ...(added ?? [])];
  }

  /** Builds a schema now and keeps it current, whether or not the `schemas` option selects it. */
  adopt(file: string): BuildResult {
    const id = realPath(file);
    this.#adopted.add(id);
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
      this.#built = undefined;
      return undefined;
    } finally {
      for (const [path, stamp] of this.loader.inputs) this.observer?.need(path, stamp);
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
    const before = this.#built;
    const scope = this.#loadScope(result.diagnostics);
    scope?.project.snapshot(() => {
      const { project } = scope;
      const affected = new Set<string>();
      const targets = new Set([...findTargets(scope, affected), ...(retry ? this.#unwritten : [])]);
      // The gone first: another schema may be about to take over their outputs.
      for (const id of targets) if (!this.#isWanted(id)) this.#drop(project, id, result);
      for (const id of targets) {
        if (this.#isWanted(id))
          for (const next of this.#rebuild(project, id, affected, result)) targets.add(next);
        else this.#drop(project, id, result);
      }
      if (this.#checksNames && (this.#built !== before || result.schemas.length > 0)) {
        const { diagnostics } = checkNamingOptions(project, result.schemas);
        result.diagnostics.push(...diagnostics.map(asWarning));
      }
      if (this.#built === before) return;
      result.diagnostics.push(
        ...warnOfConfig(project),
        ...warnIfUnrunnable(project, result.written),
      );
    });
    return { ...result, diagnostics: distinct(result.diagnostics), failing: [...this.#failing] };
  }

  #findAll(scope: Scope): string[] {
    this.#built = scope;
    this.#entries.clear();
    for (const file of scope.selection.list()) this.#entries.add(realPath(file));
    return [...this.#entries, ...this.#inputs.targets()];
  }

  #findAffected({ selection }: Scope, file: string, known: Set<string>): string[] {
    const affected = [...this.#inputs.spread(file, known), ...this.#outputs.dependentsOf(file)];
    if (!selection.includes(file) || stat(file) === undefined) return affected;
    const id = realPath(file);
    this.#entries.add(id);
    return [id, ...affected];
  }

  #isWanted(id: string): boolean {
    if (stat(id) === undefined) return false;
    return (
      this.#entries.has(id) ||
      this.#adopted.has(id) ||
      this.#inputs.dependentsOf(id).some((other) => other !== id)
    );
  }

  /** A schema that is only no longer selected keeps its files. One that is gone does not. */
  #drop(project: Project, id: string, result: BuildResult): void {
    if (!this.#inputs.has(id)) return;
    const outputs = this.#outputs.set(id, []);
    this.#release(project, [...this.#inputs.set(id, []), ...outputs]);
    for (const set of [this.#entries, this.#failing, this.#unwritten]) set.delete(id);
    result.schemas.push(id);
    if (stat(id) === undefined) merge(result, removeGenerated(outputs));
  }

  /**
   * Returns what else turns out to need a build, such as an import that is new. `affected` holds
   * the schemas that this build has already reached from a change.
   */
  #rebuild(project: Project, id: string, affected: Set<string>, result: BuildResult): string[] {
    const plan = this.#plan(project);
    const { source, schema, own } = project.compile(id, {
      scriptOnly: isScriptOnly(plan.kinds),
    });
    const { diagnostics, inputs, imports } = own;
    const changes = schema && this.#write(plan, schema);
    if (schema === undefined && !this.#outputs.has(id)) {
      // What an earlier run left is its last good output, and goes when it goes.
      this.#outputs.set(
        id,
        outputPaths(plan, source).filter((path) => stat(path) && !this.#outputs.isNeeded(path)),
      );
    }
    // A file that is in the way is an input: its removal mends the error.
    const obstacles = changes?.diagnostics.map(({ source }) => source.id) ?? [];
    this.#release(project, this.#inputs.set(id, [...inputs, ...obstacles]));
    const isUnreadable = diagnostics.some(({ code }) => code === "unreadable-file");
    // The errors of an import that fails are why this one does, so they are told again.
    const more = imports.filter((each) => !this.#inputs.has(each) || this.#failing.has(each));
    for (const input of inputs) {
      const stamp = project.stampOf(input);
      // A change that we meet before we are told of it. We may now never be, so act on it.
      if (stamp !== this.#stamps.get(input))
        for (const other of this.#inputs.spread(input, affected)) more.push(other);
      this.#stamps.set(input, stamp);
      this.observer?.need(input, stamp, isUnreadable && input === id);
    }
    for (const obstacle of obstacles) this.observer?.need(obstacle, stampOf(stat(obstacle)));

    result.schemas.push(id);
    result.diagnostics.push(...diagnostics, ...warnIfStray(plan, source));
    if (changes) merge(result, changes);
    toggle(this.#unwritten, id, obstacles.length > 0);
    toggle(this.#failing, id, obstacles.length > 0 || schema === undefined);
    return more;
  }

  #write(plan: Plan, schema: Schema): Changes {
    const { project } = plan;
    const { id } = schema.source;
    // Displacing only once, two watchers that want different forms do not undo each other for ever.
    const outputs = outputsOf(plan, schema).map((output) =>
      this.#outputs.has(id) ? { ...output, displaces: undefined } : output,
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
    const stale = this.#outputs.set(id, paths);
    this.#release(project, stale);
    for (const path of paths) this.observer?.need(path, stampOf(stat(path)));
    return merge(changes, removeGenerated(stale));
  }

  #release(project: Project, paths: string[]): void {
    for (const path of paths) {
      if (this.#outputs.isNeeded(path)) continue;
      project.forget(path);
      this.#stamps.delete(path);
      this.observer?.release(path);
    }
  }
}

function scopeOf(project: Project): Scope {
  return { project, selection: new Selection(project.config.schemas) };
}

function shapesSelection(file: string): boolean {
  return [".gitignore", CONFIG_NAME].includes(basename(file));
}

function merge(total: Changes, { written, removed, diagnostics }: Changes): Changes {
  total.written.push(...written);
  total.removed.push(...removed);
  total.diagnostics.push(...diagnostics);
  return total;
}

function toggle(set: Set<string>, id: string, isMember: boolean): void {
  if (isMember) set.add(id);
  else set.delete(id);
}
