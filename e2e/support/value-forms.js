// What the options make of a random value, worked out from the schema's description and not by the
// compiler.

import fc from "fast-check";
import { SCALARS } from "./random-schema.js";

class Box {
  constructor(wire) {
    this.wire = wire;
  }
}

/** The module "converters". */
export const CONVERTERS = { box: { toWire: (box) => box.wire, fromWire: (wire) => new Box(wire) } };

const fullName = ({ path }) => `fuzz.${path.join(".")}`;

export function randomChoices(random) {
  return {
    int64: random.pick(["bigint", "number", "string"]),
    maps: random.pick(["Map", "object"]),
    wellKnown: random.pick(["messages", "native"]),
    unknownFields: random.pick(["keep", "drop"]),
  };
}

/** They require only what `value` has everywhere. */
export function randomOptions(random, { root }, value) {
  const seen = { present: new Set(), absent: new Set(), named: new Set() };
  inForm(root, value, {}, seen);
  const some = (names) => [...names].filter(() => random.chance(2));
  return {
    ...randomChoices(random),
    required: some(seen.present).filter((name) => !seen.absent.has(name)),
    types: Object.fromEntries(some(seen.named).map((name) => [name, "converters#box"])),
  };
}

/**
 * Every form has to be able to hold it, so 64-bit integers are cut to safe ones, and a map's entries
 * are in the order that an object gives them. `seen` collects the names that options could use.
 */
export function inForm(type, value, options, seen) {
  const scalar = (item) => {
    if (typeof item !== "bigint") return item;
    return (
      { number: Number, string: String }[options.int64]?.(item % 2n ** 53n) ?? item % 2n ** 53n
    );
  };
  const boxed = (name, item) => {
    seen?.named.add(name);
    return options.types?.[name] ? new Box(item) : item;
  };
  const itemOf = ({ type, alias }, item) => {
    const wire = type.members
      ? boxed(fullName(type), inForm(type, item, options, seen))
      : scalar(item);
    return alias ? boxed(`fuzz.${alias}`, wire) : wire;
  };
  const fieldOf = (field, item) => {
    if (field.label === "repeated") return item.map((each) => itemOf(field, each));
    if (field.label !== "map") return item === undefined ? item : itemOf(field, item);
    const byKey = Object.fromEntries(
      [...item].map(([key, each]) => [scalar(key), [scalar(key), itemOf(field, each)]]),
    );
    const entries = Object.values(byKey);
    return options.maps === "object" ? Object.fromEntries(entries) : new Map(entries);
  };

  const result = type.kind === "data" ? { type: value.type } : {};
  for (const member of type.members) {
    const { branch, body, payload, oneof, property = oneof } = member;
    if (branch !== undefined) {
      if (branch !== value.type) continue;
      if (body) Object.assign(result, inForm(body, value, options, seen));
      else if (payload) result.value = fieldOf(payload, value.value);
      continue;
    }
    const item = value[property];
    if (oneof || member.label === "optional")
      seen?.[item === undefined ? "absent" : "present"].add(
        `${fullName(type)}.${oneof ?? member.name}`,
      );
    const chosen = oneof && member.fields.find((field) => field.property === item?.type);
    if (oneof) result[property] = item && { type: item.type, value: itemOf(chosen, item.value) };
    else result[property] = fieldOf(member, item);
  }
  return result;
}

export const KNOWN_FILES = {
  "x.adt": 'import "known.proto"; message Root { repeated Known all; }',
  "known.proto": `syntax = "proto3";
    ${["timestamp", "wrappers", "struct", "field_mask"].map((name) => `import "google/protobuf/${name}.proto";`).join("")}
    message Known {
      google.protobuf.Timestamp at = 1;
      map<string, google.protobuf.Timestamp> times = 2;
      repeated google.protobuf.UInt64Value counts = 3;
      oneof choice { google.protobuf.BytesValue data = 4; google.protobuf.Value any = 5; }
      google.protobuf.Struct meta = 6;
      google.protobuf.ListValue list = 7;
      google.protobuf.FieldMask mask = 8;
    }`,
};

function asValue(json) {
  if (json === null) return { kind: { type: "nullValue", value: 0 } };
  if (Array.isArray(json))
    return { kind: { type: "listValue", value: { values: json.map(asValue) } } };
  if (typeof json === "object") return { kind: { type: "structValue", value: asStruct(json) } };
  return {
    kind: { type: `${typeof json === "boolean" ? "bool" : typeof json}Value`, value: json },
  };
}

function asStruct(object) {
  return { fields: new Map(Object.entries(object).map(([key, item]) => [key, asValue(item)])) };
}

/** Input for the `from` of the `Root` of `KNOWN_FILES`, in both forms of `wellKnown`. */
export function randomKnown(random) {
  const date = () => new Date(random.draw(fc.integer({ min: -6e13, max: 2e14 })));
  const json = () => JSON.parse(random.draw(fc.json({ maxDepth: 3 })));
  const [at, later, any, list] = [date(), date(), json(), random.times(0, 3, json)];
  const [meta, data] = [{ key: json() }, random.draw(SCALARS.bytes)];
  const counts = random.times(0, 3, () => random.int(0, 2));
  const paths = random.times(0, 2, () => random.pick(["a", "b_c.d"]));
  const native = [
    { at, times: { later }, counts, choice: { type: "any", value: any }, meta },
    { choice: { type: "data", value: data }, list, mask: paths },
  ];
  const messages = [
    {
      ...native[0],
      counts: counts.map((value) => ({ value })),
      choice: { type: "any", value: asValue(any) },
      meta: asStruct(meta),
    },
    {
      choice: { type: "data", value: { value: data } },
      list: { values: list.map(asValue) },
      mask: { paths },
    },
  ];
  return { options: randomChoices(random), native: { all: native }, messages: { all: messages } };
}
