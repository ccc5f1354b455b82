import {
  builtInIds,
  Compiler,
  findSubject,
  type Misfit,
  memoryHost,
  type NamingOption,
  type Schema,
} from "@adtproto/compiler/internal";
import { findConfigFile, loadConfig } from "../config/config.ts";
import { Selection } from "../config/selection.ts";
import type { Project } from "../project.ts";
import { dependenciesOf } from "../resolve/root-finder.ts";
import { SchemaTexts } from "./schema-texts.ts";

export interface OptionName {
  readonly option: NamingOption;
  readonly name: string;
}

export interface Unmatched extends OptionName {
  /** Set if something has the name, but cannot take the option. */
  misfit?: Misfit | undefined;
}

/** A schema as far as it could be understood. */
interface PartialSchema {
  readonly schema: Schema;
  /** Set if it has errors: the words that its parser skipped. */
  readonly lostWords?: ReadonlySet<string>;
}

/** These files are compiled only to suggest a name, which must not take long. */
const MAX_SIMILAR_FILES = 100;

/**
 * Looks for what the options name. A call may be given only some schemas, and code may import a
 * .proto that no option selects, so a name is missing only if no schema within reach declares it.
 * The search widens step by step, and ends when all names are found.
 */
export class NameSearch {
  readonly #project: Project;
  readonly #own: SchemaTexts;
  readonly #installed: SchemaTexts;
  /** The files that had the names last time. An editor searches after every keystroke. */
  #matched: string[] = [];

  constructor(project: Project) {
    const { root, include } = project.config;
    this.#project = project;
    this.#own = new SchemaTexts(() => [root, ...include]);
    this.#installed = new SchemaTexts(() => dependenciesOf(root));
  }

  /** `schemas` are all that were searched. */
  run(
    wanted: readonly OptionName[],
    files: readonly string[],
  ): { unmatched: Unmatched[]; schemas: Schema[] } {
    const unresolved = new Set(wanted.map((each): Unmatched => ({ ...each })));
    const schemas = new Set<Schema>();
    const matched = new Set<string>();
    const names = (): string[] => [...unresolved].map(({ name }) => name);
    const steps = [
      () => this.#compile([...this.#matched, ...files]),
      () => (names().some((name) => name.includes("protobuf")) ? builtIns() : []),
      () => this.#compile(this.#selected()),
      () => this.#compile(this.#own.mentioning(names())),
      () => this.#compile(this.#installed.mentioning(names())),
      () => this.#compile(this.#own.mentioning(names(), 1).slice(0, MAX_SIMILAR_FILES)),
    ];
    this.#project.snapshot(() => {
      for (const step of steps) {
        for (const model of unresolved.size > 0 ? step() : []) {
          const { schema } = model;
          if (schemas.has(schema)) continue;
          schemas.add(schema);
          for (const each of unresolved) {
            if (!resolvesName(model, each)) continue;
            unresolved.delete(each);
            if (!schema.source.isBuiltIn) matched.add(schema.source.id);
          }
        }
      }
    });
    this.#matched = [...matched];
    return { unmatched: [...unresolved], schemas: [...schemas] };
  }

  /**
   * The schemas that the caller selects, and those of adtproto.json, which the caller may override.
   */
  #selected(): string[] {
    const { root, schemas } = this.#project.config;
    const stored = loadConfig(findConfigFile(root), {}, root).schemas;
    return [schemas, stored].flatMap((each) => new Selection(each).list());
  }

  #compile(files: string[]): PartialSchema[] {
    const options = { scriptOnly: true };
    return this.#project.compileWithImports(files, options).map(({ source, schema }) => {
      if (schema) return { schema };
      const inspection = this.#project.inspect(source.id, options);
      return { schema: inspection.schema, lostWords: inspection.tree.lostWords };
    });
  }
}

/**
 * Whether this schema ends the search for the name. If the name is there but cannot take the
 * option, this records why and returns false.
 */
function resolvesName({ schema, lostWords }: PartialSchema, wanted: Unmatched): boolean {
  const subject = findSubject(schema, wanted.option, wanted.name);
  // In a schema with errors, assume that the name is right: the parser may have skipped it, and an
  // unknown type can change a field's label.
  if (subject === undefined) return lostWords?.has(wanted.name.replace(/.*\./, "")) ?? false;
  if (subject.misfit === undefined || lostWords) return true;
  wanted.misfit ??= subject.misfit;
  return false;
}

let builtInModels: PartialSchema[] | undefined;

function builtIns(): PartialSchema[] {
  const compiler = new Compiler(memoryHost({}));
  builtInModels ??= builtInIds().map((id) => ({ schema: compiler.inspect(id).schema }));
  return builtInModels;
}
