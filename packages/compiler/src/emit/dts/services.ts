import type { Service } from "../../model/model.ts";
import type { Context } from "./context.ts";
import { docOf, docOfExport } from "./docs.ts";

export function printService(service: Service, { printer, linker }: Context): void {
  const name = service.scriptName;
  printer.docComment(docOf(service));
  // A type alias, because an interface is not assignable to the index signatures of the gRPC
  // libraries.
  printer.block(
    `export type ${name} = {`,
    () => {
      for (const method of service.methods) {
        const types = [method.input, method.output].map((type) => linker.refer(type));
        printer.from(service.schema.source, method.span, () => {
          printer.docComment(docOf(method));
          printer.line(
            `readonly ${method.property}: $.Method<${[...types, method.streamsInput, method.streamsOutput].join(", ")}>;`,
          );
        });
      }
    },
    "};",
  );
  printer.docComment(docOfExport(service));
  printer.line(
    `export declare const ${name}: ${name};`,
    `export declare const ${service.schemaName}: $.ServiceSchema;`,
  );
}
