import { asError, refuseArgument } from "../arguments.ts";
import { DecodeError } from "../errors.ts";
import { isRecord } from "../values.ts";
import { stepTo } from "./locate.ts";

/** protobuf-es takes any object for JSON, and so a Map, a Date or a Promise for an empty message. */
export function checkPlainJson(name: string, json: unknown): void {
  // A Map visits what is added while it is iterated, and each object once, so a cycle ends too.
  const paths = new Map([[json, name]]);
  for (const [node, path] of paths) {
    try {
      const isPrimitive = node === null || /^(string|number|boolean)$/.test(typeof node);
      if (isPrimitive) continue;
      if (!Array.isArray(node) && !isRecord(node))
        refuseArgument(DecodeError, path, "JSON data", node);
      for (const [key, item] of Object.entries(node as object))
        if (Object(item) === item && !paths.has(item)) paths.set(item, path + stepTo(key));
    } catch (cause) {
      throw asError(DecodeError, path, cause);
    }
  }
}
