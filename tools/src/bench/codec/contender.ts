// The part of the benchmark that is bundled with each library, and runs in Node or in a page.

type Message = Uint8Array | string;

export interface Operations {
  decode(message: Message): unknown;
  /** Its result must outlast the next call, so a writer that is reused has to copy. */
  encode(value: unknown): Message;
  pooled?(value: unknown): Uint8Array;
}

export type Operation = keyof Operations;

export type Request =
  | {
      readonly kind: "load";
      readonly name: string;
      readonly messages: string[];
      readonly isText: boolean;
    }
  | {
      readonly kind: "time";
      readonly name: string;
      readonly operation: Operation;
      readonly milliseconds: number;
    };

/** In Node, messages come as Buffers, and a small copy is cheapest from Buffer's pool. */
const hasBuffer = typeof Buffer !== "undefined";

export function copy(view: Uint8Array): Uint8Array {
  return hasBuffer ? Buffer.from(view) : view.slice();
}

/** Answers `load` with the messages as the library writes them again, and `time` with ns a call. */
export function serve(
  operationsOf: (name: string) => Operations,
): (request: Request) => string[] | number {
  const loaded = new Map<
    string,
    { operations: Operations; messages: Message[]; values?: unknown[] }
  >();
  return (request) => {
    if (request.kind === "load") {
      const operations = operationsOf(request.name);
      const messages = request.messages
        .map(fromBase64)
        .map((bytes) => (request.isText ? new TextDecoder().decode(bytes) : copy(bytes)));
      loaded.set(request.name, { operations, messages });
      return messages.map((each) => operations.encode(operations.decode(each))).map(toBase64);
    }
    const workload = loaded.get(request.name);
    const run = workload?.operations[request.operation];
    if (workload === undefined || run === undefined)
      throw new Error(`${request.name} is not loaded`);
    const { operations, messages } = workload;
    // Each library encodes values of its own making, which have the shape that suits it.
    if (request.operation !== "decode")
      workload.values ??= messages.map((each) => flatten(operations.decode(each)));
    const inputs = request.operation === "decode" ? messages : (workload.values ?? []);
    return time(run as (input: unknown) => unknown, inputs, request.milliseconds);
  };
}

/** The last result stays reachable, so that no call can be optimised away. */
export const sink: unknown[] = [undefined];

function time(run: (input: unknown) => unknown, inputs: unknown[], milliseconds: number): number {
  const start = performance.now();
  for (let calls = inputs.length; ; calls += inputs.length) {
    for (const input of inputs) sink[0] = run(input);
    const elapsed = performance.now() - start;
    if (elapsed >= milliseconds) return (elapsed * 1e6) / calls;
  }
}

/** Decoders differ in which strings they join from pieces. Each encoder is to get the same ones. */
function flatten(value: unknown): unknown {
  if (typeof value === "string")
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(new TextEncoder().encode(value));
  if (value instanceof Map) {
    for (const [key, item] of value) value.set(key, flatten(item));
  } else if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) {
    for (const [key, item] of Object.entries(value)) {
      // Shorter ones are never joined, and may be the names of enum values.
      if (typeof item === "object" || item?.length > 12) Reflect.set(value, key, flatten(item));
    }
  }
  return value;
}

function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function toBase64(message: Message): string {
  const bytes = typeof message === "string" ? new TextEncoder().encode(message) : message;
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}
