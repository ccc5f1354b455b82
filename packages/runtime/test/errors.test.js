import { describe, expect, test } from "vitest";
import { fromHex, load, thrownBy } from "#testing/schemas.js";

const SCHEMA =
  "enum E { A; } message M { string s; optional bytes b; optional M m; } message N { E e; }";

function transferred() {
  const bytes = Uint8Array.of(10, 0);
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  return bytes;
}

describe.each(["speed", "size"])("for %s", (optimize) => {
  const { M, N } = load(SCHEMA, { optimize });

  test.each([
    ["missing-field", () => M.decode(fromHex(""))],
    ["truncated", () => M.decode(fromHex("0a 05 61"))],
    ["malformed", () => M.decode(fromHex("07"))],
    ["invalid-value", () => M.decode(fromHex("0a 01 ff"))],
    ["invalid-value", () => N.decode(fromHex("08 05"))],
    ["too-deep", () => M.decode(fromHex("0a 00 1a 00"), { maxDepth: 1 })],
    ["invalid-argument", () => M.decode(fromHex("0a 00"), { unknownFields: "Drop" })],
    ["missing-field", () => M.encode({})],
    ["invalid-value", () => M.encode({ s: 1 })],
    ["too-deep", () => M.encode({ s: "", m: { s: "" } }, { maxDepth: 1 })],
  ])("the code %s", (code, action) => {
    expect(thrownBy(action).code).toBe(code);
  });

  test("decode takes an ArrayBuffer and a DataView", () => {
    const { buffer } = fromHex("ff 0a 01 61");
    const shared = new SharedArrayBuffer(3);
    new Uint8Array(shared).set(fromHex("0a 01 61"));
    for (const input of [buffer.slice(1), new DataView(buffer, 1), shared])
      expect(M.decode(input).s).toBe("a");
  });

  test.each([
    [new Blob([]), "an instance of Blob"],
    [Promise.resolve(), "an instance of Promise"],
    [new Uint16Array(), "an instance of Uint16Array"],
    [[], "an instance of Array"],
    ["", "a string"],
    [undefined, "undefined"],
  ])("decode says that it got %o", (input, got) => {
    expect(thrownBy(() => M.decode(input))).toMatchObject({
      name: "DecodeError",
      code: "invalid-argument",
      message: `M: expected a Uint8Array or an ArrayBuffer, got ${got}`,
    });
  });

  test("bytes that have been transferred are not taken for empty", () => {
    const { P } = load(
      { "p.proto": 'syntax = "proto3"; message P { bytes b = 1; }' },
      { optimize },
    );
    for (const action of [
      () => P.decode(transferred()),
      () => P.decode(transferred().buffer),
      () => P.encode({ b: transferred() }),
      () => M.encode({ s: "", b: transferred() }),
    ])
      expect(thrownBy(action)).toMatchObject({ code: "unreadable", cause: expect.any(TypeError) });
  });
});
