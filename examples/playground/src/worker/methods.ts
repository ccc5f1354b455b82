import {
  Compiler,
  type Diagnostic,
  emitCppHeader,
  emitCppSource,
  emitDeclarations,
  emitModule,
  emitProto,
  format,
  memoryHost,
  pin,
  type Schema,
} from "@adtproto/compiler";
import {
  completeAt,
  describe,
  findReference,
  type Inspection,
  implicitNumbers,
} from "@adtproto/compiler/internal";
import type { Methods, OutputKind, Problem } from "../protocol.ts";
import { encode, exportedMessages } from "./encode.ts";
import { exampleOf } from "./example.ts";

const FILE = "playground.adt";

const EMITTERS: Record<OutputKind, (schema: Schema) => string> = {
  typescript: emitDeclarations,
  javascript: (schema) => emitModule(schema).code,
  proto: emitProto,
  cppHeader: emitCppHeader,
  cppSource: emitCppSource,
};

const files = { [FILE]: "" };
const compiler = new Compiler(memoryHost(files));

function write(text: string): void {
  // The compiler's offsets leave out a byte-order mark, and the editor's count it.
  files[FILE] = text.replace(/^\ufeff/, " ");
}

function inspect(text: string): Inspection {
  write(text);
  return compiler.inspect(FILE);
}

/** Undefined if the schema has errors. */
function withSchema<Result>(text: string, use: (schema: Schema) => Result): Result | undefined {
  write(text);
  const { schema } = compiler.compile(FILE);
  return schema && use(schema);
}

function toProblem({ source, span, severity, code, message, ...rest }: Diagnostic): Problem {
  const place = source.id === FILE ? span : undefined;
  const help =
    code === "import-not-found" && rest.replacement === undefined
      ? "The playground has one file, which can import only google/protobuf/*.proto."
      : rest.help;
  const replacement = place && rest.replacement;
  return { start: 0, end: 0, ...place, severity, code, message, help, replacement };
}

export const methods: Methods = {
  analyze(text) {
    const { diagnostics, schema } = inspect(text);
    return {
      problems: diagnostics.map(toProblem),
      hints: implicitNumbers(schema),
      types: withSchema(text, (sound) => [...exportedMessages(sound).keys()]),
    };
  },

  hover(text, offset) {
    const reference = findReference(inspect(text), offset);
    if (reference === undefined) return undefined;
    const { start, end } = reference.span;
    const { title, doc, shape, rules = [] } = describe(reference);
    const code = [shape, ...rules].filter(Boolean).join("\n");
    return { start, end, title, doc: doc.join("\n"), code };
  },

  complete(text, offset) {
    const found = completeAt(inspect(text), offset);
    if (found === undefined) return undefined;
    const options = found.suggestions.map(({ kind, text: label, detail = "", doc = [] }) => ({
      label,
      type: kind,
      detail,
      info: doc.join("\n"),
    }));
    return { start: found.span.start, end: found.span.end, options };
  },

  format: (text) => format(inspect(text).source),
  pin: (text) => withSchema(text, pin),
  emit: (text, kind) => withSchema(text, EMITTERS[kind]),

  example: (text, type) =>
    withSchema(text, (schema) => {
      const message = exportedMessages(schema).get(type);
      return message && `${JSON.stringify(exampleOf(message), undefined, 2)}\n`;
    }),

  encode: async (text, type, json) => withSchema(text, (schema) => encode(schema, type, json)),
};
