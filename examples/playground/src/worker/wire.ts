/** Reads the pieces of a message that our own encoder wrote, so it checks nothing. */
export class WireReader {
  #rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#rest = bytes;
  }

  get isDone(): boolean {
    return this.#rest.length === 0;
  }

  take(count: number): Uint8Array {
    const taken = this.#rest.subarray(0, count);
    this.#rest = this.#rest.subarray(count);
    return taken;
  }

  takeVarint(): Uint8Array {
    return this.take(this.#rest.findIndex((byte) => byte < 0x80) + 1);
  }

  /** A varint, or the eight or four bytes of a number of fixed size. */
  takeNumber(wireType: number): Uint8Array {
    return wireType === VARINT ? this.takeVarint() : this.take(wireType === FIXED64 ? 8 : 4);
  }
}

export const VARINT = 0;
const FIXED64 = 1;
export const LENGTH_DELIMITED = 2;

export function varintOf(bytes: Uint8Array): bigint {
  return bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
}

/** The value of a scalar that is not length-delimited, by the name of its type. */
export function numberOf(type: string, bytes: Uint8Array): bigint | number | boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  switch (type) {
    case "double":
      return view.getFloat64(0, true);
    case "float":
      return shortestFloat(view.getFloat32(0, true));
    case "fixed32":
      return view.getUint32(0, true);
    case "sfixed32":
      return view.getInt32(0, true);
    case "fixed64":
      return view.getBigUint64(0, true);
    case "sfixed64":
      return view.getBigInt64(0, true);
    case "bool":
      return varintOf(bytes) !== 0n;
    case "int32":
    case "int64":
      return BigInt.asIntN(64, varintOf(bytes));
    case "sint32":
    case "sint64": {
      const zigzag = varintOf(bytes);
      return (zigzag >> 1n) ^ -(zigzag & 1n);
    }
    default:
      return varintOf(bytes);
  }
}

/** 0.1, where the float is 0.10000000149011612. */
function shortestFloat(float: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Object.is(Math.fround(short), float)) return short;
  }
  return float;
}
