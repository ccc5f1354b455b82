import { isAbsolute, relative } from "node:path";
import type { Diagnostic, Source, Span } from "@adtproto/compiler/internal";
import { lazy } from "./lazy.ts";

const LINES_ABOVE = 2;
const MAX_WIDTH = 160;

/** A diagnostic as plain data, for bundlers and for `--format json`. */
export interface Report {
  readonly code: string;
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly help: string;
  readonly file: string;
  /** These count from 1, columns in UTF-16 units. All are absent if it concerns the whole file. */
  readonly line?: number;
  readonly column?: number;
  readonly endLine?: number;
  readonly endColumn?: number;
  /** Text that fixes the problem when it replaces the range above. */
  readonly replacement?: string | undefined;
  /**
   * A second location, perhaps in another file. For an error in an instance, it is in the generic
   * type.
   */
  readonly related?: {
    readonly message: string;
    readonly file: string;
    readonly line: number;
    readonly column: number;
    readonly endLine: number;
    readonly endColumn: number;
  };
}

type Location = Pick<Diagnostic, "source" | "span">;
type Range = Required<Pick<Report, "line" | "column" | "endLine" | "endColumn">>;

/** An error in the user's schemas or options. The message says it all, so it has no stack trace. */
export class DiagnosticError extends Error {
  override readonly name = "DiagnosticError";
  readonly #diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    const merged = mergeMissingRoots(diagnostics);
    super(merged.map(formatDiagnostic).join("\n\n"));
    this.#diagnostics = merged;
    // Some tools print only this.
    this.stack = this.message;
  }

  /** A getter, so that logging the error does not dump whole schemas. */
  get diagnostics(): Diagnostic[] {
    return this.#diagnostics;
  }
}

/** Merges the import errors that one missing include root causes into the first of them. */
export function mergeMissingRoots(diagnostics: Diagnostic[]): Diagnostic[] {
  const groups = new Map<string | undefined, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    const group = groups.get(diagnostic.missingRoot?.id);
    if (group) group.push(diagnostic);
    else groups.set(diagnostic.missingRoot?.id, [diagnostic]);
  }
  return diagnostics.flatMap((diagnostic) => {
    const { missingRoot, message } = diagnostic;
    const group = groups.get(missingRoot?.id) ?? [];
    if (missingRoot === undefined || group.length === 1) return diagnostic;
    if (diagnostic !== group[0]) return [];
    const others = group.length === 2 ? "1 more import" : `${group.length - 1} more imports`;
    return { ...diagnostic, message: `${message}, nor ${others} under the same root` };
  });
}

export function toReport({
  code,
  severity,
  message,
  help,
  source,
  span,
  replacement,
  related,
}: Diagnostic): Report {
  const report = { code, severity, message, help, file: source.id };
  if (span === undefined) return report;
  const placed = { ...report, ...rangeOf(source, span), replacement };
  if (related === undefined) return placed;
  const range = rangeOf(related.source, related.span);
  return { ...placed, related: { message: related.message, file: related.source.id, ...range } };
}

function rangeOf(source: Source, span: Span): Range {
  const end = source.positionAt(span.end);
  return { ...source.positionAt(span.start), endLine: end.line, endColumn: end.column };
}

/** Relative to the current folder, where that is the shorter. */
export function displayPath(path: string): string {
  const short = isAbsolute(path) ? relative(process.cwd(), path) : path;
  return short !== "" && short.length < path.length ? short : path;
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { related } = diagnostic;
  const note = related ? [formatNote(related), formatFrame(related)] : [];
  return [formatHeadline(diagnostic), formatFrame(diagnostic), ...note, formatHelp(diagnostic)]
    .filter(Boolean)
    .join("\n");
}

function formatLocation({ source, span }: Location): string {
  const position = span && source.positionAt(span.start);
  return displayPath(source.id) + (position ? `:${position.line}:${position.column}` : "");
}

export function formatHeadline(diagnostic: Diagnostic): string {
  const { severity, code, message } = diagnostic;
  return `${formatLocation(diagnostic)}: ${severity}[${code}]: ${message}`;
}

export function formatNote(related: NonNullable<Diagnostic["related"]>): string {
  return `  note: ${formatLocation(related)}: ${related.message}`;
}

export function formatHelp({ help }: Diagnostic): string {
  return `  help: ${help}`;
}

/** The source lines around the span, with carets. Empty without a span. */
export function formatFrame({ source, span }: Location): string {
  if (span === undefined) return "";
  const start = source.positionAt(span.start);
  const end = source.positionAt(span.end);
  // Only a window goes to the library, so that a huge file or line costs no more than a small one.
  const startLine = Math.max(1, start.line - LINES_ABOVE);
  const left = start.column > MAX_WIDTH - 20 ? start.column - MAX_WIDTH / 2 : 0;
  const lines: string[] = [];
  for (let line = startLine; line <= start.line + 1; line++) {
    const text = source.lineText(line)?.slice(left, left + MAX_WIDTH);
    if (text || (text === "" && line <= start.line)) lines.push(printable(text));
  }
  const faulty = lines[start.line - startLine] ?? "";
  const [from, to] = [start.column, end.line === start.line ? end.column : Infinity].map((column) =>
    Math.min(column - left, faulty.length + 1),
  ) as [number, number];
  const location = {
    start: { line: start.line, column: from },
    end: { line: start.line, column: to },
  };
  const options = { startLine, linesAbove: LINES_ABOVE, linesBelow: 1 };
  const frame = lazy.codeFrame().codeFrameColumns(lines.join("\n"), location, options);
  if (!/[^\t -~]/.test(faulty)) return frame;
  // The library counts UTF-16 units, and a terminal gives a character no column, one or two.
  const blank = (text: string): string =>
    text.replace(/[^\t]+/g, (run) => " ".repeat(lazy.stringWidth()(run)));
  const carets = "^".repeat(blank(faulty.slice(from - 1, to - 1)).length || 1);
  return frame.replace(/^( +\| )[ \t]*\^+$/m, `$1${blank(faulty.slice(0, from - 1))}${carets}`);
}

/** Keeps a schema's control characters from the terminal, without moving any column. */
function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Cs}\u2028\u2029]/gu, "\ufffd");
}
