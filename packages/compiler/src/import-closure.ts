import type { Claim, Extension, Import, Schema } from "./model/model.ts";
import { packagesOf } from "./model/queries.ts";

/** The names that a file takes in protobuf and C++. */
export type ClaimsOf = (schema: Schema) => ReadonlyMap<string, Claim>;

/** Two imported files that cannot stand together. `entry` is the import that brings the second. */
export interface Clash {
  readonly kind: "path" | "name" | "package" | "claim";
  readonly name: string;
  readonly first: Schema;
  readonly second: Schema;
  readonly entry: Import;
}

/**
 * All that a file imports at any depth. protoc loads those into one pool, where a name stands once.
 *
 * A file takes over the pool of one of its imports and adds the rest. If each built its own, a
 * chain of imports would take quadratic time.
 */
export class Pool {
  /** By their paths. */
  readonly files = new Map<string, Schema>();
  /** Who declares each top-level name. */
  readonly names = new Map<string, Schema>();
  readonly packages = new Map<string, Schema>();
  /** By `extensionKey`. */
  readonly extensions = new Map<string, Extension>();
  /** The names that are taken in protobuf and C++. They are only listed where there is an .adt. */
  readonly claims = new Map<string, { claim: Claim; owner: Schema }>();
  /** Those between different imports. One within an import was reported when that was compiled. */
  clashes: Clash[] = [];
  hasAdt = false;
  readonly #members = new Set<Schema>();
  #unclaimed: Schema[] = [];
  /** The import that first leads to each file. Those that came with `#base` are not listed. */
  #routes = new Map<Schema, Import>();
  #base: Import | undefined;

  /** `spares` has pools that schemas no longer need. Those of the imports are used up. */
  static of(
    imports: Import[],
    needsClaims: boolean,
    claimsOf: ClaimsOf,
    spares: Map<Schema, Pool>,
  ): Pool {
    let [base, pool] = [undefined as Import | undefined, new Pool()];
    for (const entry of imports) {
      const spare = spares.get(entry.schema);
      spares.delete(entry.schema);
      if (spare && spare.#members.size > pool.#members.size) [base, pool] = [entry, spare];
    }
    pool.#fill(imports, base);
    if (needsClaims || pool.hasAdt)
      for (const file of pool.#unclaimed.splice(0)) pool.#addClaims(file, claimsOf);
    // Which import is blamed must not depend on what happened to be spare.
    return base && pool.clashes.length > 0 ? Pool.of(imports, needsClaims, claimsOf, spares) : pool;
  }

  /**
   * The next file may import `last`, or go on with a long chain that it interrupted. The other
   * pools would only take room.
   */
  static trim(spares: Map<Schema, Pool>, last: Schema): void {
    const others = [...spares].filter(([schema]) => schema !== last);
    others.sort(([, first], [, second]) => second.#members.size - first.#members.size);
    for (const [schema] of others.slice(2)) spares.delete(schema);
  }

  /** The import of the file that leads to `schema`. */
  routeOf(schema: Schema): Import {
    return this.#routes.get(schema) ?? (this.#base as Import);
  }

  #fill(imports: Import[], base: Import | undefined): void {
    this.clashes = [];
    this.#routes = new Map();
    this.#base = base;
    for (const entry of base ? [base, ...imports] : imports) {
      const reached = new Set([entry.schema]);
      for (const file of reached) {
        if (this.#members.has(file)) continue;
        this.#add(file, entry);
        for (const next of file.imports) reached.add(next.schema);
      }
    }
  }

  #add(file: Schema, entry: Import): void {
    this.#members.add(file);
    this.hasAdt ||= !file.source.isProto;
    this.#routes.set(file, entry);
    this.#unclaimed.push(file);
    this.#note("path", file.source.name, this.files.get(file.source.name), file);
    this.files.set(file.source.name, file);
    for (const name of packagesOf(file)) {
      this.#note("package", name, this.names.get(name), file);
      this.packages.set(name, file);
    }
    const topLevel = [
      ...[...file.declarations.values(), ...file.generics.values()].filter(
        ({ parent }) => parent === undefined,
      ),
      ...[...file.members.values()].filter(({ isTopLevel }) => isTopLevel),
    ];
    for (const { fullName } of topLevel) {
      this.#note("name", fullName, this.names.get(fullName), file);
      this.#note("package", fullName, this.packages.get(fullName), file);
      this.names.set(fullName, file);
    }
    for (const extension of file.extensions.values())
      this.extensions.set(extensionKey(extension), extension);
  }

  #addClaims(owner: Schema, claimsOf: ClaimsOf): void {
    let isNoted = false;
    for (const [key, claim] of claimsOf(owner)) {
      const other = this.claims.get(key);
      this.claims.set(key, { claim, owner });
      if (other && !isNoted && !canShare(other.claim, claim))
        isNoted = this.#note("claim", key, other.owner, owner);
    }
  }

  #note(kind: Clash["kind"], name: string, first: Schema | undefined, second: Schema): boolean {
    const entry = this.routeOf(second);
    const isClash = first !== undefined && this.routeOf(first) !== entry;
    if (isClash) this.clashes.push({ kind, name, first, second, entry });
    return isClash;
  }
}

export function extensionKey({ extendee, field }: Extension): string {
  return `${extendee.fullName} ${field.number}`;
}

export function canShare(first: Claim, second: Claim): boolean {
  return first.family !== undefined && first.family === second.family;
}
