// The part of the benchmark that is bundled with each library, and runs in Node or in a page.

export interface Operations {
  decode(bytes: Uint8Array): unknown;
  /** Its result must outlast the next call, so a writer that is reused has to copy. */
  encode(value: unknown): Uint8Array;
  pooled?(value: unknown): Uint8Array;
}

export type Operation = keyof Operations;

export type Request =
  | { readonly kind: "load"; readonly type: string; readonly messages: string[] }
  | {
      readonly kind: "time";
      readonly type: string;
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
  operationsOf: (type: string) => Operations,
): (request: Request) => string[] | number {
  const loaded = new Map<
    string,
    { operations: Operations; bytes: Uint8Array[]; values: unknown[] }
  >();
  return (request) => {
    if (request.kind === "load") {
      const operations = operationsOf(request.type);
      const bytes = request.messages.map((text) => copy(fromBase64(text)));
      // Each library encodes values of its own making, which have the shape that suits it.
      const values = bytes.map((each) => operations.decode(each));
      loaded.set(request.type, { operations, bytes, values });
      return values.map((value) => operations.encode(value)).map(toBase64);
    }
    const workload = loaded.get(request.type);
    const run = workload?.operations[request.operation];
    if (workload === undefined || run === undefined)
      throw new Error(`${request.type} is not loaded`);
    const inputs = request.operation === "decode" ? workload.bytes : workload.values;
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

function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}
