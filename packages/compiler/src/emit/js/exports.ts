import type { Schema } from "../../model/model.ts";
import { wordSet } from "../../naming/word-set.ts";
import type { Printer } from "../printer.ts";
import type { ModuleFormat } from "../script.ts";

/** Globals that this module needs, or that bundlers and Jest put in its scope. */
const isGlobal = wordSet(`
  Array Error Function Infinity Map NaN Number Object Promise Reflect String Symbol Uint8Array
  exports global jest module process require self window`);

/** Declares a module's top-level bindings, and exports them in its format. */
export class Exports {
  readonly #schema: Schema;
  readonly #isCommonJs: boolean;
  /** The exports that are listed at the end of the module, each with its local binding. */
  readonly #listed = new Map<string, string>();

  constructor(schema: Schema, format: ModuleFormat | undefined) {
    this.#schema = schema;
    this.#isCommonJs = format === "cjs";
  }

  /**
   * The start of a declaration, such as `export const User`. A declaration copied in from another
   * `owner` is not exported. One named like a global is exported by that name, but bound to another
   * so that it does not shadow the global.
   */
  declare(keyword: "const" | "function", name: string, owner: Schema = this.#schema): string {
    if (owner !== this.#schema) return `${keyword} ${name}`;
    const binding = isGlobal(name) || name.startsWith("__") ? `$export${name}` : name;
    if (binding === name && !this.#isCommonJs) return `export ${keyword} ${name}`;
    this.#listed.set(name, binding);
    return `${keyword} ${binding}`;
  }

  printList(printer: Printer): void {
    printer.gap();
    for (const [name, binding] of this.#listed) {
      // Node finds the names of a CommonJS module, for `import`, by these assignments.
      printer.line(
        this.#isCommonJs ? `exports.${name} = ${binding};` : `export { ${binding} as ${name} };`,
      );
    }
  }
}
