import type { Bytes } from "./types.ts";

/** A `Buffer` where Node's types are present, which is what @grpc/grpc-js asks for. */
export type Serialized = typeof globalThis extends { Buffer: { alloc(size: number): infer Buffer } }
  ? Buffer
  : Bytes;

export interface MethodOptions {
  readonly idempotencyLevel?: "IDEMPOTENT" | "NO_SIDE_EFFECTS";
}

/** One `rpc`, in the form that @grpc/grpc-js, nice-grpc and nice-grpc-web all take. */
export interface Method<
  Request,
  Response,
  RequestStream extends boolean,
  ResponseStream extends boolean,
> {
  /** `/package.Service/Method` */
  readonly path: string;
  readonly requestStream: RequestStream;
  readonly responseStream: ResponseStream;
  readonly requestSerialize: (value: Request) => Serialized;
  readonly requestDeserialize: (bytes: Uint8Array) => Request;
  readonly responseSerialize: (value: Response) => Serialized;
  readonly responseDeserialize: (bytes: Uint8Array) => Response;
  readonly options: MethodOptions;
}

/** The request or the reply of a method. */
export interface MethodSide {
  readonly encode: (value: unknown) => Bytes;
  readonly decode: (bytes: Uint8Array) => unknown;
  readonly isStream?: boolean;
}

export function method(
  path: string,
  request: MethodSide,
  response: MethodSide,
  options: MethodOptions = {},
): Method<unknown, unknown, boolean, boolean> {
  return {
    path,
    requestStream: request.isStream === true,
    responseStream: response.isStream === true,
    requestSerialize: (value) => serialize(request, value),
    requestDeserialize: request.decode,
    responseSerialize: (value) => serializeReply(path, response, value),
    responseDeserialize: response.decode,
    options,
  };
}

interface NodeGlobals {
  readonly Buffer?: { from(buffer: ArrayBufferLike, offset: number, length: number): Serialized };
  readonly process?: { emitWarning?(message: string, type: string): void };
}

function serialize({ encode }: MethodSide, value: unknown): Serialized {
  const bytes = encode(value);
  return (
    (globalThis as NodeGlobals).Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes
  );
}

/**
 * An ill-formed reply is a bug in the server. @grpc/grpc-js tells neither side what the error said,
 * so without the warning nobody would learn which field was wrong.
 */
function serializeReply(path: string, response: MethodSide, value: unknown): Serialized {
  try {
    return serialize(response, value);
  } catch (error) {
    (globalThis as NodeGlobals).process?.emitWarning?.(`${path}: ${error}`, "IllFormedReply");
    throw error;
  }
}
