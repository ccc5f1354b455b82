import { groupBy } from "../model/group-by.ts";
import type { Declared, Enum, Field, Message, Schema, Service } from "../model/model.ts";
import { itemOf } from "../model/queries.ts";

export type Type = Message | Enum;

export interface Version {
  /** The files that are asked about. What they import is compared too. */
  readonly schemas: readonly Schema[];
  /** More files of the project, to which or from which a declaration may have moved. */
  readonly others?: readonly Schema[];
}

/** All that one version declares. */
export class Inventory {
  readonly files: Schema[];
  readonly types: Type[];
  readonly generics: Message[];
  readonly services: Service[];
  readonly #selected: Set<Schema>;
  readonly #reached: Set<Schema>;
  readonly #extensions: Map<unknown, Field[]>;
  readonly #held: Set<unknown>;

  constructor({ schemas, others = [] }: Version) {
    this.#selected = new Set(schemas);
    this.#reached = withImports(schemas);
    const files = [...withImports([...schemas, ...others])];
    this.files = files;
    this.generics = files
      .flatMap(({ generics }) => [...generics.values()])
      .filter((type): type is Message => type.kind === "message" && type.generic !== undefined);
    this.types = files
      .flatMap(({ declarations }) => [...declarations.values()])
      .filter((declaration) => declaration.kind !== "alias");
    this.services = files.flatMap(({ services }) => services);
    const extensions = files.flatMap((file) => [...file.extensions.values()]);
    this.#extensions = groupBy(
      extensions.map(({ field }) => field),
      ({ extension }) => extension?.extendee,
    );
    this.#held = new Set(this.types.flatMap((type) => this.typesIn(type)));
  }

  isSelected({ schema }: Pick<Declared, "schema">): boolean {
    return this.#selected.has(schema);
  }

  /** Whether it is in a selected file, or in one that those import. */
  isReached({ schema }: Pick<Declared, "schema">): boolean {
    return this.#reached.has(schema);
  }

  /**
   * Whether it is in a .proto that nobody asked about. Many of those belong to others, so a likeness
   * to one of their declarations says nothing.
   */
  isBystander(declared: Declared): boolean {
    return declared.schema.source.isProto && !this.isReached(declared);
  }

  /** Whether some field holds it. A `data`'s own tag does not count. */
  isHeld(type: Type): boolean {
    return this.#held.has(type);
  }

  /** With its extensions. */
  fieldsOf(message: Message): Field[] {
    return [...message.fields, ...(this.#extensions.get(message) ?? [])];
  }

  typesIn(type: Type): Type[] {
    if (type.kind === "enum") return [];
    return this.fieldsOf(type)
      .filter((field) => field !== type.union?.tagField)
      .map((field) => itemOf(field).type)
      .filter((held) => held.kind !== "scalar");
  }
}

function withImports(schemas: readonly Schema[]): Set<Schema> {
  const found = new Set(schemas);
  for (const { imports } of found) for (const { schema } of imports) found.add(schema);
  return found;
}
