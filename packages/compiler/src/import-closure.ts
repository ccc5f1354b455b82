import type { Extension, Import, Schema, SymbolEntry } from "./model/model.ts";
import { packagesOf } from "./model/queries.ts";

/** Gives the symbols that a file defines in protobuf and C++, outside its messages. */
export type SymbolsOf = (schema: Schema) => ReadonlyMap<string, SymbolEntry>;

/** Two imported files that have the same path, or define the same name or symbol. */
export interface Collision {
  /** "package" means that one file's package has the name of the other's type. */
  readonly kind: "path" | "name" | "package" | "symbol";
  readonly name: string;
  readonly first: Schema;
  readonly second: Schema;
  /** The direct import that leads to `second`. */
  readonly entry: Import;
}

/**
 * The files that one file imports at any depth, with an index of what they define. protoc loads
 * them all together, so each name may be defined only once among them.
 *
 * A file reuses the closure of one of its imports and adds the missing files to it. Building each
 * closure from nothing would take quadratic time on a chain of imports.
 */
export class ImportClosure {
  /** The files, by `Source.name`. */
  readonly files = new Map<string, Schema>();
  /** The file that declares each top-level full name. */
  readonly names = new Map<string, Schema>();
  /** A file in each package. The package `a.b` also counts as `a`. */
  readonly packages = new Map<string, Schema>();
  /** The extensions, by `extensionKey`. */
  readonly extensions = new Map<string, Extension>();
  /**
   * The protobuf and C++ symbols. Left empty until an .adt is involved, since only an .adt is
   * renamed to avoid them.
   */
  readonly symbols = new Map<string, { symbol: SymbolEntry; owner: Schema }>();
  /**
   * Collisions between files reached through different imports. A collision within one import was
   * reported when that import was compiled.
   */
  collisions: Collision[] = [];
  hasAdt = false;
  readonly #members = new Set<Schema>();
  #filesWithoutSymbols: Schema[] = [];
  /** The direct import that leads to each file, unless that is `#reusedImport`. */
  #leadingImports = new Map<Schema, Import>();
  #reusedImport: Import | undefined;

  /**
   * Builds the closure of `imports`. `reusable` holds the closures of files that are already
   * compiled. The imports' closures are removed from it, and the largest of them is extended in
   * place.
   */
  static of(
    imports: Import[],
    needsSymbols: boolean,
    symbolsOf: SymbolsOf,
    reusable: Map<Schema, ImportClosure>,
  ): ImportClosure {
    let [reusedImport, closure] = [undefined as Import | undefined, new ImportClosure()];
    for (const entry of imports) {
      const candidate = reusable.get(entry.schema);
      reusable.delete(entry.schema);
      if (candidate && candidate.#members.size > closure.#members.size)
        [reusedImport, closure] = [entry, candidate];
    }
    closure.#addImports(imports, reusedImport);
    if (needsSymbols || closure.hasAdt)
      for (const file of closure.#filesWithoutSymbols.splice(0))
        closure.#addSymbols(file, symbolsOf);
    // Reuse changes the order in which files are added, and so which import a collision is reported
    // at. Start again without reuse, so that diagnostics do not depend on the cache.
    return reusedImport && closure.collisions.length > 0
      ? ImportClosure.of(imports, needsSymbols, symbolsOf, reusable)
      : closure;
  }

  /**
   * Keeps the last file's closure and the two largest others. A long import chain owns a large
   * closure, and rebuilding it after each unrelated file would be quadratic.
   */
  static trim(reusable: Map<Schema, ImportClosure>, last: Schema): void {
    const others = [...reusable].filter(([schema]) => schema !== last);
    others.sort(([, first], [, second]) => second.#members.size - first.#members.size);
    for (const [schema] of others.slice(2)) reusable.delete(schema);
  }

  /** The direct import through which `schema` is reached. */
  importLeadingTo(schema: Schema): Import {
    return this.#leadingImports.get(schema) ?? (this.#reusedImport as Import);
  }

  #addImports(imports: Import[], reusedImport: Import | undefined): void {
    this.collisions = [];
    this.#leadingImports = new Map();
    this.#reusedImport = reusedImport;
    for (const entry of reusedImport ? [reusedImport, ...imports] : imports) {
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
    this.#leadingImports.set(file, entry);
    this.#filesWithoutSymbols.push(file);
    this.#recordCollision("path", file.source.name, this.files.get(file.source.name), file);
    this.files.set(file.source.name, file);
    for (const name of packagesOf(file)) {
      this.#recordCollision("package", name, this.names.get(name), file);
      this.packages.set(name, file);
    }
    const topLevel = [
      ...[...file.declarations.values(), ...file.generics.values()].filter(
        ({ parent }) => parent === undefined,
      ),
      ...[...file.members.values()].filter(({ isTopLevel }) => isTopLevel),
    ];
    for (const { fullName } of topLevel) {
      this.#recordCollision("name", fullName, this.names.get(fullName), file);
      this.#recordCollision("package", fullName, this.packages.get(fullName), file);
      this.names.set(fullName, file);
    }
    for (const extension of file.extensions.values())
      this.extensions.set(extensionKey(extension), extension);
  }

  /** Records at most one collision for the file, since one type has many symbols. */
  #addSymbols(owner: Schema, symbolsOf: SymbolsOf): void {
    let hasCollided = false;
    for (const [key, symbol] of symbolsOf(owner)) {
      const other = this.symbols.get(key);
      this.symbols.set(key, { symbol, owner });
      if (other && !hasCollided && !canShare(other.symbol, symbol))
        hasCollided = this.#recordCollision("symbol", key, other.owner, owner);
    }
  }

  /** Records a collision if `first` exists and comes through another import. Says if it did. */
  #recordCollision(
    kind: Collision["kind"],
    name: string,
    first: Schema | undefined,
    second: Schema,
  ): boolean {
    const entry = this.importLeadingTo(second);
    const isCollision = first !== undefined && this.importLeadingTo(first) !== entry;
    if (isCollision) this.collisions.push({ kind, name, first, second, entry });
    return isCollision;
  }
}

export function extensionKey({ extendee, field }: Extension): string {
  return `${extendee.fullName} ${field.number}`;
}

/** Whether two definitions of one symbol can coexist, as overloads or the parts of a package do. */
export function canShare(first: SymbolEntry, second: SymbolEntry): boolean {
  return first.shareKey !== undefined && first.shareKey === second.shareKey;
}
