import { addMapping, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import type { Doc } from "../model/model.ts";
import type { Source, Span } from "../source.ts";
import { oneLine } from "./header.ts";

/** Version 3. `sources` holds the names of the schemas. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Origin {
  readonly source: Source;
  readonly span: Span;
}

/** The first character of what would end a comment, or instruct a compiler or bundler from it. */
const MEANINGFUL_IN_SCRIPT = /\*(?=\/)|[@#](?=ts-|jsx|__[A-Z]|\s*source(?:Mapping)?URL)/g;

const LINES_IN_CHUNK = 200;

/** Collects lines. It owns their indentation and remembers where in a schema each comes from. */
export class Printer {
  /**
   * The earlier lines, joined into chunks. Until it is joined, V8 holds a line as a rope of small
   * strings, which the garbage collector would keep copying.
   */
  readonly #chunks: string[] = [];
  #lines: string[] = [];
  /** The place in a schema of each line printed so far. */
  readonly #origins: (Origin | undefined)[] = [];
  #indent = "";
  #origin: Origin | undefined;

  /** The number that the next line will have. */
  get nextLine(): number {
    return this.#origins.length + 1;
  }

  line(...texts: string[]): void {
    for (const text of texts) this.verbatim(this.#indent + text);
  }

  verbatim(text: string): void {
    if (this.#lines.length >= LINES_IN_CHUNK && text !== "") this.#joinLines();
    this.#lines.push(text);
    this.#origins.push(this.#origin);
  }

  #joinLines(): void {
    if (this.#lines.length > 0) this.#chunks.push(this.#lines.join("\n"));
    this.#lines = [];
  }

  /** Adds a blank line, unless the last line is blank or opens a block. */
  gap(): void {
    const last = this.#lines.at(-1);
    if (last && !(last.endsWith("{") && !/^\s*\/\//.test(last))) this.verbatim("");
  }

  indented(print: () => void): void {
    const outer = this.#indent;
    this.#indent += "  ";
    print();
    this.#indent = outer;
  }

  block(open: string, print: () => void, close = "}"): void {
    this.line(open);
    this.indented(print);
    if (this.#lines.at(-1) === "") {
      this.#lines.pop();
      this.#origins.pop();
    }
    this.line(close);
  }

  /** Maps the lines that `print` adds to a place in a schema. */
  from(source: Source, span: Span, print: () => void): void {
    const outer = this.#origin;
    this.#origin = { source, span };
    print();
    this.#origin = outer;
  }

  /** For .proto and C++, where a backslash at the end would carry the comment into the next line. */
  lineComment(doc: Doc): void {
    for (const text of doc) {
      this.line(`// ${oneLine(text)}${/(\\|\?\?\/)$/.test(text) ? " //" : ""}`.trimEnd());
    }
  }

  /** Prints a JSDoc comment, escaping whatever would end it or act as a tool's directive. */
  docComment(doc: Doc): void {
    const lines = doc.map((text) => oneLine(text).replace(MEANINGFUL_IN_SCRIPT, "$&\\"));
    if (lines.length === 1) this.line(`/** ${lines[0]} */`);
    if (lines.length <= 1) return;
    this.line("/**");
    for (const text of lines) this.line(` * ${text}`.trimEnd());
    this.line(" */");
  }

  append(other: Printer): void {
    if (other.#chunks.length > 0) this.#joinLines();
    for (const chunk of other.#chunks) this.#chunks.push(chunk);
    for (const line of other.#lines) this.#lines.push(line);
    for (const origin of other.#origins) this.#origins.push(origin);
  }

  text(): string {
    const last = this.#lines.join("\n").trimEnd();
    return [...this.#chunks, last, ""].join("\n");
  }

  /** Visits each line, with the place in a schema that it comes from. They count from 0. */
  forEachLine(visit: (text: string, index: number, origin: Origin | undefined) => void): void {
    let index = 0;
    for (const chunk of [...this.#chunks, ...this.#lines])
      for (const text of chunk.split("\n")) visit(text, index, this.#origins[index++]);
  }

  sourceMap(): SourceMap {
    const map = new GenMapping();
    this.forEachLine((text, index, origin) => {
      if (origin === undefined || text === "") return;
      const { source, span } = origin;
      const { line, column } = source.positionAt(span.start);
      const generated = { line: index + 1, column: text.length - text.trimStart().length };
      addMapping(map, { generated, source: source.name, original: { line, column: column - 1 } });
      setSourceContent(map, source.name, source.text);
    });
    const { sources, sourcesContent, mappings } = toEncodedMap(map);
    return {
      version: 3,
      sources: sources as string[],
      sourcesContent: sourcesContent as string[],
      names: [],
      mappings,
    };
  }
}
