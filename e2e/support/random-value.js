import { SCALARS } from "./random-schema.js";

/** A value in the shape that `decode` gives. At depth 0 it takes only what must be there. */
export function randomValue(random, type, depth) {
  if (!type.kind) return random.draw(SCALARS[type]);
  if (type.kind === "enum") return random.pick(type.values).name;

  const item = (field) => randomValue(random, field.type, depth - 1);
  const count = depth > 0 ? 3 : 0;
  const fieldValue = (field) => {
    if (field.label === "repeated") return random.times(0, count, () => item(field));
    if (field.label === "map")
      return new Map(random.times(0, count, () => [random.draw(SCALARS[field.key]), item(field)]));
    return field.label === "required" || (depth > 0 && !random.chance(3)) ? item(field) : undefined;
  };

  const value = {};
  if (type.kind === "data") {
    const branches = type.members.filter(({ branch }) => branch);
    const { branch, payload, body } = depth > 0 ? random.pick(branches) : branches[0];
    Object.assign(
      value,
      { type: branch },
      body ? randomValue(random, body, depth) : payload && { value: fieldValue(payload) },
    );
  }
  for (const member of type.members.filter(({ branch }) => !branch)) {
    if (member.oneof) {
      const field = depth > 0 && !random.chance(4) && random.pick(member.fields);
      value[member.oneof] = field ? { type: field.property, value: item(field) } : undefined;
    } else {
      value[member.property] = fieldValue(member);
    }
  }
  return value;
}

/** The value in protobuf's text format, for `protoc --encode`. */
export function toText(type, value) {
  return type.members
    .flatMap((member) => {
      if (member.oneof) {
        const chosen = member.fields.find(({ property }) => property === value[member.oneof]?.type);
        return chosen ? fieldText(chosen, value[member.oneof].value) : [];
      }
      if (!member.branch) return fieldText(member, value[member.property]);
      if (member.branch !== value.type) return [];
      const payload = member.payload
        ? fieldText(member.payload, member.body ? value : value.value)
        : [];
      return [`type: ${member.branch.toUpperCase()}`, ...payload];
    })
    .join("\n");
}

function fieldText({ name, label, key, type }, value) {
  if (label === "map")
    return [...value].map(
      ([at, item]) => `${name} { key: ${itemText(key, at)} value: ${itemText(type, item)} }`,
    );
  const items = label === "repeated" ? value : value === undefined ? [] : [value];
  return items.map((item) => `${name}: ${itemText(type, item)}`);
}

function itemText(type, value) {
  if (type.members) return `{ ${toText(type, value)} }`;
  if (type === "string" || type === "bytes") {
    return `"${Array.from(Buffer.from(value), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
  }
  if (type !== "float" && type !== "double") return `${value}`;
  return Object.is(value, -0) ? "-0.0" : value.toExponential().replace("Infinity", "inf");
}
