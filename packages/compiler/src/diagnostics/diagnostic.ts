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
}

type Details<C extends Code> = Parameters<(typeof CATALOGUE)[C]>;

/** A file with more than this is no schema, and a report of all its faults would help nobody. */
const MAX_DIAGNOSTICS = 1000;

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
  return { code, severity: "error", source, span: place, ...word(...details) };
}

/** Collects the diagnostics of one file. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  readonly source: Source;
  #errors = 0;

  constructor(source: Source) {
    this.source = source;
  }

  get hasErrors(): boolean {
    return this.#errors > 0;
  }

  /** Further errors are dropped, so the work of wording them well can be skipped. */
  get isFull(): boolean {
    return this.#errors > MAX_DIAGNOSTICS;
  }

  report<C extends Code>(code: C, span: Span | undefined, ...details: Details<C>): void {
    if (this.isFull) return;
    const diagnostic = createDiagnostic(this.source, code, span, ...details);
    if (isError(diagnostic)) this.#errors++;
    this.diagnostics.push(
      this.isFull
        ? createDiagnostic(this.source, "too-many-errors", span, MAX_DIAGNOSTICS)
        : diagnostic,
    );
  }

  lineOf(span: Span): number {
    return this.source.positionAt(span.start).line;
  }
}
