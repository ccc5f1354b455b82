// Wraps a form in a converter from the `types` option.

import type { Linker } from "../linker.ts";
import type { ConverterImport } from "../value-options.ts";
import type { ValueForm } from "./value-form.ts";

export function convertedForm(wire: ValueForm, converter: ConverterImport): ValueForm {
  const name = (linker: Linker): string => linker.referToConverter(converter);
  const write: ValueForm["write"] = (tag, value, linker) =>
    wire.write(tag, `$.toWire(${name(linker)}, ${value})`, linker);
  const { literal, readPacked, writePacked } = wire;
  return {
    ...wire,
    script: undefined,
    isConverted: true,
    table: (linker) => `$.converted(${wire.table(linker)}, ${name(linker)})`,
    zero: (linker) => `$.fromWire(${name(linker)}, ${wire.zero(linker)})`,
    read: (linker) => `$.fromWire(${name(linker)}, ${wire.read(linker)})`,
    writer: (linker) => `(position, tag, item, depth) => ${write("tag", "item", linker)}`,
    write,
    toJson: (value, linker) => wire.toJson(`$.toWire(${name(linker)}, ${value})`, linker),
    fromJson: (json, linker) => `$.fromWire(${name(linker)}, ${wire.fromJson(json, linker)})`,
    ...(literal && {
      literal: (value, linker) => convertedValue(name(linker), literal(value, linker)),
    }),
    ...(readPacked && {
      readPacked: (linker) => `$.allFromWire(${name(linker)}, ${readPacked(linker)})`,
    }),
    ...(writePacked && {
      writePacked: (tag, list, linker) =>
        writePacked(tag, `$.allToWire(${name(linker)}, ${list})`, linker),
    }),
  };
}

/**
 * Converts a wire value outside a parser. No interpreter will redo the call there, so `$.convert`
 * reports a converter's failure itself.
 */
export function convertedValue(converter: string, wire: string): string {
  return `$.convert(${converter}, "fromWire", ${wire})`;
}
