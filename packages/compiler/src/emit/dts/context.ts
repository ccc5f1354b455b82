import { memoize } from "../../model/memoize.ts";
import type { Declaration, Enum, Message, Schema } from "../../model/model.ts";
import type { Span } from "../../source.ts";
import { Linker } from "../linker.ts";
import { Printer } from "../printer.ts";
import { quote, type ScriptOptions } from "../script.ts";
import type { ConverterImport } from "../value-options.ts";
import { findWrittenOut, placeOf } from "./generics.ts";

/** What the parts of one declaration file share. */
export class Context {
  readonly schema: Schema;
  readonly options: ScriptOptions;
  readonly linker: Linker;
  readonly printer = new Printer();
  /** The enums that need a second type for their names in JSON, each with that type's name. */
  readonly jsonEnums: Map<Enum, string> = new Map();
  /** The TypeScript names of each generic type's parameters. */
  readonly parameterNames: Map<Message, string[]> = new Map();
  /** The TypeScript spelling of each anonymous instance used so far. */
  readonly spellings: Map<Message, string> = new Map();
  /** The anonymous instances that are referred to by a private name, and not declared yet. */
  readonly undeclared: Message[] = [];
  readonly #writtenOut = memoize((schema: Schema) => findWrittenOut(schema, this.options));
  readonly #ownNames: Set<string>;
  /** The local name of each module that has converters, by its specifier. */
  readonly #converterModules = new Map<string, string>();

  constructor(schema: Schema, options: ScriptOptions) {
    this.schema = schema;
    this.options = options;
    this.linker = new Linker(schema, options, globalsInValues(options));
    this.#ownNames = new Set(
      [...schema.declarations.values(), ...schema.generics.values(), ...schema.services].map(
        ({ scriptName }) => scriptName,
      ),
    );
  }

  /**
   * Refers to a global type. Imported types are renamed to avoid the globals, but the schema's own
   * types cannot be, so they may shadow one.
   */
  global(name: "Map" | "Record" | "Date"): string {
    return this.#ownNames.has(name) ? `globalThis.${name}` : name;
  }

  /**
   * The start of a declaration, such as `export type User$Input`. A name from a schema has `$` only
   * at its end, so one with a `suffix` is always free.
   */
  head(keyword: "type" | "interface", declaration: Declaration, suffix = ""): string {
    const { linker } = this;
    return `${linker.visibility(declaration)}${keyword} ${linker.refer(declaration)}${suffix}`;
  }

  /**
   * Whether the message's type lists its members, rather than applying a generic type as
   * `Page<User>` does.
   */
  isWrittenOut(message: Message): boolean {
    return !message.origin || this.#writtenOut(message.schema).has(message);
  }

  /** Maps the lines that `print` adds to where a member of `owner` is written. */
  fromMember(owner: Message | Enum, member: { readonly span: Span }, print: () => void): void {
    const { source, span } = placeOf(owner, member);
    this.printer.from(source, span, print);
  }

  convertedType({ specifier, name }: ConverterImport): string {
    const modules = this.#converterModules;
    const local = modules.get(specifier) ?? `$converters${modules.size || ""}`;
    modules.set(specifier, local);
    return `$.Converted<typeof ${local}.${name}>`;
  }

  importStatements(): string[] {
    const converters = [...this.#converterModules].map(
      ([specifier, local]) => `import type * as ${local} from ${quote(asCompiled(specifier))};`,
    );
    return [...this.linker.importStatements("import type"), ...converters];
  }
}

function globalsInValues({ maps, wellKnown }: ScriptOptions): string[] {
  return [maps === "object" ? "Record" : "Map", ...(wellKnown === "native" ? ["Date"] : [])];
}

/** TypeScript finds `ids.ts` by the name `ids.js` under every resolution, and its `ids.d.ts` too. */
function asCompiled(specifier: string): string {
  return specifier.startsWith(".") ? specifier.replace(/\.([cm]?)tsx?$/, ".$1js") : specifier;
}
