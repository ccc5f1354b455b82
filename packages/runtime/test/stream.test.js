import { Readable } from "node:stream";
import { DecodeError, EncodeError } from "@adtproto/runtime";
import { decodeAllDelimited, decodeDelimited, encodeDelimited } from "@adtproto/runtime/stream";
import { create } from "@bufbuild/protobuf";
import { sizeDelimitedDecodeStream, sizeDelimitedEncode } from "@bufbuild/protobuf/wire";
import { BytesValueSchema } from "@bufbuild/protobuf/wkt";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { errorWith, fromHex, load } from "#testing/schemas.js";

const { Blob, Chain } = load(`
  message Blob { optional bytes value; }
  data Chain { branch End; branch Link = Chain; }`);

const blob = (size) => ({ value: Uint8Array.from({ length: size }, (_, at) => at + size) });
// An empty frame in the middle and at the end, and a length of two bytes.
const VALUES = [blob(3), {}, blob(200), blob(1), {}];
const STREAM = Buffer.concat(VALUES.map((value) => encodeDelimited(Blob, value)));

async function collect(values) {
  const all = [];
  for await (const value of values) all.push(value);
  return all;
}
const decodeAll = (chunks, options) => collect(decodeDelimited(Blob, chunks, options));

/** Like the streams of a browser in which they cannot be iterated. */
function webStream(source) {
  return Object.assign(new ReadableStream(source), { [Symbol.asyncIterator]: undefined });
}

/** Records the size of each array that is made, which a test can count where it cannot time. */
function watchAllocations() {
  const sizes = [];
  const construct = (target, args) => {
    if (typeof args[0] === "number") sizes.push(args[0]);
    return new target(...args);
  };
  vi.stubGlobal("Uint8Array", new Proxy(Uint8Array, { construct }));
  onTestFinished(() => vi.unstubAllGlobals());
  return sizes;
}

describe("encodeDelimited", () => {
  test("writes what protobuf-es writes and reads, in a buffer of its own", async () => {
    for (const size of [1, 125, 126, 20_000]) {
      const theirs = create(BytesValueSchema, blob(size));
      const frame = encodeDelimited(Blob, blob(size));
      expect(frame).toEqual(sizeDelimitedEncode(BytesValueSchema, theirs));
      expect(frame.buffer.byteLength).toBe(frame.length);
      expect(await collect(sizeDelimitedDecodeStream(BytesValueSchema, [frame]))).toEqual([theirs]);
      expect(await decodeAll([sizeDelimitedEncode(BytesValueSchema, theirs)])).toEqual([
        blob(size),
      ]);
    }
  });

  test("refuses what encode refuses", () => {
    expect(() => encodeDelimited(Blob, { value: 1 })).toThrow(
      errorWith(EncodeError, "invalid-value"),
    );
    const two = { type: "Link", value: { type: "End" } };
    expect(() => encodeDelimited(Chain, two, { maxDepth: 1 })).toThrow("maxDepth (1)");
  });
});

describe("decodeDelimited", () => {
  test("gives the same values wherever the stream is split, once or twice", async () => {
    for (let first = 0; first <= STREAM.length; first++) {
      for (const second of [first, first + 1, first + 5, STREAM.length - 1]) {
        const cuts = [0, first, Math.max(first, second), STREAM.length];
        const chunks = cuts.slice(1).map((end, index) => STREAM.subarray(cuts[index], end));
        expect(await decodeAll(chunks)).toEqual(VALUES);
      }
    }
  });

  test("reads nothing from nothing, and a Node stream", async () => {
    expect(await decodeAll([])).toEqual([]);
    expect(await decodeAll(Readable.from([STREAM]))).toEqual(VALUES);
  });

  test.each([1, 7, 64])("lets the producer reuse a buffer of %i bytes", async (size) => {
    async function* reuse() {
      const buffer = Buffer.alloc(size);
      for (let at = 0; at < STREAM.length; at += size) {
        yield buffer.subarray(0, STREAM.copy(buffer, 0, at));
        buffer.fill(0xff);
      }
    }
    expect(await decodeAll(reuse())).toEqual(VALUES);
  });

  test("yields a message without waiting for the next chunk", async () => {
    async function* stall() {
      yield fromHex("00");
      await new Promise(() => {});
    }
    expect(await decodeDelimited(Blob, stall()).next()).toEqual({ done: false, value: {} });
  });

  test("refuses a stream that ends anywhere but between frames", async () => {
    const boundaries = [0];
    for (const value of VALUES)
      boundaries.push(boundaries.at(-1) + encodeDelimited(Blob, value).length);
    for (let end = 0; end <= STREAM.length; end++) {
      const outcome = await decodeAll([STREAM.subarray(0, end)]).catch((thrown) => thrown);
      if (boundaries.includes(end))
        expect(outcome).toEqual(VALUES.slice(0, boundaries.indexOf(end)));
      else expect(outcome).toEqual(errorWith(DecodeError, "truncated"));
    }
  });

  test.each([
    ["00 05 0a", "Blob: frame 2: the stream ends after 1 of its 5 bytes"],
    ["80", "Blob: frame 1: the stream ends in the middle of its length"],
    ["80".repeat(10), "its length is longer than ten bytes"],
    ["81 80 80 20", "its 67108865 bytes exceed maxFrameSize (67108864)"],
    ["80 80 80 80 10", "its 4294967296 bytes exceed"],
    ["02 0a 05", "Blob.value: the bytes end"],
  ])("refuses %s", async (hex, message) => {
    await expect(decodeAll([fromHex(hex)])).rejects.toMatchObject({
      name: "DecodeError",
      message: expect.stringContaining(message),
    });
  });

  test("refuses chunks that are text, and obeys its options", async () => {
    await expect(decodeAll(["\0"])).rejects.toThrow("a Uint8Array, got a string");
    expect(await decodeAll([STREAM], { maxFrameSize: 203 })).toEqual(VALUES);
    await expect(decodeAll([STREAM], { maxFrameSize: 202 })).rejects.toThrow("frame 3: its 203");
    const frame = encodeDelimited(Chain, { type: "Link", value: { type: "End" } });
    await expect(collect(decodeDelimited(Chain, [frame], { maxDepth: 1 }))).rejects.toThrow(
      "maxDepth (1)",
    );
  });

  test("takes bytes that are at hand, and chunks that are ArrayBuffers", async () => {
    const { buffer } = new Uint8Array(STREAM);
    for (const whole of [STREAM, buffer, new DataView(buffer)]) {
      expect(await decodeAll(whole)).toEqual(VALUES);
      expect(decodeAllDelimited(Blob, whole)).toEqual(VALUES);
    }
    expect(await decodeAll([buffer.slice(0, 9), buffer.slice(9)])).toEqual(VALUES);
    expect(decodeAllDelimited(Blob, new Uint8Array())).toEqual([]);
  });

  test("refuses a stream that is locked", async () => {
    const locked = webStream({});
    locked.getReader();
    await expect(decodeAll(locked)).rejects.toMatchObject({ code: "invalid-argument" });
  });

  test("allocates for the bytes that came, and not for those announced", async () => {
    const chunks = [fromHex("80 80 80 20 0a 00")];
    const sizes = watchAllocations();
    await expect(decodeAll(chunks)).rejects.toThrow("2 of its 67108864");
    expect(Math.max(...sizes)).toBe(4);
  });

  test("copies a linear amount when a frame comes byte by byte", async () => {
    const frame = encodeDelimited(Blob, blob(50_000));
    const chunks = Array.from(frame, (byte) => Uint8Array.of(byte));
    const sizes = watchAllocations();
    expect((await decodeAll(chunks))[0].value).toHaveLength(50_000);
    const total = sizes.reduce((sum, size) => sum + size);
    expect(total).toBeGreaterThan(50_000);
    expect(total).toBeLessThan(4 * 50_000);
  });

  test("reads a web stream to its end, and passes its failure on", async () => {
    const whole = webStream({
      start(controller) {
        controller.enqueue(STREAM.subarray(0, 9));
        controller.enqueue(STREAM.subarray(9));
        controller.close();
      },
    });
    const broken = webStream({ pull: (controller) => controller.error(new Error("reset")) });
    expect(await decodeAll(whole)).toEqual(VALUES);
    await expect(decodeAll(broken)).rejects.toThrow("reset");
    expect([whole.locked, broken.locked]).toEqual([false, false]);
  });

  test.each([
    ["the reader leaves", "00 00"],
    ["a frame is refused", "01 ff"],
  ])("closes its source when %s", async (_, hex) => {
    const cancel = vi.fn();
    const web = webStream({ pull: (controller) => controller.enqueue(fromHex(hex)), cancel });
    const node = new Readable({ read: () => node.push(fromHex(hex)) });
    for (const source of [web, node]) {
      const values = decodeDelimited(Blob, source);
      await values.next().then(
        () => values.return(),
        () => {},
      );
    }
    expect([cancel.mock.calls.length, web.locked, node.destroyed]).toEqual([1, false, true]);
  });

  test("leaves one half of a tee while the other is still open", async () => {
    const [half] = new ReadableStream({ pull: (controller) => controller.enqueue(STREAM) }).tee();
    for await (const _ of decodeDelimited(Blob, half)) break;
    expect(half.locked).toBe(false);
  });
});
