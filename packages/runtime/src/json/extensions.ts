// A value keeps its extensions as bytes among its unknown fields. JSON has each under `[full.name]`.

import {
  extensionBytes,
  extensionField,
  joinFields,
  type RawField,
  splitFields,
} from "../raw-fields.ts";
import type { Properties } from "../tables/value-type.ts";
import type { Extensions, JsonExtension, Pass } from "./info.ts";
import { bytesOfJson, jsonOfBytes, nested } from "./transcode.ts";

function lookUp(extendee: string, wanted: string | number, pass: Pass): JsonExtension | undefined {
  if (pass.resolver) return pass.resolver.extension(extendee, wanted);
  return (pass.options.types as readonly JsonExtension[] | undefined)?.find(
    (each) =>
      each.extendee?.typeName === extendee && (each.number === wanted || each.typeName === wanted),
  );
}

/** Those of the message that has this full name. */
export function jsonExtensions(extendee: string, isMessageSet = false): Extensions {
  return {
    print(unknown, json, depth, pass) {
      if (!pass.resolver && !pass.options.types) return;
      const byNumber = new Map<number, RawField[]>();
      for (const field of splitFields(unknown, isMessageSet)) {
        if (!byNumber.has(field.number)) byNumber.set(field.number, []);
        byNumber.get(field.number)?.push(field);
      }
      for (const [number, fields] of byNumber) {
        const extension = lookUp(extendee, number, pass);
        if (extension === undefined) continue;
        const key = `[${extension.typeName}]`;
        const bytes = extensionBytes(extension, fields);
        // The message that holds the extension is no level of its own.
        const { value } = nested(() =>
          jsonOfBytes(key, extension.$json, bytes, depth + 1, pass),
        ) as Properties;
        if (value !== undefined) json[key] = value;
      }
    },
    find: (key, pass) =>
      /^\[.*\]$/.test(key) ? lookUp(extendee, key.slice(1, -1), pass) : undefined,
    parse: (entries, depth, pass) =>
      joinFields(
        entries.flatMap(([extension, value]) => {
          const key = `[${extension.typeName}]`;
          const bytes = nested(() => bytesOfJson(key, extension.$json, { value }, depth + 1, pass));
          return bytes.length > 0 ? [extensionField(extension, bytes)] : [];
        }),
      ),
  };
}
