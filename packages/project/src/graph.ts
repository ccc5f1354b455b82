/** Which paths each target depends on, and the reverse. */
export class DependencyGraph {
  readonly #paths = new Map<string, readonly string[]>();
  readonly #targets = new Map<string, Set<string>>();

  /** Replaces a target's paths. Returns those that no target depends on any more. */
  set(target: string, paths: readonly string[]): string[] {
    const before = this.#paths.get(target) ?? [];
    for (const path of before) this.#targets.get(path)?.delete(target);
    for (const path of paths)
      this.#targets.set(path, (this.#targets.get(path) ?? new Set()).add(target));
    if (paths.length > 0) this.#paths.set(target, paths);
    else this.#paths.delete(target);
    return before.filter(
      (path) => this.#targets.get(path)?.size === 0 && this.#targets.delete(path),
    );
  }

  has(target: string): boolean {
    return this.#paths.has(target);
  }

  targets(): string[] {
    return [...this.#paths.keys()];
  }

  paths(): string[] {
    return [...this.#targets.keys()];
  }

  hasDependents(path: string): boolean {
    return this.#targets.has(path);
  }

  /**
   * The targets that depend on the path, directly or not, and are not in `visited`. It adds them to
   * `visited`, so that the changes of one build traverse each edge once.
   */
  visitDependents(path: string, visited: Set<string>): string[] {
    const reached = [path];
    for (const each of reached) {
      for (const target of this.#targets.get(each) ?? []) {
        if (!visited.has(target)) reached.push(target);
        visited.add(target);
      }
    }
    return reached.slice(1);
  }

  dependentsOf(path: string): string[] {
    return [...(this.#targets.get(path) ?? [])];
  }
}
