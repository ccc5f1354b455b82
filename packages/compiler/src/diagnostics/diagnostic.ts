import type { MissingRoot } from "../host.ts";
import type { Source, Span } from "../source.ts";
import { CATALOGUE, type Code, type Wording } from "./catalogue.ts";

export interface Diagnostic {
  /** Stable across releases. */
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  /** What to do about it. */
  readonly help: string;
  readonly source: Source;
  /** Undefined if it concerns the whole file. */
  readonly span?: Span | undefined;
  /** Text that mends the fault when put in the place of `span`. */
  readonly replacement?: string | undefined;
  /** A folder that would mend the fault as an include root. */
  readonly missingRoot?: MissingRoot | undefined;
  /** A second place: for a fault of an instance, where it lies in the generic type. */
  readonly related?:
    | { readonly source: Source; readonly span: Span; readonly message: string }
    | undefined;
}

type Details<C extends Code> = Parameters<(typeof CATALOGUE)[C]>;

/** The limit for each severity in each file. Further diagnostics are only counted. */
const MAX_DIAGNOSTICS = 100;
/**
 * Imports that fail only for a missing include root are shown as one error, so they have their own
 * limit.
 */
const MAX_MISSING_ROOTS = 1000;
const MAX_TEXT_LENGTH = 2000;

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

export function createDiagnostic<C extends Code>(
  source: Source,
  code: C,
  span: Span | undefined,
  ...details: Details<C>
): Diagnostic {
  const word = CATALOGUE[code] as (...details: Details<C>) => Wording;
  const place = span && { start: span.start, end: span.end };
  const { message, help, ...rest } = word(...details);
  const text = { message: shorten(message), help: shorten(help) };
  return { code, severity: "error", source, span: place, ...text, ...rest };
}

/** The text quotes names and strings from the schema, which can be megabytes long. */
function shorten(text: string): string {
  if (text.length <= MAX_TEXT_LENGTH) return text;
  return `${text.slice(0, MAX_TEXT_LENGTH / 2)} ... ${text.slice(-MAX_TEXT_LENGTH / 2)}`;
}

/** Collects the diagnostics of one file. */
export class Reporter {
  readonly source: Source;
  /** `errors` and `warnings` include the diagnostics past the limit. */
  errors = 0;
  warnings = 0;
  lastCode: Code | undefined;
  #missingRoots = 0;
  readonly #kept: Diagnostic[] = [];

  /** With `earlier`, it starts with a copy of that reporter's diagnostics. */
  constructor(source: Source, earlier?: Reporter) {
    this.source = source;
    if (earlier === undefined) return;
    this.errors = earlier.errors;
    this.warnings = earlier.warnings;
    this.#missingRoots = earlier.#missingRoots;
    this.#kept = [...earlier.#kept];
  }

  get hasErrors(): boolean {
    return this.errors > 0 || this.#missingRoots > 0;
  }

  /** Further errors are only counted, so the work of wording them well can be skipped. */
  get isFull(): boolean {
    return this.errors >= MAX_DIAGNOSTICS;
  }

  report<C extends Code>(code: C, span: Span | undefined, ...details: Details<C>): void {
    this.lastCode = code;
    // An import that only lacks an include root probably declares the unknown type.
    if (code === "unknown-type" && this.#missingRoots > 0) return;
    const diagnostic = createDiagnostic(this.source, code, span, ...details);
    if (diagnostic.missingRoot) {
      if (++this.#missingRoots <= MAX_MISSING_ROOTS) this.#kept.push(diagnostic);
      return;
    }
    this.#keep(diagnostic);
  }

  /**
   * Reports a diagnostic from inside a generic type at `use`, where the instance `name` is written.
   */
  reportAtUse(
    { code, severity, message, help, source, span }: Diagnostic,
    use: Span,
    name: string,
  ): void {
    const related = span && { source, span, message };
    const place = { source: this.source, span: { start: use.start, end: use.end } };
    this.#keep({
      code,
      severity,
      message: shorten(`in ${name}: ${message}`),
      help,
      ...place,
      related,
    });
  }

  #keep(diagnostic: Diagnostic): void {
    const count = isError(diagnostic) ? ++this.errors : ++this.warnings;
    if (count <= MAX_DIAGNOSTICS) this.#kept.push(diagnostic);
  }

  /** The diagnostics in source order, followed by the count of those past the limit. */
  finish(): Diagnostic[] {
    const diagnostics = this.#kept.toSorted(
      (first, second) => (first.span?.start ?? 0) - (second.span?.start ?? 0),
    );
    for (const [code, count] of [
      ["too-many-errors", this.errors],
      ["too-many-warnings", this.warnings],
    ] as const) {
      if (count > MAX_DIAGNOSTICS)
        diagnostics.push(createDiagnostic(this.source, code, undefined, count - MAX_DIAGNOSTICS));
    }
    return diagnostics;
  }

  lineOf(span: Span): number {
    return this.source.positionAt(span.start).line;
  }
}
