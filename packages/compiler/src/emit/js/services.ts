import type { Message, Method, Service } from "../../model/model.ts";
import { optionOf } from "../../model/options.ts";
import { protoNameOfService } from "../../model/queries.ts";
import { quote } from "../script.ts";
import { type Context, decodeCall, encodeCall, literalKey, PURE, printExport } from "./context.ts";

/** Prints the definition of a service, and its handle for reflection. */
export function printService(service: Service, context: Context): void {
  const { printer, linker } = context;
  const { schema, schemaName } = service;
  printer.gap();
  printer.from(schema.source, service.span, () => {
    printExport(service, context, (head) => {
      printer.block(
        `${head} = {`,
        () => {
          for (const method of service.methods) printMethod(service, method, context);
        },
        "};",
      );
    });
    printer.gap();
    printer.line(
      `${context.exports.declare("const", schemaName)} = { kind: "service", typeName: ${quote(protoNameOfService(service))}, file: ${linker.referToFile(schema)} };`,
    );
  });
}

function printMethod(service: Service, method: Method, context: Context): void {
  const { printer } = context;
  const side = (type: Message, isStream: boolean): string =>
    `{ encode: (value) => ${encodeCall(type, "undefined", context)}, decode: (bytes) => ${decodeCall(type, "undefined", context)}${isStream ? ", isStream: true" : ""} },`;
  const level = optionOf(method, "idempotency_level");
  printer.from(service.schema.source, method.span, () => {
    printer.docComment(method.doc);
    printer.block(
      `${literalKey(method.property)}: ${PURE} $.method(`,
      () => {
        printer.line(
          `${quote(`/${protoNameOfService(service)}/${method.protoName}`)},`,
          side(method.input, method.streamsInput),
          side(method.output, method.streamsOutput),
        );
        if (level === "IDEMPOTENT" || level === "NO_SIDE_EFFECTS")
          printer.line(`{ idempotencyLevel: "${level}" },`);
      },
      "),",
    );
  });
}
