import type { LoadedImport } from "../analyze/file.ts";
import { Compiler, type Inspection } from "../compiler.ts";
import { STAY_PROTO } from "../diagnostics/catalogue.ts";
import { type Diagnostic, isError, Reporter } from "../diagnostics/diagnostic.ts";
import { relativeSpecifier } from "../emit/script.ts";
import type { Host } from "../host.ts";
import type { Field, Message } from "../model/model.ts";
import { messagesOf } from "../model/queries.ts";
import { format } from "../rewrite/format.ts";
import type { Source } from "../source.ts";
import type { Statement } from "../syntax/tree.ts";
import { statementsIn } from "../syntax/walk.ts";
import { findRenames, reportDifferences, reportUnconvertible } from "./differences.ts";
import type { Rendering } from "./draft.ts";
import { type FoundUnion, recognizeUnion } from "./recognize.ts";
import { translate } from "./translate.ts";

export interface Conversion {
  /** The .adt, formatted. Undefined if there is an error. */
  readonly text: string | undefined;
  /** Their spans are in the .proto, not in `text`. */
  readonly diagnostics: Diagnostic[];
}

/** The id under which the draft .adt is compiled, so that it hides no file of the host. */
const DRAFT_ID = "converted:";

/** Turns .proto files into .adt with the same bytes. It compiles each import only once. */
export class ProtoConverter {
  readonly #host: Host;
  readonly #compiler: Compiler;
  #draft = { destination: "", text: "" };

  constructor(host: Host) {
    this.#host = host;
    const placeOf = (id: string): string => (id === DRAFT_ID ? this.#draft.destination : id);
    this.#compiler = new Compiler({
      read: (id) => (id === DRAFT_ID ? this.#draft.text : host.read(id)),
      nameOf: (id) => (id === DRAFT_ID ? adtName(host.nameOf(placeOf(id))) : host.nameOf(id)),
      resolve: (specifier, importerId) => host.resolve(specifier, placeOf(importerId)),
    });
  }

  /** `destination` is the id that the .adt will have, from where its imports must be found. */
  convert(id: string, destination: string = adtName(id)): Conversion {
    const original = this.#compiler.inspect(id);
    if (original.diagnostics.some(isError))
      return { text: undefined, diagnostics: original.diagnostics };
    const reporter = new Reporter(original.source);
    reportUnconvertible(original.schema, reporter);
    if (reporter.hasErrors) return { text: undefined, diagnostics: reporter.finish() };
    return this.#convert(original, destination);
  }

  /**
   * The names that the .adt lowers to are only known by compiling it. So each attempt is compiled,
   * and the next one drops the guesses that failed. A dropped guess is never retried, so the loop
   * ends.
   */
  #convert(original: Inspection, destination: string): Conversion {
    const { schema, tree, source } = original;
    const paths = this.#findPaths(original.imports, destination);
    const unions = new Map<Message, FoundUnion>();
    const renamed = new Set<Field>();
    /** The unions recognized on the guess that suffixes such as `_1` came from lowering. */
    const guessed = new Set<Message | undefined>();
    const recognize = (message: Message, undoesRenames: boolean): void => {
      const union = recognizeUnion(message, undoesRenames);
      if (union) unions.set(message, union);
      else unions.delete(message);
      if (union && undoesRenames) guessed.add(message);
      else guessed.delete(message);
    };
    for (const message of messagesOf(schema)) recognize(message, true);

    for (;;) {
      const reporter = new Reporter(source);
      const rendering = translate(schema, tree, { unions, renamed, paths }, reporter);
      this.#draft = { destination, text: rendering.text };
      const result = this.#compiler.compile(DRAFT_ID);
      const faults = result.own.diagnostics.map((each) => relocate(each, rendering, source));

      if (result.schema === undefined) {
        if (unions.size === 0) return { text: undefined, diagnostics: faults.filter(isError) };
        const suspects = unionsWithErrors(original, unions, faults);
        for (const message of suspects.length > 0 ? suspects : [...unions.keys()]) {
          if (guessed.has(message)) recognize(message, false);
          else unions.delete(message);
        }
        continue;
      }

      const renames = findRenames(schema, result.schema);
      const misread = new Set(
        renames.flatMap(({ owner }) => (owner && guessed.has(owner) ? owner : [])),
      );
      for (const message of misread) recognize(message, false);
      if (misread.size > 0) continue;
      const keyless = renames
        .flatMap(({ kind, original }) => (kind === "field" ? (original as Field) : []))
        .filter((field) => !field.jsonName && !renamed.has(field));
      for (const field of keyless) renamed.add(field);
      if (keyless.length > 0) continue;

      reportDifferences(schema, unions, reporter);
      for (const { kind, original: named, lowered } of renames)
        reporter.report("renamed-declaration", named.span, kind, named.name, lowered);
      // A renamed package is already reported as a renamed declaration, with advice that fits a
      // conversion.
      const diagnostics = [
        ...reporter.finish(),
        ...faults.filter(({ code }) => code !== "renamed-package"),
      ];
      diagnostics.sort(
        (first, second) => (first.span?.start ?? Infinity) - (second.span?.start ?? Infinity),
      );
      return { text: format(result.source), diagnostics };
    }
  }

  /** An import keeps its path if that leads to the same file from the destination. */
  #findPaths(imports: LoadedImport[], destination: string): Map<Statement, string> {
    const paths = new Map<Statement, string>();
    const withSlashes = (id: string): string => id.replaceAll("\\", "/");
    for (const { node, schema } of imports) {
      if (schema === undefined || schema.source.isBuiltIn) continue;
      const { id, name, isProto } = schema.source;
      const written = node.path.text ?? "";
      const path = [
        isProto ? written : written.replace(/\.proto$/i, ""),
        name,
        relativeSpecifier(withSlashes(destination), withSlashes(id)),
      ].find((each) => this.#host.resolve(each, destination).id === id);
      if (path !== undefined && path !== written) paths.set(node, path);
    }
    return paths;
  }
}

/** `x.adt`, for `x.proto` and for `x.adt.proto`. */
function adtName(path: string): string {
  return path.replace(/(\.adt)?(\.proto)?$/i, ".adt");
}

/** Moves a diagnostic of the .adt, which the user has not seen, to its cause in the .proto. */
function relocate(diagnostic: Diagnostic, rendering: Rendering, source: Source): Diagnostic {
  if (diagnostic.source.id !== DRAFT_ID) return diagnostic;
  const { code, severity, message, span } = diagnostic;
  const help = isError(diagnostic) ? `${diagnostic.help} Or ${STAY_PROTO}.` : diagnostic.help;
  return {
    code,
    severity,
    message: `in the .adt, ${message}`,
    help,
    source,
    span: span && rendering.originOf(span),
  };
}

/** For each error, the innermost union around it. */
function unionsWithErrors(
  { tree }: Inspection,
  unions: ReadonlyMap<Message, FoundUnion>,
  faults: Diagnostic[],
): Message[] {
  const byName = new Map([...unions.keys()].map((message) => [message.span.start, message]));
  const blocks = [...statementsIn(tree.statements)].flatMap((node) => {
    const message = node.kind === "message" && byName.get(node.name.start);
    return message ? { message, start: node.start, end: node.end } : [];
  });
  const found = faults
    .filter(isError)
    .flatMap(
      ({ span }) =>
        (span &&
          blocks.findLast(({ start, end }) => start <= span.start && span.start < end)?.message) ??
        [],
    );
  return [...new Set(found)];
}
