// Reads the tables in proto-cases/. They are text, so that a schema needs no second layer of escapes.
//
//   given SCHEMA        starts each case below it, up to the next `given`
//   + name | SCHEMA     is valid
//   - name | SCHEMA     has one fault, and the next line says how each compiler names it:
//     ! code | protoc's message
//
// Any other indented line continues a schema. `--- path` begins another file, and `<U+0041>` is that
// character.

import { readdirSync, readFileSync } from "node:fs";

export const ENTRY = "x.proto";

const FOLDER = new URL("./proto-cases/", import.meta.url);

function splitFiles(text) {
  const [entry, ...rest] = text.split(/--- (\S+)/);
  const files = { [ENTRY]: entry };
  for (let index = 0; index < rest.length; index += 2) files[rest[index]] = rest[index + 1];
  return files;
}

function joinFiles(given, own) {
  const spell = (text) =>
    text.trim().replace(/<U\+(\w{4})>/g, (_, hex) => String.fromCodePoint(Number(`0x${hex}`)));
  const files = { ...given, ...own, [ENTRY]: `${given[ENTRY]}\n${own[ENTRY]}` };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, spell(text)]));
}

function readTable(table) {
  const text = readFileSync(new URL(table, FOLDER), "utf8").replace(/^#.*\n/gm, "");
  let given;
  return text
    .trim()
    .split(/\n+(?=\S)/)
    .flatMap((record) => {
      if (record.startsWith("given")) {
        given = splitFiles(record.slice("given".length));
        return [];
      }
      const [head, verdict] = record.split(/\n +! /);
      const [, sign, name, schema] = head.match(/^([+-]) ([^|\n]+?)(?: \||\n|$)(.*)$/s);
      const [code, message] = verdict?.split(" | ") ?? [];
      const files = joinFiles(given, splitFiles(schema));
      return { table, name, isValid: sign === "+", files, code, message };
    });
}

export const CASES = readdirSync(FOLDER).flatMap(readTable);
