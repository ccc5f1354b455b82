import type { Diagnostic } from "@adtproto/compiler/internal";
import { isSchemaName } from "../config/selection.ts";
import type { Stamp } from "../files/paths.ts";
import { checkNamingOptions, hasNamingOptions } from "../naming-options/check.ts";
import { asWarning } from "../problems.ts";
import type { Project } from "../project.ts";

/**
 * Reports wrong names in the options `required` and `types`, for a plugin. They are warnings, since
 * code may yet import a schema from a place that no search reaches.
 */
export class OptionWarnings {
  readonly #project: () => Project | undefined;
  /** The state of each input of the modules that have been loaded. */
  readonly #stamps = new Map<string, Stamp>();
  readonly #loaded = new Set<string>();
  #checked: Project | undefined;
  /** The messages of the last check, which `newAfterLoad` does not repeat. */
  #reported = new Set<string>();

  /** `project` gives undefined while adtproto.json is broken. */
  constructor(project: () => Project | undefined) {
    this.#project = project;
  }

  /** Checks the options now. `files` are those that the bundler is known to have read. */
  all(files: Iterable<string>): Diagnostic[] {
    const project = this.#project();
    this.#checked = project;
    const check = project && checkNamingOptions(project, [...files].filter(isSchemaName));
    const warnings = check?.diagnostics.map(asWarning) ?? [];
    this.#reported = new Set(warnings.map(({ message }) => message));
    return warnings;
  }

  /**
   * The warnings not reported yet. It checks again only after an edit of an input or of the
   * options.
   */
  newAfterLoad(file: string, inputs: ReadonlyMap<string, Stamp>): Diagnostic[] {
    const project = this.#project();
    if (project === undefined || !hasNamingOptions(project.config)) return [];
    this.#loaded.add(file);
    const isEdited = [...inputs].some(
      ([path, stamp]) => this.#stamps.has(path) && this.#stamps.get(path) !== stamp,
    );
    for (const [path, stamp] of inputs) this.#stamps.set(path, stamp);
    if (project === this.#checked && !isEdited) return [];
    const reported = project === this.#checked ? this.#reported : undefined;
    return this.all(this.#loaded).filter(({ message }) => !reported?.has(message));
  }
}
