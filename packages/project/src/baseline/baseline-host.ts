import { dirname, join } from "node:path";
import type { Resolution } from "@adtproto/compiler/internal";
import type { Config } from "../config/config.ts";
import { isInstalled, isWithin, realPath, stat } from "../files/paths.ts";
import { FileHost } from "../resolve/file-host.ts";
import { findInPackages } from "../resolve/packages.ts";
import { follow, type Mirror, toPast, toPresent } from "./mirror.ts";

/**
 * A baseline has no node_modules, so it borrows what is installed now. It never borrows a file of
 * the project, not even through a workspace's link: that file would be compared with itself.
 */
export class BaselineHost extends FileHost {
  /** The places where the imports that were not found were looked for. */
  readonly missed = new Set<string>();
  readonly #mirror: Mirror;
  readonly #isUntracked: (path: string) => boolean;
  readonly #include: readonly string[];

  /** `isUntracked` says whether a file of the present is one that no past state would have kept. */
  constructor(config: Config, mirror: Mirror, isUntracked: (path: string) => boolean) {
    super(config);
    this.#mirror = mirror;
    this.#isUntracked = isUntracked;
    this.#include = config.include;
  }

  protected override locate(candidate: string): string {
    return follow(this.#mirror, candidate);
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
      const id = candidate && stat(candidate)?.isFile() && this.#admit(realPath(candidate));
      if (id) return { id, consulted: own.consulted };
    }
    for (const path of own.consulted) this.missed.add(this.locate(path));
    // The include option names folders of the present, for a baseline too.
    const findRoot: Resolution["findRoot"] = () => {
      const root = own.findRoot?.();
      return root && isWithin(past, root.id) ? { ...root, id: toPresent(mirror, root.id) } : root;
    };
    return { ...own, id: undefined, findRoot };
  }

  #admit(file: string): string | undefined {
    const mirror = this.#mirror;
    const earlier = this.locate(toPast(mirror, file));
    if (stat(earlier)?.isFile()) return realPath(earlier);
    return isInstalled(mirror.present, file) || this.#isUntracked(file) ? file : undefined;
  }
}
