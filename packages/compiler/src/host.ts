/** The compiler's only way to the outside. An id is whatever the host knows a file by. */
export interface Host {
  read(id: string): string | Unreadable;
  /** The file's relative path, with `/`, in generated imports and `#include`s. */
  nameOf(id: string): string;
  resolve(specifier: string, importerId: string): Resolution;
}

export interface Unreadable {
  /** Undefined if the host left the file unread because it is too large. */
  readonly cause: string | undefined;
}

export interface Resolution {
  /** The same for every spelling of the file's path. Undefined if there is no such file. */
  readonly id: string | undefined;
  /** The places where a new or changed file would alter the answer. */
  readonly consulted: readonly string[];
  /** A specifier that would have been found. */
  readonly suggestion?: string | undefined;
  /**
   * Searches for an include root that would make the import resolve. It is called only if the
   * failure is reported.
   */
  readonly findRoot?: (() => MissingRoot | undefined) | undefined;
}

/** A folder that has the file which an import names, and is not among the include roots. */
export interface MissingRoot {
  readonly id: string;
  /** As it is to be written in `configFile`. */
  readonly path: string;
  readonly configFile: string;
}

/** A host for files in memory, keyed by their relative paths. */
export function memoryHost(files: Readonly<Record<string, string>>): Host {
  const exists = (id: string): boolean => Object.hasOwn(files, id);
  return {
    read: (id) => (exists(id) ? `${files[id]}` : { cause: "no such file" }),
    nameOf: (id) => id,
    resolve(specifier, importerId) {
      const beside = normalize(`${importerId}/../${specifier}`);
      const consulted = /^\.\.?\//.test(specifier) ? [beside] : [beside, normalize(specifier)];
      return { id: consulted.find(exists), consulted };
    },
  };
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}
