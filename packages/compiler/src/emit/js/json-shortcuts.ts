// What `$toJsonT` and `$fromJsonT` share. Like a parser and a serializer, they take only the common,
// well-formed case, and whatever they accept has to give what the interpreter would.

import type { Message } from "../../model/model.ts";
import { jsonFormOf, jsonKeysOf } from "../proto-json.ts";

/**
 * Whether the message's JSON is left to the interpreter. An `Any` holds a type that is known only
 * at run time. The interpreter also has to escape a key that is empty, has a `$`, or is inherited
 * by every object.
 */
export function isInterpreted(message: Message): boolean {
  if (jsonFormOf(message) === "any") return true;
  return [...jsonKeysOf(message).values()].some(
    (key) => key === "" || key.includes("$") || key in {},
  );
}

/**
 * A function `(item, depth, pass)` that returns `expression`. If the expression only calls a
 * function with those arguments, that function itself.
 */
export function asFunction(expression: string): string {
  return (
    /^([\w$.]+)\(item(, depth, pass)?\)$/.exec(expression)?.[1] ??
    `(item, depth, pass) => ${expression}`
  );
}
