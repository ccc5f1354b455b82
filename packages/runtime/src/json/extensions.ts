// A value keeps its extensions as bytes among its unknown fields. JSON has each under `[full.name]`.

import {
  extensionBytes,
  extensionField,
  joinFields,
  type RawField,
  splitFields,
} from "../raw-fields.ts";
import type { Properties } from "../tables/value-type.ts";
import type { Extensions, JsonCall, JsonExtension } from "./info.ts";
import { bytesOfJson, convertEmbedded, jsonOfBytes } from "./transcode.ts";

function lookUp(
  extendee: string,
  wanted: string | number,
  call: JsonCall,
): JsonExtension | undefined {
  if (call.resolver) return call.resolver.extension(extendee, wanted);
  return (call.options.types as readonly JsonExtension[] | undefined)?.find(
    (each) =>
      each.extendee?.typeName === extendee && (each.number === wanted || each.typeName === wanted),
  );
}

/** Converts the extensions of the message that has this full name. */
export function jsonExtensions(extendee: string, isMessageSet = false): Extensions {
  return {
    print(unknown, json, depth, call) {
      if (!call.resolver && !call.options.types) return;
      const byNumber = new Map<number, RawField[]>();
      for (const field of splitFields(unknown, isMessageSet)) {
        if (!byNumber.has(field.number)) byNumber.set(field.number, []);
        byNumber.get(field.number)?.push(field);
      }
      for (const [number, fields] of byNumber) {
        const extension = lookUp(extendee, number, call);
        if (extension === undefined) continue;
        const key = `[${extension.typeName}]`;
        const bytes = extensionBytes(extension, fields);
        // The wrapper message around the extension does not count towards the depth.
        const { value } = convertEmbedded(() =>
          jsonOfBytes(key, extension.$json, bytes, depth + 1, call),
        ) as Properties;
        if (value !== undefined) json[key] = value;
      }
    },
    find: (key, call) =>
      /^\[.*\]$/.test(key) ? lookUp(extendee, key.slice(1, -1), call) : undefined,
    parse: (entries, depth, call) =>
      joinFields(
        entries.flatMap(([extension, value]) => {
          const key = `[${extension.typeName}]`;
          const bytes = convertEmbedded(() =>
            bytesOfJson(key, extension.$json, { value }, depth + 1, call),
          );
          return bytes.length > 0 ? [extensionField(extension, bytes)] : [];
        }),
      ),
  };
}
