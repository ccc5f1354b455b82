// Values of the schemas in stored/, with their bytes. Add to the list, and never change it.

export const MESSAGES = [
  {
    file: "store.adt",
    type: "Scalars",
    value: {
      ...{ a: -1, b: 2 ** 32 - 1, c: -2, d: 3, e: -4 },
      ...{ f: -5n, g: 2n ** 64n - 1n, h: -6n, i: 7n, j: -8n },
      ...{ k: 1.5, l: -0, m: false, n: "é😀", o: Uint8Array.of(0, 255) },
    },
    hex: "08 ff ff ff ff ff ff ff ff ff 01 10 ff ff ff ff 0f 18 03 25 03 00 00 00 2d fc ff ff ff 30 fb ff ff ff ff ff ff ff ff 01 38 ff ff ff ff ff ff ff ff ff 01 40 0b 49 07 00 00 00 00 00 00 00 51 f8 ff ff ff ff ff ff ff 5d 00 00 c0 3f 61 00 00 00 00 00 00 00 80 68 00 72 06 c3 a9 f0 9f 98 80 7a 02 00 ff",
  },
  {
    file: "store.adt",
    type: "Order",
    value: {
      sizes: ["SMALL", "LARGE", "ODDER"],
      steps: [1, -1],
      prices: new Map([["tea", 300n]]),
      discount: { type: "code", value: "x" },
      toString$: "-9",
      placedAt: { seconds: 1n, nanos: 2 },
    },
    hex: "22 0c 00 02 fe ff ff ff ff ff ff ff ff 01 28 02 28 01 52 08 0a 03 74 65 61 10 ac 02 62 01 78 b8 a3 09 f7 ff ff ff ff ff ff ff ff 01 82 e2 09 04 08 01 10 02",
  },
  {
    file: "store.adt",
    type: "Payment",
    value: {
      type: "Split",
      cents: 6n,
      value: [
        { type: "Card", cents: 1n, number: "42" },
        { type: "Cash", cents: 2n },
        { type: "Eof", cents: 3n },
        { type: "HTTPToken", cents: 4n, value: "t" },
        { type: "Type", cents: 5n, value: new Map([[1, "ODD"]]) },
      ],
    },
    hex: "08 04 18 06 2a 0a 08 00 12 04 0a 02 34 32 18 01 2a 04 08 01 18 02 2a 04 08 02 18 03 2a 08 08 09 18 04 a2 01 01 74 2a 14 08 0a 18 05 aa 01 0d 08 01 10 fd ff ff ff ff ff ff ff ff 01",
  },
  {
    file: "store.adt",
    type: "Notice",
    value: { type: "$unknown", seen: true, $unknown: Uint8Array.of(8, 1, 32, 7) },
    hex: "18 01 08 01 20 07",
  },
  {
    file: "legacy.proto",
    type: "Search",
    value: { result: [{ url: "u" }], $unknown: Uint8Array.of(0xa0, 6, 2) },
    hex: "0b 12 01 75 0c a0 06 02",
  },
  {
    file: "modern.proto",
    type: "Reading",
    value: { count: 0, level: 7, samples: [0.5], next: { count: 1, samples: [] } },
    hex: "10 07 1a 08 00 00 00 00 00 00 e0 3f 23 08 01 24",
  },
];
