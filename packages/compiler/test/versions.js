import { Compiler, compareVersions, memoryHost } from "@adtproto/compiler";
import { expect } from "vitest";

export function versionOf(source) {
  const files = typeof source === "string" ? { "x.adt": source } : source;
  const compiler = new Compiler(memoryHost(files));
  const results = Object.keys(files).map((name) => compiler.compile(name));
  expect(results.flatMap(({ schema, diagnostics }) => (schema ? [] : diagnostics))).toEqual([]);
  return { schemas: results.map(({ schema }) => schema) };
}

export const compare = (before, after) => compareVersions(versionOf(before), versionOf(after));
export const summarize = ({ severity, code, source, span }) =>
  `${severity} ${code} at ${source.text.slice(span.start, span.end)}`;

/** Does to a schema what the finding's help says: puts its waiver above the statement, or at the top. */
export function waive(text, { help, span }) {
  const [, comment, where] = /`(\/\/ adtproto-allow .*?)` (above|in any)/.exec(help);
  const above = where === "above" ? /^.*[;{}]/s.exec(text.slice(0, span.start))?.[0] : "";
  return `${above ?? ""}\n${comment}\n${text.slice(above?.length)}`;
}
