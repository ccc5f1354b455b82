// The five workloads that the targets are set on. Their schemas are in tools/bench.

import type { Random } from "../random.ts";

export interface Workload {
  readonly name: string;
  readonly schema: string;
  readonly type: string;
  /** How many distinct messages take turns, so that no branch predictor learns them. */
  readonly poolSize: number;
  /** Its `encode` is judged with `pooled`. */
  readonly isSmall?: boolean;
  make(random: Random): object;
}

export const WORKLOADS: Workload[] = [
  {
    name: "ast",
    schema: "ast.adt",
    type: "Term",
    poolSize: 16,
    make: (random) => term(random, 2000),
  },
  { name: "event", schema: "event.adt", type: "Event", poolSize: 1024, isSmall: true, make: event },
  {
    name: "records",
    schema: "records.adt",
    type: "Records",
    poolSize: 4,
    make: (random) => records(random, 1000),
  },
  {
    name: "numbers",
    schema: "numbers.adt",
    type: "Numbers",
    poolSize: 8,
    make: (random) => numbers(random, 10_000),
  },
  {
    name: "sparse",
    schema: "sparse.proto",
    type: "Sparse",
    poolSize: 1024,
    isSmall: true,
    make: sparse,
  },
];

/** A tree of exactly `size` nodes. */
export function term(random: Random, size: number): object {
  const name = (): string => random.characters(random.int(1, 10));
  const split = (total: number, count: number): object[] => {
    const weights = random.list(count, () => 0.3 + random.next());
    const sum = weights.reduce((first, second) => first + second);
    const [, ...rest] = weights.map((weight) => 1 + Math.floor(((total - count) * weight) / sum));
    const sizes = [rest.reduce((left, each) => left - each, total), ...rest];
    return sizes.map((each) => term(random, each));
  };
  const roll = random.next();
  if (size === 1) {
    if (roll < 0.5) return { type: "Var", value: name() };
    if (roll < 0.78) return { type: "Number", value: smallNumber(random) };
    return roll < 0.94
      ? { type: "Str", value: random.words(random.int(1, 4), 0.05) }
      : { type: "Nil" };
  }
  const below = size - 1;
  if (roll < 0.15)
    return {
      type: "Lambda",
      params: random.list(random.int(1, 3), name),
      body: term(random, below),
    };
  if (roll < 0.3 && below >= 2) {
    const [value, body] = split(below, 2);
    return { type: "Let", name: name(), value, body };
  }
  if (roll < 0.45 && below >= 2) {
    const [cond, yes, no] = split(below, Math.min(below, random.chance(0.8) ? 3 : 2));
    return { type: "If", cond, yes, no };
  }
  return { type: "Call", name: name(), args: split(below, Math.min(below, random.int(1, 4))) };
}

function smallNumber(random: Random): number {
  if (random.chance(0.7)) return random.int(0, 100);
  return random.chance(0.85) ? random.int(0, 1e6) : -random.int(1, 1000);
}

function event(random: Random): object {
  return {
    id: random.characters(24, "0123456789abcdef"),
    user: `u_${random.characters(random.int(6, 10))}`,
    path: `/${random.list(random.int(2, 4), () => random.word()).join("/")}`,
    time: 1.7e9 + random.int(0, 1e7),
    duration: random.int(0, 30_000),
    delta: random.int(-500, 500),
    kind: random.pick(["VIEW", "CLICK", "SCROLL", "PURCHASE"]),
    active: random.chance(0.7),
    device: {
      os: random.pick(["iOS 17.4", "Android 14", "Windows 11", "macOS"]),
      locale: random.pick(["en-US", "de-DE", "ja", "pt-BR"]),
      width: random.int(320, 2560),
      height: random.int(480, 1440),
    },
    referrer: random.chance(0.7) ? `https://${random.word()}.example/${random.word()}` : undefined,
  };
}

/** Below 2^53, so that the peers which use numbers can carry it. */
function id(random: Random): bigint {
  return BigInt(random.int(1, 2 ** 20)) * 2n ** 32n + BigInt(random.int(0, 2 ** 32 - 1));
}

export function records(random: Random, count: number): object {
  const row = (): object => ({
    id: id(random),
    name: random.words(2, 0.15),
    email: `${random.word()}.${random.word()}@${random.word()}.example`,
    city: random.words(1, 0.2),
    bio: random.chance(0.85) ? random.words(random.int(5, 30), 0.15) : undefined,
    tags: random.list(random.int(0, 4), () => random.word()),
    lat: random.next() * 180 - 90,
    lon: random.next() * 360 - 180,
  });
  return { rows: random.list(count, row) };
}

/** Half take one byte, 30% up to two, 15% up to three, and 5% any number. */
export function mixedInteger(random: Random): number {
  const roll = random.next();
  const bound = 2 ** (roll < 0.5 ? 6 : roll < 0.8 ? 13 : roll < 0.95 ? 20 : 31);
  return random.int(-bound, bound - 1) | 0;
}

export function numbers(random: Random, count: number): object {
  const pairs = random.list(count, () => [mixedInteger(random), (random.next() - 0.5) * 1e6]);
  return { ints: pairs.map(([int]) => int), doubles: pairs.map(([, double]) => double) };
}

function sparse(random: Random): object {
  const long = (): bigint => (random.chance(0.5) ? BigInt(random.int(1, 100_000)) : id(random));
  const makers = Object.entries<() => unknown>({
    string: () => random.words(random.int(1, 3), 0.05),
    long,
    bool: () => true,
    uint: () => Math.abs(mixedInteger(random)),
    bytes: () => random.bytes(random.pick([8, 16, 20, 32])),
    double: () => random.next() * 100,
    ulong: long,
    int: () => smallNumber(random),
    fixed: () => id(random),
    slong: () => (random.chance(0.5) ? long() : -long()),
  });
  const value: Record<string, unknown> = {};
  for (let index = 0; index < 48; index++) {
    const [prefix, make] = makers[index % makers.length] as [string, () => unknown];
    if (random.chance(0.2)) value[`${prefix}${index}`] = make();
  }
  const map = (most: number, entry: () => [unknown, unknown]): Map<unknown, unknown> =>
    new Map(random.list(random.int(0, most), entry));
  return {
    ...value,
    labels: map(4, () => [random.word(), random.words(2, 0.05)]),
    counters: map(3, () => [random.word(), long()]),
    chunks: map(2, () => [random.int(1, 5000), random.bytes(random.int(10, 100))]),
  };
}
