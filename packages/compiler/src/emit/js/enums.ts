import type { Enum, EnumValue } from "../../model/model.ts";
import { canonicalValue } from "../../model/queries.ts";
import { hasOwnJsonNames } from "../proto-json.ts";
import { quote } from "../script.ts";
import { type Context, isForSpeed, literalKey, printExport } from "./context.ts";

/** Up to this many names, comparing with each is faster than looking one up. */
const MAX_COMPARED = 12;

/** Prints `const E = { A: "A" }`, `ENumbers` and `ENames`. */
export function printEnumObjects(type: Enum, context: Context): void {
  const { printer, exports } = context;
  printExport(type, context, (head) => {
    printer.block(
      `${head} = {`,
      () => {
        for (const value of type.values) {
          printer.docComment(value.doc);
          printer.line(`${literalKey(value.name)}: ${quote(canonicalValue(type, value).name)},`);
        }
      },
      "};",
    );
  });
  printer.line(
    `${exports.declare("const", type.numbersName)} = { ${numberEntries(type)} };`,
    `${exports.declare("const", type.namesName)} = { ${nameEntries(type)} };`,
  );
}

/** Prints what turns numbers into names, and back. A `data`'s tags have these too. */
export function printEnumTables(type: Enum, context: Context): void {
  const { printer, linker, exports } = context;
  const head = (keyword: "const" | "function", prefix: string): string =>
    exports.declare(keyword, linker.refer(type, prefix), type.schema);
  printer.gap();
  printer.line(
    `${head("const", "$names")} = ${namesLiteral(type)};`,
    `${head("const", "$numbers")} = { __proto__: null, ${numberEntries(type)} };`,
  );
  if (hasOwnJsonNames(type)) {
    const lowered = {
      ...type,
      values: type.values.map((value) => ({ ...value, name: value.protoName })),
    };
    printer.line(
      `${head("const", "$jsonNames")} = ${namesLiteral(lowered)};`,
      `${head("const", "$jsonNumbers")} = { __proto__: null, ${numberEntries(lowered)} };`,
    );
  }
  if (!isForSpeed(context)) return;

  // An open enum passes any other value through, and the int32 writer validates it.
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

function numberEntries({ values }: Enum): string {
  return values.map(({ name, number }) => `${literalKey(name)}: ${number}`).join(", ");
}

/** One value for each number. Where aliases share a number, the first is used. */
function namedValues(type: Enum): EnumValue[] {
  return type.values.filter((value) => canonicalValue(type, value) === value);
}

function nameEntries(type: Enum): string {
  return namedValues(type)
    .map(({ name, number }) => `${number < 0 ? `"${number}"` : number}: ${quote(name)}`)
    .join(", ");
}

/** The names by number: a sparse array if the numbers are dense enough, and otherwise an object. */
function namesLiteral(type: Enum): string {
  const values = namedValues(type);
  if (values.some(({ number }) => number < 0 || number >= 2 * values.length))
    return `{ ${nameEntries(type)} }`;
  const list: (string | undefined)[] = [];
  for (const { number, name } of values) list[number] = quote(name);
  return `[${list.join(", ")}]`;
}
