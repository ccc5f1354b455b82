// stored-booking/ is a project with generics, rules and value options, and the code of both modes that
// was generated for it then.

import { createRequire } from "node:module";
import { emitDescriptor } from "@adtproto/compiler";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { fromHex, schemaOf, thrownBy, toHex } from "#testing/schemas.js";
import { restoreProject } from "./restore.js";

const folder = restoreProject("stored-booking");
const load = (place) => createRequire(import.meta.url)(folder.path(`${place}/booking.adt.js`));

beforeAll(() => succeed("node", [CLI, "build", "-o", "generated"], { cwd: folder.root }));

const BOOKING = {
  firstDay: 1,
  lastDay: 2,
  guests: ["a"],
  discount: 5,
  cents: { b: 7n },
  made: new Date(3000),
  proof: { type: "scan", value: Uint8Array.of(9) },
};
const LOOKUP = { type: "Ok", value: { items: [BOOKING] } };
const HEX = "0800 1219 0a17 0801 1002 1a0161 2005 2a050a01621007 32020803 3a0109".replaceAll(
  " ",
  "",
);
const BOOKING_JSON = {
  ...BOOKING,
  cents: { b: "7" },
  made: "1970-01-01T00:00:03Z",
  proof: undefined,
  scan: "CQ==",
};
const JSON_TEXT = JSON.stringify({ type: "OK", ok: { items: [BOOKING_JSON] } });

describe.each(["generated", "frozen-speed", "frozen-size"])("%s", (place) => {
  test("reads and writes the stored bytes and JSON", () => {
    const { Lookup, LookupJson } = load(place);
    expect(Lookup.decode(fromHex(HEX))).toEqual(LOOKUP);
    expect(toHex(Lookup.encode(LOOKUP)).replaceAll(" ", "")).toBe(HEX);
    expect(LookupJson.parse(JSON_TEXT)).toEqual(LOOKUP);
    expect(LookupJson.stringify(LOOKUP)).toBe(JSON_TEXT);
  });

  test("builds from loose input, and keeps the rules", () => {
    const { Booking } = load(place);
    expect(Booking.from({ ...BOOKING, cents: { b: "7" } })).toEqual(BOOKING);
    const codeWith = (change) => thrownBy(() => Booking.encode({ ...BOOKING, ...change })).code;
    for (const change of [{ lastDay: 0 }, { guests: [""] }, { discount: 101 }])
      expect(codeWith(change)).toBe("rule-failed");
    expect(codeWith({ proof: undefined })).toBe("missing-field");
  });
});

test("the module keeps its exports, and the .proto its names and numbers", () => {
  expect(Object.keys(load("generated"))).toEqual(
    expect.arrayContaining(Object.keys(load("frozen-speed"))),
  );
  const descriptorIn = (place) =>
    emitDescriptor(schemaOf({ "x.proto": folder.read(`${place}/booking.adt.proto`) }));
  expect(descriptorIn("generated")).toEqual(descriptorIn("frozen-speed"));
});
