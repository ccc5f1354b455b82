import { wordSet } from "../../lower/word-set.ts";
import type { Declared } from "../../model/model.ts";
import type { Context } from "./context.ts";

/** Globals that this module needs, or that bundlers use in what they add to it. */
const isGlobal = wordSet(`
  Array Error Function Infinity Map NaN Object Promise Reflect String Symbol Uint8Array
  exports global module process require self window`);

/** What is named after a global is exported by that name, but does not hide it in here. */
export function printExport(
  { scriptName: name, doc }: Pick<Declared, "scriptName" | "doc">,
  { printer }: Context,
  print: (head: string) => void,
): void {
  printer.docComment(doc);
  if (isGlobal(name) || name.startsWith("__")) {
    print(`const $export${name}`);
    printer.line(`export { $export${name} as ${name} };`);
  } else {
    print(`export const ${name}`);
  }
}
