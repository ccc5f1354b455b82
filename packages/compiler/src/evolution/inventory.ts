import { groupBy } from "../model/group-by.ts";
import type { Declared, Enum, Field, Message, Schema, Service } from "../model/model.ts";
import { itemOf } from "../model/queries.ts";

export type Type = Message | Enum;

export interface Version {
  /** The selected files. Their imports are compared too. */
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
  readonly #fieldTypes: Set<unknown>;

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
    this.#fieldTypes = new Set(this.types.flatMap((type) => this.typesIn(type)));
  }

  isSelected({ schema }: Pick<Declared, "schema">): boolean {
    return this.#selected.has(schema);
  }

  /** Whether the declaration is in a selected file, or in a file that one imports at any depth. */
  isReached({ schema }: Pick<Declared, "schema">): boolean {
    return this.#reached.has(schema);
  }

  /**
   * Whether the declaration is in a .proto that is neither selected nor imported. Such files are
   * often third-party, so a similar declaration there is no evidence of a move.
   */
  isUnrelatedProto(declared: Declared): boolean {
    return declared.schema.source.isProto && !this.isReached(declared);
  }

  /** Whether any field has this type. A `data`'s own tag field does not count. */
  isFieldType(type: Type): boolean {
    return this.#fieldTypes.has(type);
  }

  /** The message's fields, followed by its extensions. */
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
