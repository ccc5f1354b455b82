// What `$toJsonT` and `$fromJsonT` share. Like a parser and a serializer, they take only the common,
// well-formed case, and whatever they accept has to give what the interpreter would.

import type { Message } from "../../model/model.ts";
import { jsonFormOf, jsonKeysOf } from "../proto-json.ts";

/**
 * Whether the runtime does all the work. An `Any` holds bytes of a type that is only known then, and
 * the runtime has another property for a key that objects inherit, or that could be taken for its own.
 */
export function isInterpreted(message: Message): boolean {
  if (jsonFormOf(message) === "any") return true;
  return [...jsonKeysOf(message).values()].some(
    (key) => key === "" || key.includes("$") || key in {},
  );
}

/** A function `(item, depth, pass)` that gives `expression`, or the one that this merely calls. */
export function asFunction(expression: string): string {
  return (
    /^([\w$.]+)\(item(, depth, pass)?\)$/.exec(expression)?.[1] ??
    `(item, depth, pass) => ${expression}`
  );
}
