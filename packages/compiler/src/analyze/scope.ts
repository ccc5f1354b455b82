import type { Declaration, Import, Member, Schema } from "../model/model.ts";
import { exportedBy } from "../model/queries.ts";

/** The names that a file can see, and protobuf's rules for finding one. */
export class Scope {
  readonly types = new Map<string, Declaration>();
  readonly #packages = new Set<string>();
  /** Of the imports. The file's own are not built yet, and are found among its members. */
  readonly #services = new Set<string>();
  readonly #schema: Schema;
  readonly #schemas: Schema[];

  constructor(schema: Schema, imports: Import[]) {
    const imported = imports.flatMap((entry) => [...exportedBy(entry.schema)]);
    this.#schema = schema;
    this.#schemas = [...new Set([...imported, schema])];
    for (const visible of this.#schemas) this.#admit(visible);
    // Even an import that is only for options brings its package into scope.
    for (const entry of schema.imports)
      for (const other of exportedBy(entry.schema))
        for (const name of packagesOf(other)) this.#packages.add(name);
  }

  /**
   * The innermost scope that has the name's first part decides, even if it lacks the rest. Unless
   * `anything` is set, a field or the like does not hide a type.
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

  #admit(schema: Schema): void {
    for (const name of packagesOf(schema)) this.#packages.add(name);
    for (const { fullName } of schema.services) this.#services.add(fullName);
    // A nested type comes after its parent, and so hides tags of the same name.
    for (const [fullName, declaration] of schema.declarations) {
      this.types.set(fullName, declaration);
      const tags = declaration.kind === "message" ? declaration.union?.tags : undefined;
      if (tags) this.types.set(tags.fullName, tags);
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

/** `a` and `a.b`, for the package `a.b`. */
export function packagesOf({ package: parts }: Schema): string[] {
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}
