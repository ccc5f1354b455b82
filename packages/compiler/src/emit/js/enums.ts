import type { Enum } from "../../model/model.ts";
import { quote } from "../script.ts";
import { type Context, isForSpeed, literalKey, printExport } from "./context.ts";

/** Up to this many names, comparing with each is faster than looking one up. */
const MAX_COMPARED = 12;

/** Prints `const E = { A: "A" }`. */
export function printEnumObject(type: Enum, context: Context): void {
  const { printer } = context;
  printExport(type, context, (head) => {
    printer.block(
      `${head} = {`,
      () => {
        for (const { name, doc } of type.values) {
          printer.docComment(doc);
          printer.line(`${literalKey(name)}: ${quote(name)},`);
        }
      },
      "};",
    );
  });
}

/** Prints what turns numbers into names, and back. A `data`'s tags have these too. */
export function printEnumTables(type: Enum, context: Context): void {
  const { printer, linker, exports } = context;
  const head = (keyword: "const" | "function", prefix: string): string =>
    exports.declare(keyword, linker.refer(type, prefix), type.schema);
  const numbers = type.values.map(({ name, number }) => `${literalKey(name)}: ${number}`);
  printer.gap();
  printer.line(
    `${head("const", "$names")} = ${namesLiteral(type)};`,
    `${head("const", "$numbers")} = { __proto__: null, ${numbers.join(", ")} };`,
  );
  if (!isForSpeed(context)) return;

  // What is no name is passed on, for the writer of an int32 to judge.
  const otherwise = type.isOpen ? "name" : "undefined";
  printer.block(`${head("function", "$toNumber")}(name) {`, () => {
    if (type.values.length > MAX_COMPARED) {
      const lookUp = `${linker.refer(type, "$numbers")}[name]`;
      printer.line(`return typeof name === "string" ? ${lookUp} : ${otherwise};`);
      return;
    }
    printer.block("switch (name) {", () => {
      for (const { name, number } of type.values)
        printer.line(`case ${quote(name)}: return ${number};`);
    });
    printer.line(`return ${otherwise};`);
  });
}

/** An array, with holes if there are few. Of two aliases, the first is the number's name. */
function namesLiteral({ values }: Enum): string {
  const names = new Map<number, string>();
  for (const { number, name } of values) if (!names.has(number)) names.set(number, quote(name));
  const numbers = [...names.keys()];
  if (numbers.some((number) => number < 0 || number >= 2 * names.size))
    return `{ ${numbers.map((number) => `${number < 0 ? `"${number}"` : number}: ${names.get(number)}`).join(", ")} }`;
  const list: (string | undefined)[] = [];
  for (const [number, name] of names) list[number] = name;
  return `[${list.join(", ")}]`;
}
