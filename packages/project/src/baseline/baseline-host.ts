import { dirname, join, relative, resolve } from "node:path";
import type { Resolution } from "@adtproto/compiler/internal";
import type { Config } from "../config/config.ts";
import { isInstalled, isWithin, realPath, stat } from "../files/paths.ts";
import { FileHost } from "../resolve/file-host.ts";
import { findInPackages } from "../resolve/packages.ts";

/** A folder that holds an earlier state of another. */
export interface Mirror {
  readonly past: string;
  readonly present: string;
  /** Whether a file of the present is one that no past state would have kept. */
  isUntracked(path: string): boolean;
}

export function toPast({ past, present }: Mirror, path: string): string {
  const isPastAlready = isWithin(past, path) && !isWithin(past, present);
  return isWithin(present, path) && !isPastAlready ? join(past, relative(present, path)) : path;
}

export function toPresent({ past, present }: Mirror, path: string): string {
  return resolve(present, relative(past, path));
}

/**
 * A baseline has no node_modules, so it borrows what is installed now. It never borrows a file of
 * the project, not even through a workspace's link: that file would be compared with itself.
 */
export class BaselineHost extends FileHost {
  readonly #mirror: Mirror;
  readonly #include: readonly string[];

  constructor(config: Config, mirror: Mirror) {
    super(config);
    this.#mirror = mirror;
    this.#include = config.include;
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
    return { ...own, id: undefined };
  }

  #admit(file: string): string | undefined {
    const mirror = this.#mirror;
    const earlier = toPast(mirror, file);
    if (stat(earlier)?.isFile()) return realPath(earlier);
    return isInstalled(mirror.present, file) || mirror.isUntracked(file) ? file : undefined;
  }
}
