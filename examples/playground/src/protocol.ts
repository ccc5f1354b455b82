// What the page and the worker say to each other. It is all plain data, which the page shows as text.

import type { Span } from "@adtproto/compiler";

export type OutputKind = "typescript" | "javascript" | "proto" | "cppHeader" | "cppSource";

export interface Problem extends Span {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly help: string;
  /** Text that mends the fault when put in the place of the span. */
  readonly replacement: string | undefined;
}

/** An automatic number, as it would be written at `offset`. */
export interface Hint {
  readonly offset: number;
  readonly text: string;
}

export interface Analysis {
  readonly problems: Problem[];
  readonly hints: Hint[];
  /** The full names of the types that a value may have. Undefined if the schema has errors. */
  readonly types: string[] | undefined;
}

export interface Hover extends Span {
  readonly title: string;
  readonly doc: string;
  readonly code: string;
}

export interface Completions extends Span {
  readonly options: { label: string; type: string; detail: string; info: string }[];
}

/** A field, or an element of a packed list. In order, the rows have each byte once. */
export interface Row {
  readonly depth: number;
  /** These three are in hex. A message's or a packed list's payload is in the rows that follow. */
  readonly key: string;
  readonly length: string;
  readonly payload: string;
  /** An element of a packed list has none. */
  readonly number: number | undefined;
  readonly name: string;
  readonly type: string;
  readonly value: string;
}

export type Encoding =
  | { readonly error: string }
  | { readonly size: number; readonly hex: string; readonly rows: Row[]; readonly isCut: boolean };

/** Each takes the schema's text, so a new worker can carry on where another stopped. */
export interface Methods {
  analyze(text: string): Analysis;
  hover(text: string, offset: number): Hover | undefined;
  complete(text: string, offset: number): Completions | undefined;
  /** These give undefined if errors in the schema prevent them. */
  format(text: string): string | undefined;
  pin(text: string): string | undefined;
  emit(text: string, kind: OutputKind): string | undefined;
  example(text: string, type: string): string | undefined;
  encode(text: string, type: string, json: string): Promise<Encoding | undefined>;
}

export interface Request {
  readonly method: keyof Methods;
  readonly parameters: unknown[];
}

/** The worker sends "ready" once, and then a reply for each request. */
export type Reply = "ready" | { readonly result: unknown };
