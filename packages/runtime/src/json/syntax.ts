// Reads JSON text where `JSON.parse` falls short: that keeps the last of two equal keys, rounds large
// integers, and says where a fault lies differently in each engine, or not at all.

import { reject } from "../decode/reader.ts";
import type { ErrorCode } from "../errors.ts";
import type { Properties } from "../tables/value-type.ts";
import { exactInteger } from "./numbers.ts";

const SPACE = /[ \t\n\r]*/y;
const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string.
const CHARACTERS = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * An integer that a number cannot hold comes as a bigint. Objects have no prototype, so `__proto__`
 * is a key like any other.
 *
 * @throws Rejection with the line and the column.
 */
export function parseExactly(text: string, maxDepth: number): unknown {
  let position = 0;

  function fail(reason: string, code: ErrorCode): never {
    const lines = text.slice(0, position).split("\n");
    const column = lines[lines.length - 1].length + 1;
    reject({ code, reason: `line ${lines.length}, column ${column}: ${reason}` });
  }

  function unexpected(expected: string): never {
    const found = text[position];
    if (found === undefined) fail(`expected ${expected}, but the text ends`, "truncated");
    fail(`expected ${expected}, got ${JSON.stringify(found)}`, "malformed");
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = position;
    const isMatch = pattern.test(text);
    if (isMatch) position = pattern.lastIndex;
    return isMatch;
  }

  function take(mark: string): boolean {
    if (text.charCodeAt(position) <= 32) skip(SPACE);
    const isNext = text[position] === mark;
    if (isNext) position++;
    return isNext;
  }

  /** The opening quote has been taken. */
  function readString(): string {
    const start = position;
    let hasEscapes = false;
    for (skip(CHARACTERS); text[position] !== '"'; skip(CHARACTERS)) {
      if (!skip(ESCAPE))
        unexpected(text[position] === "\\" ? "a valid escape" : "the end of the string");
      hasEscapes = true;
    }
    position++;
    return hasEscapes
      ? JSON.parse(text.slice(start - 1, position))
      : text.slice(start, position - 1);
  }

  /** After an opening bracket or brace, whether there is an item. */
  function hasFirst(closer: string, depth: number): boolean {
    // A message in a list takes two levels of JSON, and so does a list in the last message.
    if (depth >= 2 * maxDepth) fail(`nested deeper than maxDepth (${maxDepth})`, "too-deep");
    return !take(closer);
  }

  function hasNext(closer: string): boolean {
    return take(",") || (!take(closer) && unexpected(`"," or "${closer}"`));
  }

  function readKey(object: Properties): string {
    if (!take('"')) unexpected("a key");
    const start = position - 1;
    const key = readString();
    if (key in object) {
      position = start;
      fail(`duplicate object key ${JSON.stringify(key.slice(0, 99))}`, "malformed");
    }
    return take(":") ? key : unexpected('":"');
  }

  function readValue(depth: number): unknown {
    if (take('"')) return readString();
    if (take("[")) {
      const list: unknown[] = [];
      for (let more = hasFirst("]", depth); more; more = hasNext("]"))
        list.push(readValue(depth + 1));
      return list;
    }
    if (take("{")) {
      const object: Properties = Object.create(null);
      for (let more = hasFirst("}", depth); more; more = hasNext("}"))
        object[readKey(object)] = readValue(depth + 1);
      return object;
    }
    const start = position;
    if (!skip(WORD)) unexpected("a value");
    const word = text.slice(start, position);
    const value = word < "a" ? +word : word === "null" ? null : word === "true";
    return Math.abs(value as number) > Number.MAX_SAFE_INTEGER
      ? (exactInteger(word) ?? value)
      : value;
  }

  const root = readValue(0);
  skip(SPACE);
  if (position < text.length) unexpected("the end of the text");
  return root;
}
