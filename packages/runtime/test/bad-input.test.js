// Whatever is passed to a public function, it works or throws one of our two errors.

import * as main from "@adtproto/runtime";
import * as reflect from "@adtproto/runtime/reflect";
import * as stream from "@adtproto/runtime/stream";
import * as wkt from "@adtproto/runtime/wkt";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { load, thrownBy } from "#testing/schemas.js";
import * as helpers from "../dist/legacy/exports.js";

const SCHEMA = {
  "x.proto": `syntax = "proto2";
    message Note { optional string text = 1; extensions 100 to 199; }
    extend Note { optional int32 stars = 100; }
    service Notes { rpc Echo(Note) returns (Note); }`,
};

function detached() {
  const bytes = new Uint8Array(2);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  return bytes;
}

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

function refuseAll() {
  throw new Error("no access");
}

const oddValues = ({ Note, NoteSchema, NotesSchema, stars }) => ({
  undefined: undefined,
  null: null,
  true: true,
  zero: 0,
  NaN: NaN,
  bigint: 1n,
  "empty string": "",
  string: "text",
  symbol: Symbol("odd"),
  function: () => {},
  "empty object": {},
  "bare object": Object.create(null),
  "empty array": [],
  "array of null": [null],
  Map: new Map(),
  "invalid Date": new Date(NaN),
  RegExp: /x/,
  Promise: Promise.resolve(),
  Blob: new Blob([]),
  "empty bytes": new Uint8Array(),
  "empty ArrayBuffer": new ArrayBuffer(0),
  "empty Float32Array": new Float32Array(),
  "detached bytes": detached(),
  "revoked proxy": revoked(),
  "throwing proxy": new Proxy({}, { get: refuseAll, has: refuseAll, ownKeys: refuseAll }),
  T: Note,
  TSchema: NoteSchema,
  SSchema: NotesSchema,
  extension: stars,
});

const ABSENT = ["undefined", "null"];
const EMPTY = ["empty object", "bare object"];
const HANDLES = ["T", "TSchema", "SSchema", "extension"];
const ANYTHING = Object.keys(oddValues({}));

/** An argument that is right, and the names of the odd values that are right in its place too. */
const argument = (make, ...accepted) => ({ make, accepted: accepted.flat() });
const given = (value, ...accepted) => argument(() => value, ...accepted);

function callsOf({ Note, NoteSchema, stars }) {
  // Properties that the schema lacks are no fault, so any object is a Note and is options.
  const note = argument(() => ({ text: "a" }), EMPTY, HANDLES);
  const options = given({}, ABSENT, EMPTY, HANDLES);
  const codec = given(Note, "T", "TSchema", "extension");
  const schema = given(NoteSchema, "TSchema");
  const encoded = Note.encode({ text: "a" });
  const bytes = given(encoded, "empty bytes", "empty ArrayBuffer");
  const frame = given(stream.encodeDelimited(Note, {}), bytes.accepted);
  const setting = given(undefined, "undefined", "zero", "NaN");
  const time = given({ seconds: 1n, nanos: 0 });
  const scalars = ["null", "true", "zero", "empty string", "string"];
  const lists = ["empty array", "array of null"];
  // The functions of `T` and `TJson` serve as callbacks of `map`, and so pass over what is no object.
  const codecOptions = given({}, ANYTHING);
  return {
    packAny: [codec, note, options],
    unpackAny: [codec, given(reflect.packAny(Note, {}), "undefined"), options],
    describe: [given(NoteSchema, "TSchema", "SSchema")],
    descriptorSet: [given(NoteSchema, "TSchema", "SSchema", "extension")],
    equals: [codec, note, note, options],
    getExtension: [given(stars, "extension"), note, options],
    setExtension: [given(stars, "extension"), note, given(3, "undefined", "zero"), options],
    merge: [schema, note, given({}, EMPTY), options],
    toJson: [schema, note, options],
    toJsonString: [schema, note, options],
    toText: [schema, note, options],
    fromJson: [schema, given({}, EMPTY), options],
    fromJsonString: [schema, given("{}"), options],
    fromText: [schema, given("", "empty string"), options],

    encodeDelimited: [codec, note, options],
    decodeDelimited: [codec, given([frame.make()], frame.accepted, "empty array"), options],
    decodeAllDelimited: [codec, frame, options],

    timestampFromDate: [given(new Date(0)), setting],
    timestampToDate: [time],
    durationFromMilliseconds: [given(1, "zero"), setting],
    durationToMilliseconds: [time],
    structFromJson: [given({}, EMPTY, "SSchema"), setting],
    valueFromJson: [given(1, scalars, lists, EMPTY, "SSchema"), setting],
    listValueFromJson: [given([], lists), setting],
    structToJson: [given({ fields: new Map() })],
    valueToJson: [given(wkt.valueFromJson(1))],
    listValueToJson: [given({ values: [] })],

    encode: [note, codecOptions],
    decode: [bytes, codecOptions],
    create: [given({}, ABSENT, EMPTY, HANDLES)],
    from: [given({}, EMPTY), codecOptions],
    parse: [note],
    check: [given({}, ANYTHING)],
    wellFormed: [given({}, ANYTHING)],
    validate: [given({}, ANYTHING)],
    encodeNote: [note, codecOptions],
    decodeNote: [bytes, codecOptions],
    requestSerialize: [note],
    responseSerialize: [note],
    requestDeserialize: [bytes],
    responseDeserialize: [bytes],

    "TJson.stringify": [note, codecOptions],
    "TJson.encode": [note, codecOptions],
    "TJson.parse": [given("{}"), codecOptions],
    "TJson.decode": [given({}, EMPTY), codecOptions],
  };
}

/** Leaves out the error classes, and what only generated code calls. */
function functionsOf(generated) {
  const { Note, Notes } = generated;
  const isWellKnownCodec = (name) => /^(en|de)code/.test(name) && name.slice(6) in wkt;
  return [main, reflect, stream, wkt, generated, Note, Note["~standard"], Notes.echo].flatMap(
    (holder) =>
      Object.entries(holder).filter(
        ([name, value]) =>
          typeof value === "function" &&
          !(value.prototype instanceof Error) &&
          !(holder === main && name in helpers) &&
          !name.startsWith("$") &&
          !isWellKnownCodec(name),
      ),
  );
}

/** Their names are those of the codec's functions, so they get a prefix. */
function jsonFunctionsOf({ NoteJson }) {
  return Object.entries(NoteJson)
    .filter(([, value]) => typeof value === "function")
    .map(([name, call]) => [`TJson.${name}`, call]);
}

async function outcomeOf(call, parameters) {
  try {
    const result = call(...parameters);
    if (call === stream.decodeDelimited) for await (const _ of result);
    return "accepted";
  } catch (thrown) {
    const isOurs = thrown instanceof main.EncodeError || thrown instanceof main.DecodeError;
    if (!isOurs || typeof thrown.code !== "string") return `threw ${thrown}`;
    const saysWhat = /\bgot \S|unknown key|is unknown|it has no |line \d|JSON/.test(thrown.message);
    return saysWhat || (thrown.code === "unreadable" && thrown.cause)
      ? "refused"
      : `said ${thrown}`;
  }
}

describe.each(["speed", "size"])("optimized for %s", (optimize) => {
  const generated = load(SCHEMA, { optimize });
  const calls = callsOf(generated);

  test.each([...functionsOf(generated), ...jsonFunctionsOf(generated)])(
    "%s",
    async (name, call) => {
      const warning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
      onTestFinished(() => warning.mockRestore());
      expect(calls, "give callsOf the right arguments of this export").toHaveProperty([name]);
      const right = () => calls[name].map(({ make }) => make());
      expect(calls[name].length).toBeGreaterThanOrEqual(call.length);
      expect(await outcomeOf(call, right())).toBe("accepted");
      const surprises = [];
      for (const [at, { accepted }] of calls[name].entries()) {
        // `setExtension` changes its message, so no call gets the module's own handles.
        const copies = Object.entries(generated).map(([key, value]) => [key, { ...value }]);
        for (const [label, odd] of Object.entries(oddValues(Object.fromEntries(copies)))) {
          const outcome = await outcomeOf(call, right().with(at, odd));
          const isFine =
            outcome === "refused" || (outcome === "accepted" && accepted.includes(label));
          if (!isFine) surprises.push(`argument ${at + 1}, ${label}: ${outcome}`);
        }
      }
      expect(surprises).toEqual([]);
    },
  );
});

describe("the code and the words of an error", () => {
  const { Note, NoteJson, NoteSchema, NotesSchema, stars } = load(SCHEMA);
  const { toJson, fromJson, fromJsonString, fromText, unpackAny, setExtension } = reflect;
  const frames = (...bytes) =>
    stream.decodeAllDelimited(Note, Uint8Array.from(bytes), { maxFrameSize: 9 });

  test.each([
    [
      () => toJson(Note, {}),
      "invalid-argument",
      "EncodeError: schema: expected a generated module's TSchema, got the codec of Note",
    ],
    [
      () => fromText(NotesSchema, ""),
      "invalid-argument",
      "DecodeError: schema: expected a generated module's TSchema, got the SSchema of the service Notes",
    ],
    [
      () => toJson(NoteSchema, {}, { types: NoteSchema }),
      "invalid-argument",
      "options.types: expected an array, got the TSchema of Note",
    ],
    [
      () => toJson(NoteSchema, {}, { types: [stars, Note] }),
      "invalid-argument",
      "options.types[1]: ",
    ],
    [() => toJson(NoteSchema, {}, { registry: [] }), "invalid-argument", "options.registry: "],
    [
      () => toJson(NoteSchema, {}, { maxDepth: "9" }),
      "invalid-argument",
      "options.maxDepth: expected a number, got a string",
    ],
    [
      () => unpackAny(Note, { "@type": "x/Note" }),
      "invalid-argument",
      "any: expected a google.protobuf.Any",
    ],
    [() => unpackAny(Note, { typeUrl: "x/Other", value: "CgFh" }), "invalid-argument", "any: "],
    [() => setExtension(stars, Object.freeze({}), 1), "invalid-argument", "frozen"],
    [
      () => reflect.getExtension(stars, { $unknown: Uint8Array.of(8) }),
      "truncated",
      "Note.$unknown: ",
    ],
    [
      () => fromJson(NoteSchema, new Map()),
      "invalid-value",
      "Note: expected an object, got an instance of Map",
    ],
    [() => fromJson(NoteSchema, { txt: "" }), "unknown-key", "Note.txt: "],
    [() => fromJson(NoteSchema, { text: 1 }), "invalid-value", "Note.text: "],
    [() => fromJsonString(NoteSchema, "{,"), "malformed", "Note: "],
    [() => fromJsonString(NoteSchema, '{"text":"","text":""}'), "malformed", "duplicate"],
    [() => NoteJson.parse(1), "invalid-argument", "Note: expected a string, got 1"],
    [() => NoteJson.parse("{}", { types: [NoteSchema] }), "invalid-argument", "a list of TJsons"],
    [() => NoteJson.stringify({}, { types: NoteJson }), "invalid-argument", "a list of TJsons"],
    [() => fromText(NoteSchema, "txt: 1"), "unknown-key", "column 1"],
    [() => fromText(NoteSchema, "text: 1"), "invalid-value", "column 7"],
    [() => fromText(NoteSchema, "text: 'a"), "truncated", "column 7"],
    [() => fromText(NoteSchema, "text 'a'"), "malformed", "line 1"],
    [() => frames(2, 10), "truncated", "frame 1: "],
    [() => frames(0, 128), "truncated", "frame 2: "],
    [() => frames(10), "too-large", "maxFrameSize (9)"],
    [() => frames(...Array(10).fill(128)), "malformed", "ten bytes"],
  ])("%s", (call, code, words) => {
    const thrown = thrownBy(call);
    expect([thrown.code, `${thrown}`]).toEqual([code, expect.stringContaining(words)]);
  });
});
