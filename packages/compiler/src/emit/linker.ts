import type { Declaration, Field, Schema } from "../model/model.ts";
import { messagesOf } from "../model/queries.ts";
import { takeFreeName } from "../naming/script-names.ts";
import { quote, relativeSpecifier, runtimeSpecifier, type ScriptOptions } from "./script.ts";
import type { ConverterImport } from "./value-options.ts";

/**
 * Gives each type that a generated file uses a unique local name, and imports or copies in the
 * types of other schemas.
 */
export class Linker {
  /**
   * The schema's own declarations, followed by the foreign ones to copy in. `refer` adds to it
   * while it is being printed.
   */
  readonly toPrint: Set<Declaration>;
  readonly #schema: Schema;
  readonly #options: ScriptOptions;
  readonly #taken: Set<string>;
  readonly #names = new Map<Declaration | Schema, string>();
  readonly #specifiers = new Map<Schema, string | undefined>();
  /** The local name of each user's module of converters, in CommonJS. */
  readonly #converterModules = new Map<string, string>();
  readonly #converters = new Map<string, string>();
  readonly #imports = new Map<string, Set<string>>();

  constructor(schema: Schema, options: ScriptOptions, reserved: string[] = []) {
    const own = [...schema.declarations.values()];
    const generics = [...schema.generics.values()];
    this.toPrint = new Set(own);
    this.#schema = schema;
    this.#options = options;
    this.#taken = new Set([
      ...reserved,
      handleName(schema),
      ...schema.services.map((each) => each.schemaName),
      ...messagesOf(schema).flatMap((each) => [
        each.encodeName,
        each.decodeName,
        each.schemaName,
        each.jsonCodecName,
      ]),
      ...[...own, ...generics].flatMap((each) =>
        each.kind === "enum" ? [each.numbersName, each.namesName] : [],
      ),
      ...[...own, ...generics, ...schema.extensions.values(), ...schema.services].map(
        (each) => each.scriptName,
      ),
    ]);
  }

  /** The local name of the binding `prefix` + the declaration's name. */
  refer(declaration: Declaration, prefix = ""): string {
    const { schema, scriptName } = declaration;
    if (schema === this.#schema) return prefix + scriptName;
    const local = prefix + this.#nameFor(declaration, scriptName);
    if (!this.#import(schema, prefix + scriptName, local)) this.toPrint.add(declaration);
    return local;
  }

  /** The local name of a file's handle. If the file has no module, the caller prints a copy. */
  referToFile(schema: Schema): string {
    const exported = handleName(schema);
    if (schema === this.#schema) return exported;
    const local = this.#nameFor(schema, exported);
    this.#import(schema, exported, local);
    return local;
  }

  /**
   * An expression for a converter. Use it only inside a function, since the converter's module may
   * import this one in a cycle.
   */
  referToConverter({ specifier, name }: ConverterImport): string {
    const numbered = (names: Map<string, string>, key: string, prefix: string): string => {
      if (!names.has(key)) names.set(key, prefix + names.size);
      return names.get(key) as string;
    };
    if (this.#options.format === "cjs")
      return `${numbered(this.#converterModules, specifier, "$converters")}.${name}`;
    const local = numbered(this.#converters, `${specifier}#${name}`, "$converter");
    this.#addClause(specifier, name, local);
    return local;
  }

  /** Whether the schema's declarations are printed in this file, rather than imported. */
  isPrinted(schema: Schema): boolean {
    return schema === this.#schema || this.#specifierOf(schema) === undefined;
  }

  /** "export " for what is the schema's own. Copies and anonymous instances stay private. */
  visibility({ schema, isAnonymous }: { schema: Schema; isAnonymous?: boolean }): string {
    return schema === this.#schema && !isAnonymous ? "export " : "";
  }

  importStatements(keyword: string): string[] {
    return [...this.#imports].map(
      ([specifier, clauses]) =>
        `${keyword} { ${[...clauses].join(", ")} } from ${quote(specifier)};`,
    );
  }

  requireStatements(): string[] {
    const patterns = [...this.#imports].map(([specifier, clauses]): [string, string] => [
      specifier,
      `{ ${[...clauses].map((clause) => clause.replace(" as ", ": ")).join(", ")} }`,
    ]);
    return [...patterns, ...this.#converterModules].map(
      ([specifier, pattern]) => `const ${pattern} = require(${quote(specifier)});`,
    );
  }

  #nameFor(subject: Declaration | Schema, wanted: string): string {
    const name = this.#names.get(subject) ?? takeFreeName(wanted, this.#taken);
    this.#names.set(subject, name);
    return name;
  }

  /** Returns whether the schema has a module to import from. */
  #import(schema: Schema, exported: string, local: string): boolean {
    const specifier = this.#specifierOf(schema);
    if (specifier !== undefined) this.#addClause(specifier, exported, local);
    return specifier !== undefined;
  }

  #addClause(specifier: string, exported: string, local: string): void {
    const clauses = this.#imports.get(specifier) ?? new Set();
    this.#imports.set(
      specifier,
      clauses.add(local === exported ? local : `${exported} as ${local}`),
    );
  }

  #specifierOf(schema: Schema): string | undefined {
    if (!this.#specifiers.has(schema)) this.#specifiers.set(schema, this.#link(schema));
    return this.#specifiers.get(schema);
  }

  #link(other: Schema): string | undefined {
    const { source } = this.#schema;
    const options = this.#options;
    if (other.source.isBuiltIn && !source.isBuiltIn) {
      return differsFromRuntime(other, options) ? undefined : runtimeSpecifier(options, "/wkt");
    }
    return options.link
      ? options.link(other)
      : relativeSpecifier(
          source.name,
          `${other.source.name}.${options.format === "cjs" ? "cjs" : "js"}`,
        );
  }
}

/**
 * The export name of a file's handle. It includes the file's name, so that one module can
 * `export *` from several.
 */
function handleName({ source }: Schema): string {
  const baseName = source.name.slice(source.name.lastIndexOf("/") + 1);
  return `$file_${baseName.replace(/\W/g, "_")}`;
}

/**
 * Whether a built-in file must be copied in, because the runtime's module for it uses bigints or
 * Maps and the options ask for something else.
 */
function differsFromRuntime(schema: Schema, options: ScriptOptions): boolean {
  const differs = ({ type }: Field): boolean =>
    type.kind === "map"
      ? options.maps === "object"
      : type.kind === "scalar" &&
        type.script === "bigint" &&
        (options.int64 ?? "bigint") !== "bigint";
  return (
    messagesOf(schema).some(({ fields }) => fields.some(differs)) ||
    schema.imports.some((entry) => differsFromRuntime(entry.schema, options))
  );
}
