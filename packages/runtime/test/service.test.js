import { DecodeError, EncodeError } from "@adtproto/runtime";
import { descriptorSet } from "@adtproto/runtime/reflect";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { errorWith, fromHex, generate, load, thrownBy, toHex } from "#testing/schemas.js";

const RPCS = `
  import "google/protobuf/empty.proto";
  import "parts/part.adt";
  service Depot {
    rpc Find(parts.Part) returns (parts.Part) { option idempotency_level = NO_SIDE_EFFECTS; }
    rpc list_all(google.protobuf.Empty) returns (stream parts.Part);
    rpc Store(stream parts.Part) returns (google.protobuf.Empty) { option idempotency_level = IDEMPOTENT; }
    rpc Swap(stream .parts.Part) returns (stream parts.Part);
  }`;
const PART = {
  "parts/part.adt": "package parts; data Part { branch Bolt { int size; } branch Nut; }",
};
const BOLT = { type: "Bolt", size: 7 };

describe.each([
  ["depot.adt", `package shop.v1; ${RPCS}`],
  ["depot.proto", `syntax = "proto3"; package shop.v1; ${RPCS}`],
])("a service in %s", (name, text) => {
  const folder = generate({ [name]: text, ...PART });
  const { Depot, DepotSchema } = folder.load();

  test("has each method's path, kind and idempotency", () => {
    expect(
      Object.entries(Depot).map(([key, { path, requestStream, responseStream, options }]) => [
        key,
        path,
        requestStream,
        responseStream,
        options,
      ]),
    ).toEqual([
      ["find", "/shop.v1.Depot/Find", false, false, { idempotencyLevel: "NO_SIDE_EFFECTS" }],
      ["listAll", "/shop.v1.Depot/list_all", false, true, {}],
      ["store", "/shop.v1.Depot/Store", true, false, { idempotencyLevel: "IDEMPOTENT" }],
      ["swap", "/shop.v1.Depot/Swap", true, true, {}],
    ]);
  });

  test("writes and reads each side with its own type", () => {
    const { store, listAll } = Depot;
    const bolt = "08 00 12 02 08 07";
    expect([store.requestSerialize(BOLT), store.responseSerialize({})].map(toHex)).toEqual([
      bolt,
      "",
    ]);
    expect(listAll.requestDeserialize(fromHex(""))).toEqual({});
    expect(listAll.responseDeserialize(fromHex(bolt))).toEqual(BOLT);
  });

  test("imports no gRPC library, in its module or its declarations", () => {
    for (const file of [`${name}.js`, `${name}.d.ts`]) {
      const specifiers = folder.read(file).match(/(?<=(from|import) ")[^"]+/g);
      expect(specifiers.filter((each) => !/^(\.\/|@adtproto\/runtime)/.test(each))).toEqual([]);
    }
  });

  test("is in its descriptor set, which has each file once and after its imports", () => {
    const { PartSchema } = folder.load("parts/part.adt");
    const set = fromBinary(FileDescriptorSetSchema, descriptorSet(DepotSchema, PartSchema));
    expect(set.file.map((file) => file.package)).toEqual(["google.protobuf", "parts", "shop.v1"]);
    const { methods } = createFileRegistry(set).getService(DepotSchema.typeName);
    expect(
      methods.map(({ methodKind, input, output }) => [methodKind, input.typeName, output.typeName]),
    ).toEqual([
      ["unary", "parts.Part", "parts.Part"],
      ["server_streaming", "google.protobuf.Empty", "parts.Part"],
      ["client_streaming", "parts.Part", "google.protobuf.Empty"],
      ["bidi_streaming", "parts.Part", "parts.Part"],
    ]);
  });
});

describe("a method", () => {
  const { echo } = load(
    "message Text { string body; } service S { rpc Echo(Text) returns (Text); }",
  ).S;

  test("outside a package has a path without one", () => {
    expect(echo.path).toBe("/S/Echo");
  });

  test.each([0, 1, 100, 100_000])("gives a Buffer of just the message, for %i bytes", (size) => {
    const value = { body: "a".repeat(size) };
    const first = echo.requestSerialize(value);
    echo.responseSerialize({ body: "b".repeat(size) });
    // grpc-js frames a message with this method, which a Uint8Array lacks.
    const framed = Buffer.alloc(5 + first.length);
    first.copy(framed, 5);
    expect(echo.requestDeserialize(framed.subarray(5))).toEqual(value);
  });

  test("gives a Uint8Array where there is no Buffer", () => {
    vi.stubGlobal("Buffer", undefined);
    try {
      expect(echo.requestSerialize({ body: "a" }).constructor).toBe(Uint8Array);
    } finally {
      vi.unstubAllGlobals();
    }
  });

  test("throws the codec's errors, and warns only of a reply that it cannot write", () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    expect(() => echo.requestSerialize({})).toThrow(errorWith(EncodeError, "missing-field"));
    expect(() => echo.requestDeserialize(fromHex(""))).toThrow(
      errorWith(DecodeError, "missing-field"),
    );
    expect(() => echo.responseDeserialize(fromHex(""))).toThrow(
      errorWith(DecodeError, "missing-field"),
    );
    expect(thrownBy(() => echo.responseSerialize({})).path).toBe("Text.body");
    expect(warn.mock.calls).toEqual([
      ["/S/Echo: EncodeError: Text.body: required field is missing", "IllFormedReply"],
    ]);
  });
});

test("a name that is taken gets a $, which stays out of the path", () => {
  const rpcs = ["Close", "Then", "ToString", "Prototype", "GetX", "get_x", "New", "__proto__"];
  const module = load(`message M {} message PromiseSchema {} service Nothing {}
    service Promise { ${rpcs.map((name) => `rpc ${name}(M) returns (M);`).join(" ")} }`);
  expect(Object.keys(module.Promise).join(" ")).toBe(
    "close$ then$ toString$ prototype$ getX getX$ new proto",
  );
  expect(Object.values(module.Promise).map(({ path }) => path)).toEqual(
    rpcs.map((name) => `/Promise/${name}`),
  );
  expect([module.PromiseSchema$.typeName, module.Nothing]).toEqual(["Promise", {}]);
});
