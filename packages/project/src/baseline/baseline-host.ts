import { dirname, join } from "node:path";
import type { Resolution } from "@adtproto/compiler/internal";
import type { Config } from "../config/config.ts";
import { isInstalled, isWithin, realPath, stat } from "../files/paths.ts";
import { FileHost } from "../resolve/file-host.ts";
import { findInPackages } from "../resolve/packages.ts";
import { followLinks, type Mirror, toPast, toPresent } from "./mirror.ts";

/**
 * Resolves imports in a baseline. That has no node_modules, so the packages installed now are used.
 * A current file of the project never is, not even through a workspace's link: it would be compared
 * with itself.
 */
export class BaselineHost extends FileHost {
  /** The paths that were tried for the imports that were not found. */
  readonly missed = new Set<string>();
  readonly #mirror: Mirror;
  readonly #isUntracked: (path: string) => boolean;
  readonly #include: readonly string[];

  /** `isUntracked` says whether git ignores a current file, so that no commit can have it. */
  constructor(config: Config, mirror: Mirror, isUntracked: (path: string) => boolean) {
    super(config);
    this.#mirror = mirror;
    this.#isUntracked = isUntracked;
    this.#include = config.include;
  }

  protected override locate(candidate: string): string {
    return followLinks(this.#mirror, candidate);
  }

  override resolve(specifier: string, importerId: string): Resolution {
    const own = super.resolve(specifier, importerId);
    const mirror = this.#mirror;
    const { past } = mirror;
    if (own.id !== undefined && isWithin(past, own.id)) return own;
    const isBare = !/^\.\.?\//.test(specifier);
    const folder = dirname(isWithin(past, importerId) ? toPresent(mirror, importerId) : importerId);
    const candidates = [
      ...(isBare ? this.#include.map((root) => join(root, specifier)) : []),
      own.id,
      isBare ? findInPackages(specifier, folder) : undefined,
      ...own.consulted.map((path) => toPresent(mirror, path)),
    ];
    for (const candidate of candidates) {
      const id =
        candidate && stat(candidate)?.isFile() && this.#baselineFileFor(realPath(candidate));
      if (id) return { id, consulted: own.consulted };
    }
    for (const path of own.consulted) this.missed.add(this.locate(path));
    // The hint suggests a value for `include`, which names current folders, so map it back.
    const findRoot: Resolution["findRoot"] = () => {
      const root = own.findRoot?.();
      return root && isWithin(past, root.id) ? { ...root, id: toPresent(mirror, root.id) } : root;
    };
    return { ...own, id: undefined, findRoot };
  }

  /**
   * The baseline's version of a current file, or the file itself if it is installed or untracked.
   */
  #baselineFileFor(file: string): string | undefined {
    const mirror = this.#mirror;
    const earlier = this.locate(toPast(mirror, file));
    if (stat(earlier)?.isFile()) return realPath(earlier);
    return isInstalled(mirror.present, file) || this.#isUntracked(file) ? file : undefined;
  }
}
