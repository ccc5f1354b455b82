import { type Diagnostic, Source, type Span } from "@adtproto/compiler/internal";
import type ts from "typescript";
import type { Literal } from "./shapes.ts";

type Wording = Pick<Diagnostic, "severity" | "message" | "help">;
export type Code = keyof typeof CATALOGUE;
export type Details<C extends Code> = Parameters<(typeof CATALOGUE)[C]>;

function error(message: string, help: string): Wording {
  return { severity: "error", message, help };
}

function warning(message: string, help: string): Wording {
  return { severity: "warning", message, help };
}

const LEAVE_OUT = "To leave it out, tag it with @adt ignore, or name the types to convert.";

/** Every diagnostic of the TypeScript converter. docs/from-typescript.md lists the same. */
export const CATALOGUE = {
  "typescript-not-found": (cause: string) =>
    error(
      `converting needs the compiler API of TypeScript 5 or 6, but ${cause}`,
      "Install typescript@6, or beside TypeScript 7 the package @typescript/typescript6.",
    ),
  "invalid-typescript": (message: string) => error(message, "Mend the file, so that tsc reads it."),
  "unresolved-type": (name: string) =>
    error(
      `TypeScript cannot resolve ${name}`,
      "Run tsc for the cause. Install the project's dependencies, and check the import and the paths of tsconfig.json.",
    ),
  "no-types": () =>
    error(
      "this file exports no type that can be a declaration",
      "Export an interface, a union or an enum, or name one after the file.",
    ),
  "no-such-type": (name: string, meant: string | undefined) =>
    error(
      `no type is named ${name}${meant === undefined ? "" : `; did you mean ${meant}?`}`,
      "Name a type that this file declares or exports.",
    ),
  "no-form": (path: string, what: string, remedy: string) =>
    error(`${path} is ${what}, which has no form in .adt`, `${remedy} ${LEAVE_OUT}`),
  "no-discriminant": (path: string, cause: string) =>
    error(
      `${path} is a union without a discriminant: ${cause}`,
      `Make each member an object with a literal of its own in "type", as in { type: "Text"; value: string }. For any JSON, write unknown. ${LEAVE_OUT}`,
    ),
  "endless-type": (path: string) =>
    error(
      `${path} nests anonymous types without end, or too deeply`,
      "Give the recursive part an interface of its own, whose type arguments do not grow.",
    ),
  "invalid-tag": (tag: string, path: string, allowed: readonly string[]) =>
    error(
      `@adt ${tag} does not fit ${path}`,
      tag === "ignore"
        ? "This type is in use. Tag the properties that use it too."
        : allowed.length > 0
          ? `Write one of ${allowed.join(", ")}.`
          : "Move the tag to a number.",
    ),

  "invalid-tsconfig": (message: string) =>
    warning(message, "Mend it if a type is not found. Its other settings are in use."),
  "legacy-encoding": () =>
    warning("this file is not UTF-8, so characters such as this one are lost", "Save it as UTF-8."),
  "written-out": (name: string, what: string) =>
    warning(
      `${name} is ${what}, so it gets no declaration and is written out where it is used`,
      `To encode one by itself, export an interface with a property that uses ${name}.`,
    ),
  "renamed-discriminant": (path: string, property: string, example: string) =>
    warning(
      `${path} is discriminated by "${property}", but a data by "type": ${example}`,
      'Rename the property to "type" and give it strings, or translate values where they are encoded and decoded.',
    ),
  renamed: (what: string, from: Literal, to: string) =>
    warning(
      `the ${what} ${JSON.stringify(from)} becomes ${JSON.stringify(to)} in the generated code`,
      "Rename it in TypeScript too, or translate between the two.",
    ),
  "null-as-absent": (path: string) =>
    warning(
      `${path} becomes optional, so null comes back as undefined`,
      "Build values with from, which takes null for absence. encode refuses null.",
    ),
  "absent-as-empty": (path: string, kind: string) =>
    warning(
      `${path} may be absent, but a ${kind} cannot: it comes back empty`,
      `Build values with from, which fills it in. If absence matters, put the ${kind} in an optional object.`,
    ),
  "wrapped-collection": (path: string) =>
    warning(
      `${path} nests lists or maps, so each inner one becomes { values: ... }`,
      "Wrap the inner ones so in TypeScript too, or give the message a converter with the types option.",
    ),
  "numeric-enum": (name: string, member: string, number: number) =>
    warning(
      `${name} is a numeric enum, but its values come back as names: ${number} as "${member}"`,
      `Build values with from, which takes the numbers. ${name}Numbers has the number of each name.`,
    ),
  "changed-type": (path: string, change: string, help: string) =>
    warning(`${path} ${change}`, help),
  "needs-option": (type: string, otherwise: string, setting: string) =>
    warning(
      `every ${type} comes back as ${otherwise} with this project's options`,
      `Set ${setting} in adtproto.json, which holds for all its schemas.`,
    ),
};

/** Where a diagnostic points: a node, the path of a whole file, or a span. */
export type Place = ts.Node | string | { readonly file: ts.SourceFile; readonly span: Span };

export class Reporter {
  readonly #diagnostics = new Map<string, Diagnostic>();
  readonly #sources = new Map<ts.SourceFile, Source>();

  /** In source order. */
  get diagnostics(): Diagnostic[] {
    return [...this.#diagnostics.values()].sort(
      (first, second) =>
        first.source.id.localeCompare(second.source.id) ||
        (first.span?.start ?? 0) - (second.span?.start ?? 0),
    );
  }

  report<C extends Code>(code: C, place: Place, ...details: Details<C>): void {
    const describe = CATALOGUE[code] as (...details: Details<C>) => Wording;
    this.add(code, place, describe(...details));
  }

  add(code: string, place: Place, { severity, message, help }: Wording): void {
    const { source, span } = this.#locate(place);
    // A property that several types inherit is reported once, and a missing option once in all.
    const isOnce = span === undefined || code === "needs-option";
    const key = isOnce
      ? message
      : [code, source.id, span.start, code === "renamed" ? message : help].join();
    if (!this.#diagnostics.has(key))
      this.#diagnostics.set(key, { code, severity, message, help, source, span });
  }

  #locate(place: Place): Pick<Diagnostic, "source" | "span"> {
    if (typeof place === "string") return { source: new Source(place, place, "") };
    const { file, span } =
      "span" in place
        ? place
        : { file: place.getSourceFile(), span: { start: place.getStart(), end: place.end } };
    const source = this.#sources.get(file) ?? new Source(file.fileName, file.fileName, file.text);
    this.#sources.set(file, source);
    return { source, span };
  }
}
