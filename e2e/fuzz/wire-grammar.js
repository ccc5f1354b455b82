// Bytes from the grammar of the wire format. Only the numbers are the schema's: a field may come
// with any wire type, any number of times.

import { varint } from "../support/mutate.js";

const INTEGERS = [0, 0, 1, 1, 2, 3, 127, 128, -1, 2 ** 31, 2 ** 32, 2 ** 53, 2n ** 63n];

/** Now and then it is longer than it need be, or than it may be. */
function looseVarint(random, value) {
  const bytes = varint(value);
  if (!random.chance(40)) return bytes;
  return [...bytes.map((byte) => byte | 128), ...random.times(0, 9, () => 128), 0];
}

export function grammaticalBytes(random, numbers, depth = 0) {
  const integer = () => looseVarint(random, random.pick(INTEGERS));
  const raw = (length) => random.times(length, length, () => random.pick([0, 1, 97, 240, 255]));
  const inner = () => (depth < 4 ? grammaticalBytes(random, numbers, depth + 1) : []);
  const sized = (content) => [...looseVarint(random, content.length), ...content];
  return random
    .times(0, 4, () => {
      const number = random.pick(numbers);
      const tag = (wireType) => looseVarint(random, number * 8 + wireType);
      return random.pick([
        () => [tag(0), integer()],
        () => [tag(0), integer()],
        () => [tag(1), raw(8)],
        () => [tag(2), sized(inner())],
        () => [tag(2), sized(inner())],
        () => [tag(2), sized(random.times(0, 4, integer).flat())],
        () => [tag(2), sized(raw(random.pick([1, 4, 8, 80])))],
        () => [tag(3), inner(), tag(4)],
        () => [tag(5), raw(4)],
      ])();
    })
    .flat(2);
}
