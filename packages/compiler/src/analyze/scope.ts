import type { Declaration, Import, Member, Schema } from "../model/model.ts";
import { exportedBy, packagesOf, protoFullName } from "../model/queries.ts";

/** The names that a file can see, and protobuf's rules for finding one. */
export class Scope {
  readonly types = new Map<string, Declaration>();
  readonly #packages = new Set<string>();
  /**
   * The full names of imported services. The file's own services are not built yet, and are found
   * in its `members`.
   */
  readonly #services = new Set<string>();
  readonly #schema: Schema;
  readonly #schemas: Schema[];

  constructor(schema: Schema, imports: Import[]) {
    const imported = imports.flatMap((entry) => [...exportedBy(entry.schema)]);
    this.#schema = schema;
    this.#schemas = [...new Set([...imported, schema])];
    for (const visible of this.#schemas) this.#addFile(visible);
    // Even an import that is only for options brings its package into scope.
    for (const entry of schema.imports)
      for (const other of exportedBy(entry.schema)) this.#addPackages(other);
  }

  /**
   * Looks a name up as protoc does: the innermost scope that has its first part decides, even if
   * the rest is not there. A field or other member hides a type only if `anything` is set.
   */
  lookUp(name: string, scope: string, anything = false): Declaration | Member | undefined {
    if (name.startsWith(".")) return this.#find(name.slice(1));
    const [first] = name.split(".", 1);
    for (const prefix of prefixesOf(scope)) {
      const head = prefix + first;
      const member = (anything ? this.#findMember(head) : this.#schema.members.get(head))?.kind;
      const decides =
        this.types.has(head) ||
        member === "map entry" ||
        (first === name
          ? anything && (member !== undefined || this.#packages.has(head))
          : member === "service" || this.#services.has(head) || this.#packages.has(head));
      if (decides) return this.#find(prefix + name);
    }
    return undefined;
  }

  #find(fullName: string): Declaration | Member | undefined {
    return this.types.get(fullName) ?? this.#findMember(fullName);
  }

  #findMember(fullName: string): Member | undefined {
    return this.#schemas.find(({ members }) => members.has(fullName))?.members.get(fullName);
  }

  /** As protoc does, a .proto sees an .adt in its lowered form: renamed, and without aliases. */
  #seesLowered({ source }: Schema): boolean {
    return this.#schema.source.isProto && !source.isProto;
  }

  #addPackages(schema: Schema): void {
    const parts = this.#seesLowered(schema) ? schema.protoPackage : schema.package;
    for (const name of packagesOf({ package: parts })) this.#packages.add(name);
  }

  #addFile(schema: Schema): void {
    this.#addPackages(schema);
    for (const { fullName } of schema.services) this.#services.add(fullName);
    const isLowered = this.#seesLowered(schema);
    // A nested type is added after its parent, so it hides the parent's enum of tags if the two
    // have the same name.
    for (const declaration of schema.declarations.values()) this.add(declaration, isLowered);
    for (const declaration of isLowered ? [] : schema.generics.values()) this.add(declaration);
  }

  add(type: Declaration, isLowered = false): void {
    if (type.kind === "alias") {
      if (!isLowered) this.types.set(type.fullName, type);
    } else if (isLowered || !type.isAnonymous) {
      this.types.set(isLowered ? protoFullName(type) : type.fullName, type);
      if (type.kind === "message" && type.union) this.add(type.union.tags, isLowered);
    }
  }
}

/** `a.B.`, `a.` and the empty string, for the scope `a.B`. */
export function* prefixesOf(scope: string): Generator<string> {
  for (let end = scope.length; end > 0; end = scope.lastIndexOf(".", end - 1)) {
    yield `${scope.slice(0, end)}.`;
  }
  yield "";
}
