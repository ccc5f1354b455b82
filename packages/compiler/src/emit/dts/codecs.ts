// The values that a module exports for a message or `data`.

import type { Field, Message } from "../../model/model.ts";
import { filledFields, filledFieldsOfBranch, quote, UNKNOWN_BRANCH } from "../script.ts";
import type { Context } from "./context.ts";
import { displacedExports, docOfExport, docOfField } from "./docs.ts";
import { inputTypeOfMessage, valueTypeOf } from "./field-types.ts";
import { factorsOutSharedFields } from "./messages.ts";

/**
 * The codec's type and its arguments have names, which keeps hovers short. They are exported
 * because tsc has to name them when it writes the declarations of a user's module.
 */
export function printCodec(message: Message, context: Context): void {
  const { printer } = context;
  const name = message.scriptName;
  const initial = initialTypeOf(message);
  if (initial) printer.line(`export type ${name}$Init = ${initial};`);
  const types = [name, initial ? `${name}$Init` : name, inputTypeOfMessage(message, context)];
  const displaced = displacedExports(message.schema).get(name);
  // tsc treats an interface without members as its base type, and would then compare it with
  // `GeneratedCodec<T>` by type arguments and reject it. So every codec declares `defaults`.
  printer.block(
    `export interface ${name}$Codec extends $.GeneratedCodec<${types.join(", ")}>, $.HasJson<${message.jsonCodecName}> {`,
    () => {
      printDefaults(message, context);
      // If a user passes this codec where the displaced handle is expected, tsc's error quotes the
      // type of `file`. The notice is a key because tsc would shorten a string literal type to
      // `string`.
      if (displaced?.isHandle)
        printer.line(`readonly file?: { ${quote(displaced.notice)}: never };`);
    },
  );
  printer.docComment(docOfExport(message));
  printer.line(
    `export declare const ${name}: ${name}$Codec;`,
    `export declare function ${message.encodeName}(value: $.ReadonlyValue<${name}>, options?: $.EncodeOptions): $.Bytes;`,
    `export declare function ${message.decodeName}(bytes: $.ByteSource, options?: $.DecodeOptions): ${name};`,
    `export declare const ${message.schemaName}: $.Schema<${name}>;`,
    `export declare const ${message.jsonCodecName}: $.JsonCodec<${name}, ${message.jsonCodecName}>;`,
  );
}

function printDefaults(message: Message, context: Context): void {
  const { printer } = context;
  const fields = filledFields(message).filter((field) => field.default !== undefined);
  const printFields = (): void => {
    for (const field of fields) {
      context.fromMember(message, field, () => {
        printer.docComment(docOfField(field));
        printer.line(`readonly ${field.property}: ${valueTypeOf(field, context)};`);
      });
    }
  };
  if (fields.length > 0) printer.block("readonly defaults: {", printFields, "};");
  else printer.line("readonly defaults: {};");
}

/** The type of `create`'s argument. Undefined if it is the message's own type. */
function initialTypeOf(message: Message): string | undefined {
  const keys = (fields: Field[]): string =>
    fields.map(({ property }) => quote(property)).join(" | ");
  const name = message.scriptName;
  const shared = filledFields(message);
  if (message.union === undefined)
    return shared.length === 0 ? undefined : `$.Init<${name}, ${keys(shared)}>`;
  const isApart = factorsOutSharedFields(message);
  const repeated = isApart ? [] : shared;
  const entries = message.union.branches.flatMap((branch) => {
    const fields = [...filledFieldsOfBranch(branch), ...repeated];
    return fields.length === 0 ? [] : [`${branch.name}: ${keys(fields)}`];
  });
  if (message.union.isOpen && repeated.length > 0)
    entries.push(`${UNKNOWN_BRANCH}: ${keys(shared)}`);
  const own = entries.length === 0 ? undefined : `$.BranchInit<${name}, { ${entries.join("; ")} }>`;
  if (!isApart || shared.length === 0) return own;
  return `$.BranchInit<${own ?? name}, { [branch: string]: ${keys(shared)} }>`;
}
