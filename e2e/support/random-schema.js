// Random schemas, as descriptions from which the .adt and the expected .proto are printed. Nothing
// here uses the compiler, so its numbers and names are checked against a second opinion.

import fc from "fast-check";

const integer = (bits, signed) => {
  const [min, max] = signed
    ? [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n]
    : [0n, 2n ** bits - 1n];
  const edges = [min, max, 0n, 127n, 128n, 2n ** 31n - 1n, max / 2n + 1n];
  const wide = fc.oneof(
    fc.bigInt({ min, max }),
    fc.constantFrom(...edges),
    fc.bigInt({ min: signed ? -300n : 0n, max: 300n }),
  );
  return bits === 64n ? wide : wide.map(Number);
};

export const SCALARS = {
  int32: integer(32n, true),
  uint32: integer(32n, false),
  sint32: integer(32n, true),
  fixed32: integer(32n, false),
  sfixed32: integer(32n, true),
  int64: integer(64n, true),
  uint64: integer(64n, false),
  sint64: integer(64n, true),
  fixed64: integer(64n, false),
  sfixed64: integer(64n, true),
  bool: fc.boolean(),
  string: fc.oneof(fc.string({ maxLength: 150, size: "max" }), fc.string({ unit: "binary" })),
  bytes: fc.uint8Array(),
  float: fc.float(),
  double: fc.double(),
};
export const KEYS = Object.keys(SCALARS).slice(0, 12);

/** Draws from `fc.gen()`, so that a failure is reproduced and shrunk. */
export function dice(gen) {
  const int = (min, max) => gen(fc.integer, { min, max });
  return {
    int,
    draw: (arbitrary) => gen(() => arbitrary),
    pick: (items) => items[int(0, items.length - 1)],
    chance: (oneIn) => int(1, oneIn) === oneIn,
    times: (min, max, make) => Array.from({ length: int(min, max) }, (_, index) => make(index)),
  };
}

/** Hands out numbers: mostly the next, sometimes one that must be written. */
function numbering(random, first, jumps) {
  const reserved = random.chance(4) ? [first + random.int(0, 3)] : [];
  const used = new Set(reserved);
  let next = first;
  return {
    reserved,
    take() {
      while (reserved.includes(next) || (next >= 19000 && next <= 19999)) next++;
      let number = next;
      if (random.chance(5)) number = random.pick(jumps);
      while (used.has(number) || (number >= 19000 && number <= 19999)) number++;
      const isWritten = number !== next;
      used.add(number);
      next = number + 1;
      return { number, isWritten };
    },
  };
}

const FIELD_JUMPS = [2, 7, 15, 2047, 18999, 2 ** 28];
const VALUE_JUMPS = [-7, 3, 200, 2 ** 30, -(2 ** 31)];

/** Gives a function that adds its members to a type. `itemType(owner, mayRecur)` chooses a field's. */
export function definer(random, itemType, nextId) {
  function field(
    owner,
    numbers,
    label = random.pick(["required", "optional", "repeated", "map"]),
    mayRecur = false,
  ) {
    const type = itemType(owner, mayRecur || label !== "required");
    const isPackable =
      label === "repeated" && (type.kind === "enum" || (!type.kind && !/string|bytes/.test(type)));
    const id = nextId();
    return {
      name: `field_no${id}`,
      property: `fieldNo${id}`,
      label,
      type,
      key: label === "map" && random.pick(KEYS),
      alias: random.chance(6) && `Alias${id}`,
      isPacked: isPackable && random.chance(2),
      ...numbers.take(),
    };
  }

  function member(owner, numbers) {
    if (!random.chance(6)) return field(owner, numbers);
    return {
      oneof: `choice${nextId()}`,
      fields: random.times(1, 3, () => field(owner, numbers, "optional")),
    };
  }

  function fill(message, owner) {
    const numbers = numbering(random, 1, FIELD_JUMPS);
    return Object.assign(message, {
      reserved: numbers.reserved,
      members: random.times(0, 5, () => member(owner, numbers)),
    });
  }

  function branch(data, tags, numbers, isFirst) {
    const id = nextId();
    const head = { branch: `BranchNo${id}`, tag: tags.take() };
    const name = `branch_no${id}`;
    const form = random.pick(["empty", "value", "value", "body"]);
    if (form === "empty") return head;
    if (form === "value")
      return {
        ...head,
        payload: { ...field(data, numbers, undefined, !isFirst), name, property: "value" },
      };
    const body = fill(
      { kind: "message", name: head.branch, path: [...data.path, head.branch] },
      data,
    );
    return { ...head, body, payload: { name, label: "required", type: body, ...numbers.take() } };
  }

  return (type) => {
    if (type.kind === "message") fill(type, type);
    if (type.kind === "enum") {
      const numbers = numbering(random, 1, VALUE_JUMPS);
      type.reserved = numbers.reserved;
      type.values = [{ number: 0 }, ...random.times(0, 3, numbers.take)].map((value) => ({
        ...value,
        name: `VALUE_${nextId()}`,
      }));
    }
    if (type.kind === "data") {
      const tags = numbering(random, 0, VALUE_JUMPS);
      const numbers = numbering(random, 2, FIELD_JUMPS);
      Object.assign(type, { reserved: numbers.reserved, reservedTags: tags.reserved });
      type.members = random.times(1, 6, (index) =>
        index > 0 && random.chance(4)
          ? member(type, numbers)
          : branch(type, tags, numbers, index === 0),
      );
    }
  };
}

export function randomSchema(random, packageName) {
  let serial = 0;
  const types = [];
  for (const kind of [
    ...random.times(1, 5, () => random.pick(["enum", "message", "data"])),
    "data",
  ]) {
    const parent = random.chance(4) ? types.findLast((type) => type.kind !== "enum") : undefined;
    const name = `Type${serial++}`;
    types.push({ kind, name, parent, path: [...(parent?.path ?? []), name], rank: types.length });
  }

  /** What must be present names only earlier types, so that every type has a finite value. */
  function itemType(owner, mayRecur) {
    const named = types.filter(
      (type) => mayRecur || type.kind === "enum" || type.rank < owner.rank,
    );
    return named.length > 0 && random.chance(2)
      ? random.pick(named)
      : random.pick(Object.keys(SCALARS));
  }

  types.forEach(definer(random, itemType, () => serial++));
  const root = rootOf(types);
  return { packageName, types: [...types, root], root };
}

/** One message that holds them all, so that one call of protoc covers many values. */
export function rootOf(types) {
  const lists = types
    .filter(({ kind }) => kind !== "enum")
    .map((type, index) => ({
      name: `list${index}`,
      property: `list${index}`,
      label: "repeated",
      type,
      number: index + 1,
    }));
  return { kind: "message", name: "Root", path: ["Root"], reserved: [], members: lists };
}

/** As protobuf sees a message: with payloads and a oneof's members, but without a data's tag. */
export function fieldsOf(message) {
  return message.members.flatMap(
    (member) => member.fields ?? (member.branch ? (member.payload ?? []) : member),
  );
}

/** Those of a type and of its branches' bodies. */
export function fieldsWithin(type) {
  if (!type.members) return [];
  return [type, ...type.members.flatMap(({ body }) => body ?? [])].flatMap(fieldsOf);
}
