// Other shapes of data, which show whether a lead is general.

import { FOREIGN, type Random } from "../random.ts";
import { mixedInteger, type Workload } from "./workloads.ts";

type Make = (random: Random) => unknown;

const unsigned = (random: Random): number => Math.abs(mixedInteger(random));
/** One in five is longer than 32 bits. */
const safe = (random: Random): number =>
  random.chance(0.2) ? random.int(-(2 ** 51), 2 ** 51) : mixedInteger(random);
/** Those past 2^53 rule out the peers that use numbers. */
const long = (random: Random): bigint =>
  random.chance(0.2) ? BigInt(safe(random)) * 2047n : BigInt(mixedInteger(random));
const unsignedLong = (random: Random): bigint => {
  const value = long(random);
  return value < 0n ? -value : value;
};

function packed(prefix: string, suffix: string, makers: Record<string, Make>): Workload[] {
  return Object.entries(makers).map(([name, make]) => ({
    name: `packed ${name}${suffix}`,
    schema: "packed.proto",
    type: prefix + name.charAt(0).toUpperCase() + name.slice(1),
    poolSize: 8,
    make: (random) => ({ values: random.list(10_000, () => make(random)) }),
  }));
}

function span(random: Random): object {
  const kinds = [
    () => ({ type: "text", value: random.words(random.int(1, 3), 0.02) }),
    () => ({ type: "flag", value: true }),
    () => ({ type: "count", value: mixedInteger(random) || 1 }),
    () => ({ type: "ratio", value: random.next() }),
  ];
  return {
    id: random.bytes(8),
    name: random.words(2, 0),
    start: random.int(0, 1e9),
    duration: unsigned(random),
    attributes: random.list(random.int(0, 8), () => ({
      key: `${random.word()}.${random.word()}`,
      value: { kind: random.pick(kinds)() },
    })),
  };
}

function face(random: Random): object {
  const [x, y, z] = random.list(3, () => Math.fround(random.next()));
  return {
    corners: random.list(random.int(3, 5), () => random.int(0, 20_000)),
    normal: { x, y, z },
  };
}

function paragraph(random: Random): string {
  const count = random.int(20, 200);
  return random.chance(0.5)
    ? random.words(count, 0)
    : random.list(count, () => random.pick(FOREIGN)).join(" ");
}

const KANA = String.fromCharCode(...Array.from({ length: 86 }, (_, at) => 0x3041 + at));

function piece(random: Random): object {
  return {
    text: random.characters(random.int(1, 5), KANA),
    score: Math.fround(-20 * random.next()),
  };
}

function differences(random: Random): bigint[] {
  return random.list(8000, () =>
    BigInt(random.chance(0.6) ? random.int(-60, 60) : random.int(-9000, 9000)),
  );
}

function sample(random: Random): object {
  return {
    locations: random.list(random.int(2, 20), () => BigInt(random.int(1, 3000))),
    values: [BigInt(random.int(1, 9)), BigInt(random.int(1, 9) * 1e7)],
  };
}

function stop(random: Random): object {
  return {
    id: random.characters(4),
    time: BigInt(1.7e9 + random.int(0, 1e5)),
    $unknown: Uint8Array.of(0xca, 0x3e, 4, ...random.bytes(4)),
  };
}

const other = (type: string, make: Workload["make"]): Workload => ({
  name: type.toLowerCase(),
  schema: "others.proto",
  type,
  poolSize: 8,
  make,
});

export const OTHER_WORKLOADS: Workload[] = [
  other("Trace", (random) => ({ spans: random.list(200, () => span(random)) })),
  other("Mesh", (random) => ({ faces: random.list(1000, () => face(random)) })),
  other("Article", (random) => ({ paragraphs: random.list(50, () => paragraph(random)) })),
  other("Vocabulary", (random) => ({ pieces: random.list(2000, () => piece(random)) })),
  other("Track", (random) => ({ latitudes: differences(random), longitudes: differences(random) })),
  other("Profile", (random) => ({ samples: random.list(1000, () => sample(random)) })),
  other("Timetable", (random) => ({ stops: random.list(2000, () => stop(random)) })),
  ...packed("Packed", "", {
    int32: (random) => (random.chance(0.9) ? unsigned(random) : mixedInteger(random)),
    uint32: unsigned,
    sint32: mixedInteger,
    fixed32: unsigned,
    sfixed32: mixedInteger,
    int64: long,
    uint64: unsignedLong,
    sint64: long,
    fixed64: unsignedLong,
    sfixed64: long,
    float: (random) => Math.fround(random.next()),
    double: (random) => random.next(),
    bool: (random) => random.chance(0.5),
    enum: (random) => random.int(0, 3),
  }),
  ...packed("Safe", " as number", {
    int64: safe,
    uint64: (random) => Math.abs(safe(random)),
    sint64: safe,
    fixed64: (random) => Math.abs(safe(random)),
    sfixed64: safe,
  }),
];
