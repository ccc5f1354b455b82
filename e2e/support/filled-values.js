// Lets random-value.js make values for the messages of a compiled .proto, with every field set.

import fc from "fast-check";

const SEED = Number(process.env.SEED ?? 1);
const descriptions = new Map();

/** False for a message that requires itself, as one of protobuf's own samples does. */
export function hasValues(type, outer = []) {
  if (type.kind !== "message") return true;
  const required = type.fields.filter(({ label }) => label === "required");
  return (
    !outer.includes(type) && required.every((field) => hasValues(field.type, [...outer, type]))
  );
}

/** A type of the compiler's model, in the form that random-schema.js gives its own. */
export function describeType(type) {
  if (type.kind === "scalar") return type.name;
  if (type.kind === "enum") {
    // Of the names that share a number, `decode` gives the first.
    const isFirst = (value) => type.values.find(({ number }) => number === value.number) === value;
    return { kind: "enum", values: type.values.filter(isFirst) };
  }
  if (!descriptions.has(type)) {
    // Stored before its members are described, since they may lead back to it.
    const description = { kind: "message" };
    descriptions.set(type, description);
    description.members = [
      ...type.fields.filter((field) => !field.oneof && hasValues(field.type)).map(describeField),
      ...type.oneofs.map(({ property, fields }) => ({
        oneof: property,
        fields: fields.map(describeField),
      })),
    ];
  }
  return descriptions.get(type);
}

function describeField({ name, property, label, type }) {
  if (type.kind === "map") {
    const [key, value] = [type.key.type, type.value.type].map(describeType);
    return { name, property, label: "map", key, type: value };
  }
  // A field without presence always has a value, as a required one does.
  return {
    name,
    property,
    label: label === "implicit" ? "required" : label,
    type: describeType(type),
  };
}

/** Like `dice`, but it leaves out no field and no list is empty, as far as the depth allows. */
export function fillingDice() {
  const pools = new Map();
  let turn = 0;
  const pick = (items) => items[turn++ % items.length];
  return {
    pick,
    draw(arbitrary) {
      if (!pools.has(arbitrary))
        pools.set(arbitrary, fc.sample(arbitrary, { seed: SEED, numRuns: 499 }));
      return pick(pools.get(arbitrary));
    },
    chance: () => false,
    times: (_min, max, make) => Array.from({ length: max && pick([1, 2]) }, make),
  };
}
