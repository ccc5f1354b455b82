// Blind damage, which knows nothing of what the text or the bytes mean.

const TOKEN = /"(?:\\.|[^"\\\n])*"|\/\/.*\n|[\w.]+|\S/g;

const ODD_TEXT = [
  ..."{}[]()<>;,.=:-+/*\\'\"\n\r\t\0\u00a0\u2028\ufeff\u201c\ud83d\udc80é😀",
  ..."/* */ // 0x 09 1e 1e999 -0 19000 536870912 2147483648 18446744073709551616".split(" "),
  ..."\\x \\u12 \\400 \\U00110000 __proto__ check cpp open tag field max to".split(" "),
];
const ODD_BYTES = [0, 1, 2, 3, 4, 8, 0x0b, 0x0c, 0x7f, 0x80, 0xc0, 0xed, 0xf4, 0xff];

/** Deletes, repeats or replaces short runs of a list. New items come from `spare`. */
function edit(random, original, spare) {
  const items = [...original];
  const run = (from) => {
    const start = random.int(0, from.length);
    return from.slice(start, start + (random.chance(3) ? random.int(1, 12) : 1));
  };
  random.times(1, random.chance(3) ? 6 : 1, () => {
    const at = random.int(0, items.length);
    const added = random.chance(4) ? [] : run(random.pick([items, ...spare]));
    items.splice(at, random.chance(20) ? items.length : random.int(0, 1), ...added);
  });
  return items;
}

/** By token or by character. Pieces of `other` may be mixed in. */
export function damageText(random, text, other) {
  if (random.chance(4)) return edit(random, text.split(""), [ODD_TEXT]).join("");
  const tokensOf = (each) => each.match(TOKEN) ?? [];
  return edit(random, tokensOf(text), [tokensOf(other), ODD_TEXT]).join(" ");
}

export function damageBytes(random, bytes) {
  if (random.chance(2) && bytes.length > 0) {
    const at = random.int(0, bytes.length - 1);
    return bytes.with(at, bytes[at] ^ (1 << random.int(0, 7)));
  }
  return Uint8Array.from(edit(random, bytes, [ODD_BYTES, Array(12).fill(0xff)]));
}

const ODD_VALUES = [
  ...[undefined, null, true, false, 0, -0, 1, -1, 0.5, NaN, 2 ** 31, 2 ** 32, 2 ** 53, 1e300],
  ...[0n, -1n, 2n ** 63n, 2n ** 64n, "", "0", "-1", "01", "x", "\ud83d", "$unknown", "toString"],
  ...[[], [undefined], {}, { type: "x" }, new Map([[{}, 1]]), new Date(0), Symbol("odd"), () => {}],
  ...[Uint8Array.of(), Uint8Array.of(8), Uint8Array.of(8, 99), Uint8Array.of(8, 0, 123, 124)],
];

/** A copy of a message's value, with something else in one place at any depth. */
export function damageValue(random, value) {
  const isContainer = typeof value === "object" && value !== null && !(value instanceof Uint8Array);
  if (!isContainer || random.chance(12)) return random.pick(ODD_VALUES);
  if (Array.isArray(value))
    return value.toSpliced(random.int(0, value.length), 1, damageValue(random, value[0]));
  if (value instanceof Map) {
    const [key, item] = value.size > 0 ? random.pick([...value]) : [];
    return random.chance(3)
      ? new Map(value).set(random.pick(ODD_VALUES), item)
      : new Map(value).set(key, damageValue(random, item));
  }
  const key = random.pick([...Object.keys(value), random.pick(["$unknown", "$unknownBody"])]);
  const copy = random.chance(8) ? Object.create(random.pick([null, class {}.prototype])) : {};
  return Object.assign(copy, value, { [key]: damageValue(random, value[key]) });
}
