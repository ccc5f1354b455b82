import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { DecodeError } from "@adtproto/runtime";
import { equals, fromJson, fromText, merge, toJson, toText } from "@adtproto/runtime/reflect";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CLI, run, succeed, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { load } from "#testing/schemas.js";
import { BUNDLERS } from "./support/bundlers.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";
import { randomValue } from "./support/random-value.js";

const SCHEMAS = {
  "event.adt": `import "./place.proto"; import "google/protobuf/timestamp.proto";
    data Event { branch Visit { Place place; google.protobuf.Timestamp time; } branch Leave; }`,
  "place.proto": `syntax = "proto2"; import "google/protobuf/any.proto";
    message Place { optional string name = 1; optional google.protobuf.Any extra = 2; extensions 10 to 19; }
    extend Place { optional int64 height = 10; repeated string tags = 11; }`,
};
const VALUE = '{ type: "Visit", place: { name: "Oslo" }, time: { seconds: 60n, nanos: 0 } }';

/** Text that only a descriptor, or only protobuf-es, puts in a bundle. */
const DESCRIPTOR = /["'`]C[A-Za-z0-9+/]{60,}/;
const PROTOBUF_ES = "$typeName";

/** Rollup alone resolves no packages. Its users have a plugin for that. */
const RESOLVER = {
  name: "packages",
  resolveId: (source) =>
    source.startsWith("@bufbuild/") ? fileURLToPath(import.meta.resolve(source)) : null,
};

describe.each(BUNDLERS)("$name", (bundler) => {
  async function bundle(main) {
    const folder = createFolder({ ...SCHEMAS, "main.js": main });
    const more = bundler.name === "Rollup" ? { plugins: [RESOLVER] } : undefined;
    expect(await bundler.build(folder, undefined, more)).toMatchObject({ errors: [] });
    const { stdout } = await succeed("node", [folder.path("dist/main.mjs")]);
    return { stdout, code: folder.read("dist/main.mjs") };
  }

  test("leaves descriptors and protobuf-es out of a bundle that has codecs and streams", async () => {
    const { stdout, code } = await bundle(`import { Event } from "./event.adt";
      import { decodeDelimited, encodeDelimited } from "@adtproto/runtime/stream";
      decodeDelimited(Event, [encodeDelimited(Event, ${VALUE})]).next()
        .then(({ value }) => console.log(value.place.name));`);
    expect(stdout).toBe("Oslo\n");
    expect(code).not.toMatch(DESCRIPTOR);
    expect(code).not.toContain(PROTOBUF_ES);
    expect(code).not.toContain("@bufbuild");
  });

  test("bundles both where reflection is imported", async () => {
    const { stdout, code } = await bundle(`import { EventSchema } from "./event.adt";
      import { toJsonString } from "@adtproto/runtime/reflect";
      console.log(toJsonString(EventSchema, ${VALUE}));`);
    expect(JSON.parse(stdout)).toEqual({
      type: "VISIT",
      visit: { place: { name: "Oslo" }, time: "1970-01-01T00:01:00Z" },
    });
    expect(code).toMatch(DESCRIPTOR);
    expect(code).toContain(PROTOBUF_ES);
  });
});

function withoutUnknown(value) {
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(withoutUnknown);
  if (value instanceof Map) return new Map([...value].map(withoutUnknown));
  const entries = Object.entries(value).filter(([key]) => !key.startsWith("$unknown"));
  return Object.fromEntries(entries.map(withoutUnknown));
}

test("random values come back from JSON and text, with all but their unknown fields", () => {
  let withUnknown = 0;
  const property = fc.property(fc.gen(), (gen) => {
    const random = dice(gen);
    const schema = randomSchema(random, "fuzz");
    const { Root, RootSchema } = load(printAdt(schema));
    const sound = Root.encode(randomValue(random, schema.root, 3));
    // Damage makes the unknown fields that protobuf-es would misread.
    const damaged = Array.from({ length: sound.length > 0 ? 30 : 0 }, () =>
      sound.with(random.int(0, sound.length - 1), random.int(0, 127)),
    );
    for (const bytes of [sound, ...damaged]) {
      let value;
      try {
        value = Root.decode(bytes);
      } catch (thrown) {
        expect(thrown).toBeInstanceOf(DecodeError);
        continue;
      }
      const known = withoutUnknown(value);
      expect(fromJson(RootSchema, toJson(RootSchema, value))).toStrictEqual(known);
      expect(fromText(RootSchema, toText(RootSchema, value))).toStrictEqual(known);
      if (Root.encode(known).length < Root.encode(value).length) withUnknown++;
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 100, endOnFailure: true });
  expect(withUnknown).toBeGreaterThan(50);
});

function reversingMaps(value) {
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(reversingMaps);
  if (value instanceof Map) return new Map([...value].reverse().map(reversingMaps));
  return Object.fromEntries(Object.entries(value).map(reversingMaps));
}

test("merge gives what two encodings in a row decode to, and equals agrees with the values", () => {
  let compared = 0;
  const property = fc.property(fc.gen(), (gen) => {
    const random = dice(gen);
    const schema = randomSchema(random, "fuzz");
    const { Root, RootSchema } = load(printAdt(schema));
    const values = random.times(4, 4, () => randomValue(random, schema.root, 3));
    for (const [base, patch] of values.flatMap((first) =>
      values.map((second) => [first, second]),
    )) {
      expect(equals(RootSchema, base, reversingMaps(patch))).toBe(isDeepStrictEqual(base, patch));
      const merged = merge(RootSchema, base, patch);
      const bytes = Buffer.concat([Root.encode(base), Root.encode(patch)]);
      let decoded;
      try {
        decoded = Root.decode(bytes);
      } catch (thrown) {
        // On the wire, two branches of a `data` cannot be merged.
        expect(thrown).toBeInstanceOf(DecodeError);
        continue;
      }
      expect(merged).toEqual(decoded);
      if (base !== patch) compared++;
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 60, endOnFailure: true });
  expect(compared).toBeGreaterThan(200);
});

test("reflection and streams infer their types from the schema", async () => {
  const usage = `
    import * as reflect from "@adtproto/runtime/reflect";
    import { decodeAllDelimited, decodeDelimited, encodeDelimited } from "@adtproto/runtime/stream";
    import * as wkt from "@adtproto/runtime/wkt";
    import { Event, EventSchema } from "./event.adt";
    import { type Place, PlaceSchema, height, tags } from "./place.proto";

    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    const is = <Expected>() => <Actual>(_value: Actual, _proof: Same<Actual, Expected>) => {};

    const place: Place = { extra: reflect.packAny(EventSchema, { type: "Leave" }) };
    const options = { types: [EventSchema, height], maxDepth: 5 };
    is<Event>()(reflect.fromJson(EventSchema, reflect.toJson(EventSchema, ${VALUE}, options)), true);
    is<Event>()(reflect.fromJsonString(EventSchema, "", { ignoreUnknownFields: true }), true);
    is<Place>()(reflect.fromText(PlaceSchema, reflect.toText(PlaceSchema, {}, options)), true);
    is<Event | undefined>()(reflect.unpackAny(EventSchema, place.extra), true);
    is<bigint | undefined>()(reflect.getExtension(height, place), true);
    is<string[]>()(reflect.getExtension(tags, place), true);
    is<number>()(reflect.describe(PlaceSchema).field.name.number, true);
    reflect.setExtension(tags, place, undefined);
    for await (const event of decodeDelimited(Event, new Response().body!)) is<Event>()(event, true);
    decodeDelimited(EventSchema, [encodeDelimited(Event, { type: "Leave" })]);
    decodeDelimited(Event, [new ArrayBuffer(0), new Uint8Array()]);
    is<Event[]>()(decodeAllDelimited(Event, new ArrayBuffer(0)), true);
    const mask = wkt.FieldMask.create();
    is<Event>()(reflect.merge(EventSchema, { type: "Leave" }, { time: { nanos: 1 } }, { mask }), true);
    const struct: wkt.Struct = wkt.structFromJson({ a: [1, { b: null }] } as const);
    wkt.Value.encode(wkt.valueFromJson(wkt.structToJson(struct)));
    wkt.listValueToJson(wkt.ListValue.create(wkt.listValueFromJson([])));
    wkt.structToJson(wkt.structFromJson({}, "object")).a;

    // @ts-expect-error: its fields are an object, and not a Map.
    wkt.Struct.encode(wkt.structFromJson({}, "object"));
    // @ts-expect-error: no such field.
    reflect.merge(EventSchema, { type: "Leave" }, { time: { nano: 1 } });
    // @ts-expect-error: no such branch.
    reflect.toJsonString(EventSchema, { type: "Stay" });
    // @ts-expect-error: a codec is not a schema.
    reflect.toJson(Event, { type: "Leave" });
    // @ts-expect-error: an option of another format.
    reflect.toText(PlaceSchema, place, { prettySpaces: 2 });
    // @ts-expect-error: two types.
    reflect.equals(EventSchema, { type: "Leave" }, place);
    // @ts-expect-error: a number is not a bigint.
    reflect.setExtension(height, place, 1);
    // @ts-expect-error: that is no Place.
    reflect.getExtension(height, { name: 5 });
    // @ts-expect-error: the payload is missing.
    encodeDelimited(Event, { type: "Visit" });`;
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    target: "es2022",
    module: "preserve",
    types: [],
  };
  const folder = createFolder({
    ...SCHEMAS,
    "usage.ts": usage,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  await succeed("node", [CLI, "build", "--emit", "dts"], { cwd: folder.root });
  expect(await run("node", [TSC], { cwd: folder.root })).toMatchObject({ status: 0, stdout: "" });
});
