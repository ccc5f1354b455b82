// ProtoJSON lets a 64-bit integer stand without quotes, and JSON.parse would round it.

import {
  type DescMessage,
  type JsonObject,
  type JsonValue,
  type Registry,
  ScalarType,
} from "@bufbuild/protobuf";

/** The lazy form of a string takes no stack, however many escapes it has. */
const STRING_OR_NUMBER = /".*?(?<!\\)(?:\\\\)*"|[-\d][-+.\deE]*/gs;

const LONGS: unknown[] = [
  ScalarType.INT64,
  ScalarType.UINT64,
  ScalarType.SINT64,
  ScalarType.FIXED64,
  ScalarType.SFIXED64,
];

/**
 * The tree of valid JSON, with each 64-bit integer that a number cannot hold as a string.
 * Undefined if the text has none.
 */
export function parseExactly(
  type: DescMessage,
  text: string,
  registry: Registry,
): JsonValue | undefined {
  if (!/[:,[\s-]\d{16}|^\d{16}/.test(text)) return undefined;
  const quoted = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
  if (quoted === text) return undefined;
  const root = { rounded: JSON.parse(text) };
  // A list of work and not recursion, since the depth has not been checked yet.
  const places: Place[] = [[type, root, "rounded", JSON.parse(quoted)]];
  for (const place of places) for (const inner of restore(place, registry)) places.push(inner);
  return root.rounded;
}

/** A message at `parent[key]`, and the same with its large numbers in quotes. */
type Place = [type: DescMessage, parent: JsonObject, key: string, exact: JsonValue];

/** Takes from `exact` only where an integer belongs, since a `Value` must stay a number. */
function* restore([type, parent, key, exact]: Place, registry: Registry): Generator<Place> {
  const json = parent[key];
  if (/^google\.protobuf\.U?Int64Value$/.test(type.typeName)) parent[key] = exact;
  if (
    !isObject(json) ||
    !isObject(exact) ||
    /^google\.protobuf\.(Struct|Value)$/.test(type.typeName)
  )
    return;
  if (type.typeName === "google.protobuf.Any") {
    const url = json["@type"];
    const held = registry.getMessage(
      typeof url === "string" ? url.slice(url.lastIndexOf("/") + 1) : "",
    );
    if (held === undefined) return;
    const isWrapped = /^google\.protobuf\.(Any|U?Int64Value)$/.test(held.typeName);
    yield isWrapped ? [held, json, "value", exact.value] : [held, parent, key, exact];
    return;
  }
  for (const [name, value] of Object.entries(json)) {
    const field = name.startsWith("[")
      ? registry.getExtension(name.slice(1, -1))
      : type.fields.find((each) => each.name === name || each.jsonName === name);
    if (LONGS.includes(field?.scalar)) json[name] = exact[name];
    else if (field?.fieldKind === "message") yield [field.message, json, name, exact[name]];
    else if (field?.message && typeof value === "object" && value !== null) {
      for (const [at, item] of Object.entries(exact[name] as JsonObject))
        yield [field.message, value as JsonObject, at, item];
    }
  }
}

function isObject(json: JsonValue): json is JsonObject {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}
