// Random rules and values for the types of a protobuf-es descriptor. Nothing here uses the compiler.
// A rule comes as `{ adt, cel }`. They differ where CEL wants `this.` or a full name, and in wrappers.

import { ScalarType } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { isWrapperDesc } from "@bufbuild/protobuf/wkt";

export const OPERATORS = ["==", "!=", "<", "<=", ">", ">="];

/** Where some type runs out of range or of precision. The numbers of one value gather round one. */
export const CENTERS = [
  0n,
  0n,
  0n,
  2n ** 24n,
  2n ** 31n,
  2n ** 32n,
  2n ** 53n,
  2n ** 63n,
  2n ** 64n,
  -(2n ** 31n),
  -(2n ** 53n),
  -(2n ** 63n),
];
const ODD_DOUBLES = [Number.NaN, -0, Infinity, -Infinity, 0.1, 0.5, -0.5, 5e-324, 1e300];
const CHARACTERS = [...'aaaab\0"\\?é\uffff\uffff😀😀'];
const BYTES = [0, 0x3f, 0x61, 0x61, 0x7f, 0x80, 0xff];

const both = (text) => ({ adt: text, cel: text });

/** Fills a template in both languages. */
export function code(strings, ...parts) {
  const fill = (language) =>
    String.raw({ raw: strings }, ...parts.map((part) => part[language] ?? part));
  return { adt: fill("adt"), cel: fill("cel") };
}

const join = (parts, separator) => parts.reduce((left, right) => code`${left}${separator}${right}`);

/** One of `{ scalar }`, `{ enum }` and `{ message }`: the field's value, element or map value. */
export const itemTypeOf = ({ scalar, enum: type, message }) => ({ scalar, enum: type, message });

function familyOf({ scalar, message, items }) {
  if (items) return "collection";
  if (scalar === undefined) return message ? "message" : "enum";
  return /BOOL|STRING|BYTES/.test(ScalarType[scalar]) ? ScalarType[scalar].toLowerCase() : "number";
}

/** As a rule sees it. `items` is what a loop goes through. */
export function typeOfField(field) {
  if (field.fieldKind === "map") return { items: { scalar: field.mapKey } };
  return field.fieldKind === "list" ? { items: itemTypeOf(field) } : itemTypeOf(field);
}

function randomScalar(random, scalar, center) {
  const name = ScalarType[scalar];
  if (name === "BOOL") return random.chance(2);
  if (name === "STRING") return random.times(0, 3, () => random.pick(CHARACTERS)).join("");
  if (name === "BYTES") return Uint8Array.from(random.times(0, 2, () => random.pick(BYTES)));
  const near = (random.chance(6) ? 0n : center) + BigInt(random.int(-2, 2));
  if (name === "FLOAT" || name === "DOUBLE") {
    const number = random.chance(3) ? random.pick(ODD_DOUBLES) : Number(near);
    return name === "FLOAT" ? Math.fround(number) : number;
  }
  const bits = BigInt(name.slice(-2));
  const min = /^(U|FIXED)/.test(name) ? 0n : -(2n ** (bits - 1n));
  const max = min + 2n ** bits - 1n;
  const integer = near < min ? min : near > max ? max : near;
  return bits === 64n ? integer : Number(integer);
}

function randomItem(random, type, center, depth) {
  if (type.scalar) return randomScalar(random, type.scalar, center);
  if (type.message) return randomMessage(random, type.message, center, depth - 1);
  const { values, open } = type.enum;
  return open && random.chance(3) ? random.pick([-1, 9]) : random.pick(values).number;
}

/** Gives the field a value, which for a list or a map may be empty. */
export function fillField(random, message, field, center, depth) {
  const item = () => randomItem(random, itemTypeOf(field), center, depth);
  const key = () => randomScalar(random, field.mapKey, center);
  if (field.fieldKind === "list") random.times(0, 3, () => message.get(field).add(item()));
  else if (field.fieldKind === "map")
    random.times(0, 3, () => message.get(field).set(key(), item()));
  else message.set(field, item());
}

/** A payload is named after its tag, so the schema's branches have names of one word. */
const tagOf = ({ parent, name }) =>
  parent.field.type?.enum.values.find((value) => value.name === name.toUpperCase());

/** In a `data`, sets the tag that a payload needs. */
export function chooseBranch(message, payload) {
  const tag = tagOf(payload);
  if (tag) message.set(message.desc.field.type, tag.number);
}

/** A message that is well-formed but for its rules, as protobuf-es reflects it. */
export function randomMessage(random, type, center, depth) {
  const message = reflect(type);
  if (type.typeName === "google.protobuf.Timestamp") {
    // Within the range of a `Date`, which keeps only milliseconds.
    message.message.seconds = BigInt(random.int(-2, 2));
    message.message.nanos = random.pick([0, 1, 2_000_000]);
    return message;
  }
  const chosen = type.field.type && random.pick(type.field.type.enum.values);
  for (const field of type.fields) {
    const isNeeded = tagOf(field) ? tagOf(field) === chosen : field.proto.label === 2;
    const isWanted = !tagOf(field) && (depth > 0 || !field.message) && !random.chance(3);
    if (field === type.field.type) message.set(field, chosen.number);
    else if (isNeeded || isWanted) fillField(random, message, field, center, depth);
  }
  return message;
}

/** The value itself, and all that a path from it leads to. */
function pathsFrom(start, depth = 2) {
  const { message } = start.type;
  if (!message || depth === 0) return [start];
  const inner = message.fields.flatMap((field) => {
    const prefix = start.isImplied ? "" : `${start.adt}.`;
    const path = { adt: prefix + field.name, cel: `${start.cel}.${field.name}` };
    // CEL sees a wrapper as its bare value, or as null. A rule sees a message like any other.
    const cel = `(has(${start.cel}) ? ${start.cel} : 0)`;
    if (isWrapperDesc(message)) return [{ ...path, cel, type: typeOfField(field) }];
    return pathsFrom({ ...path, type: typeOfField(field), isField: true }, depth - 1);
  });
  return [start, ...inner];
}

function randomLiteral(random, type) {
  const hex = (unit) => `\\x${unit.toString(16).padStart(2, "0")}`;
  const family = familyOf(type);
  if (family === "enum") {
    const { name } = random.pick(type.enum.values);
    const isTag = type.enum.name.endsWith("Type");
    const adt = isTag ? name[0] + name.slice(1).toLowerCase() : name;
    return random.chance(4)
      ? both(`${random.int(-1, 3)}`)
      : { adt, cel: `${type.enum.typeName}.${name}` };
  }
  const { INT64, UINT64, DOUBLE } = ScalarType;
  const scalar = family === "number" ? random.pick([INT64, INT64, UINT64, DOUBLE]) : type.scalar;
  const value = randomScalar(random, scalar, random.chance(2) ? 0n : random.pick(CENTERS));
  if (family === "bytes") return both(`b"${Array.from(value, hex).join("")}"`);
  if (family === "string")
    return both(`"${value.replace(/["\\\0]/g, (each) => hex(each.charCodeAt(0)))}"`);
  if (scalar !== DOUBLE) return both(`${value}${scalar === UINT64 ? "u" : ""}`);
  if (!Number.isFinite(value) || Object.is(value, -0)) return both("-0.0");
  return both(`${value}`.replace(/^-?\d+$/, "$&.0"));
}

/** A condition on a `this` of the given type. */
export function randomRule(random, type) {
  /** A loop may go through only `near`, which is what its own variable leads to. */
  function condition(near, far, depth) {
    const pathOf = (paths, ...families) => {
      const family = random.pick(families);
      const fitting = paths.filter((path) => familyOf(path.type) === family);
      return fitting.length > 0 ? random.pick(fitting) : undefined;
    };
    const partner = ({ type }) => {
      const path = random.chance(2) && pathOf([...near, ...far], familyOf(type));
      return path && path.type.enum === type.enum ? path : randomLiteral(random, type);
    };
    const inner = () => condition(near, far, depth - 1);
    const operand = () => {
      const sized = random.chance(4) && pathOf(near, "string", "bytes", "collection");
      if (!sized)
        return pathOf(near, "number", "number", "number", "string", "bytes", "enum", "bool");
      const size = random.chance(2) ? code`size(${sized})` : code`${sized}.size()`;
      return { ...size, type: { scalar: ScalarType.INT64 } };
    };
    const compare = () => {
      const first = operand();
      if (!first) return undefined;
      const pair = [first, partner(first)];
      return join(random.chance(3) ? pair.reverse() : pair, ` ${random.pick(OPERATORS)} `);
    };
    const membership = () => {
      const first = operand();
      return (
        first &&
        code`${first} in [${join(
          random.times(1, 3, () => partner(first)),
          ", ",
        )}]`
      );
    };
    const search = () => {
      const text = pathOf(near, "string");
      const method = random.pick(["startsWith", "endsWith", "contains"]);
      if (!text) return undefined;
      return random.chance(5)
        ? code`${randomLiteral(random, text.type)}.${method}(${text})`
        : code`${text}.${method}(${partner(text)})`;
    };
    const has = () => {
      const fields = near.filter(({ isField }) => isField);
      return fields.length > 0 ? code`has(${random.pick(fields)})` : undefined;
    };
    const loop = () => {
      const ranges = near.filter((path) => path.type.items);
      const ofMessages = ranges.filter((path) => path.type.items.message);
      if (ranges.length === 0) return undefined;
      const range = random.pick(ofMessages.length > 0 && random.chance(2) ? ofMessages : ranges);
      const name = ["errno", "self", "class", "item1"][depth];
      const element = pathsFrom({ ...both(name), type: range.type.items }, 1);
      const body = condition(element, [...near, ...far], depth - 1);
      return code`${range}.${random.pick(["all", "exists"])}(${name}, ${body})`;
    };
    const forms = [
      compare,
      compare,
      compare,
      membership,
      search,
      search,
      has,
      () => pathOf(near, "bool"),
    ];
    // Otherwise few loops would be nested.
    const nested = far.length > 0 && depth > 0 && loop();
    if (nested && !random.chance(4)) return nested;
    if (depth > 0)
      forms.push(
        ...[loop, loop, loop, loop],
        () => code`!(${inner()})`,
        () => code`(${join(random.times(2, 3, inner), random.pick([" && ", " || "]))})`,
        () => code`(${inner()}) ${random.pick(OPERATORS)} (${inner()})`,
      );
    for (;;) {
      const made = random.pick(forms)();
      if (made) return made;
    }
  }
  const paths = pathsFrom({ ...both("this"), type, isImplied: random.chance(2) });
  return condition(paths, [], random.int(0, 3));
}
