import type { Enum, EnumValue } from "../../model/model.ts";
import { canonicalValue } from "../../model/queries.ts";
import { quote } from "../script.ts";
import type { Context } from "./context.ts";
import { docOfExport, docOfValue } from "./docs.ts";

export function printEnumType(type: Enum, context: Context): void {
  const names = type.values.map(({ name }) => quote(name)).join(" | ");
  context.printer.line(
    `${context.head("type", type)} = ${names}${type.isOpen ? " | number" : ""};`,
  );
}

/** Prints `E`, `ENumbers` and `ENames`. */
export function printEnumObjects(type: Enum, context: Context): void {
  const { printer } = context;
  const { scriptName, values } = type;
  const printObject = (name: string, print: () => void): void =>
    printer.block(`export declare const ${name}: {`, print, "};");
  const printEntry = (value: EnumValue, entry: string, hasDoc = false): void =>
    context.fromMember(type, value, () => {
      if (hasDoc) printer.docComment(docOfValue(value));
      printer.line(`readonly ${entry};`);
    });

  printer.docComment(docOfExport(type));
  printObject(scriptName, () => {
    for (const value of values)
      printEntry(value, `${value.name}: ${quote(canonicalValue(type, value).name)}`, true);
  });
  printer.docComment([`The number of each value of \`${scriptName}\`.`]);
  printObject(type.numbersName, () => {
    for (const value of values) printEntry(value, `${value.name}: ${value.number}`);
  });
  printer.docComment([`The value of \`${scriptName}\` that has each number.`]);
  printObject(type.namesName, () => {
    for (const value of values) {
      const key = value.number < 0 ? `"${value.number}"` : value.number;
      if (canonicalValue(type, value) === value) printEntry(value, `${key}: ${quote(value.name)}`);
    }
    printer.line(`readonly [number: number]: keyof typeof ${scriptName} | undefined;`);
  });
}
