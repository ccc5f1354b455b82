// Types for plain @grpc/grpc-js, and no code. They have an entry of their own so that only a program
// which imports them needs that package's types.

import type { Readable } from "node:stream";
import type * as grpc from "@grpc/grpc-js";
import type { ReadonlyValue } from "../readonly-value.ts";

/** An instance of the class that `makeClientConstructor` makes of the service. */
export type GrpcClient<Service> = grpc.Client & {
  readonly [Name in keyof Service]: Service[Name] extends Sides<infer Request, infer Response>
    ? ByKind<
        Service[Name],
        UnaryCall<Request, Response>,
        ServerStreamCall<Request, Response>,
        ClientStreamCall<Request, Response>,
        DuplexCall<Request, Response>
      >
    : never;
};

/** What `server.addService` takes for the service. */
export type GrpcHandlers<Service> = {
  -readonly [Name in keyof Service]: Service[Name] extends Sides<infer Request, infer Response>
    ? ByKind<
        Service[Name],
        (call: grpc.ServerUnaryCall<Request, Response>, reply: Reply<Response>) => void,
        (call: grpc.ServerWritableStream<Request, ReadonlyValue<Response>>) => void,
        (
          call: Reading<grpc.ServerReadableStream<Request, Response>, Request>,
          reply: Reply<Response>,
        ) => void,
        (call: Reading<grpc.ServerDuplexStream<Request, ReadonlyValue<Response>>, Request>) => void
      >
    : never;
};

interface Sides<Request, Response> {
  readonly requestDeserialize: (bytes: Uint8Array) => Request;
  readonly responseDeserialize: (bytes: Uint8Array) => Response;
}

type ByKind<Method, Unary, ServerStream, ClientStream, Duplex> = Method extends {
  requestStream: true;
}
  ? Method extends { responseStream: true }
    ? Duplex
    : ClientStream
  : Method extends { responseStream: true }
    ? ServerStream
    : Unary;

type Reply<Response> = grpc.sendUnaryData<ReadonlyValue<Response>>;

/** The arguments that a call may have between its request and its callback. */
type Settings =
  | []
  | [metadata: grpc.Metadata]
  | [options: grpc.CallOptions]
  | [metadata: grpc.Metadata, options: grpc.CallOptions];

// The plainest form comes last, which is the one that `promisify` infers from.
interface UnaryCall<Request, Response> {
  (
    request: ReadonlyValue<Request>,
    metadata: grpc.Metadata,
    options: grpc.CallOptions,
    callback: grpc.requestCallback<Response>,
  ): grpc.ClientUnaryCall;
  (
    request: ReadonlyValue<Request>,
    metadataOrOptions: grpc.Metadata | grpc.CallOptions,
    callback: grpc.requestCallback<Response>,
  ): grpc.ClientUnaryCall;
  (request: ReadonlyValue<Request>, callback: grpc.requestCallback<Response>): grpc.ClientUnaryCall;
}

type ServerStreamCall<Request, Response> = (
  request: ReadonlyValue<Request>,
  ...settings: Settings
) => Reading<grpc.ClientReadableStream<Response>, Response>;

interface ClientStreamCall<Request, Response> {
  (
    metadata: grpc.Metadata,
    options: grpc.CallOptions,
    callback: grpc.requestCallback<Response>,
  ): Requests<Request>;
  (
    metadataOrOptions: grpc.Metadata | grpc.CallOptions,
    callback: grpc.requestCallback<Response>,
  ): Requests<Request>;
  (callback: grpc.requestCallback<Response>): Requests<Request>;
}

type Requests<Request> = grpc.ClientWritableStream<ReadonlyValue<Request>>;

type DuplexCall<Request, Response> = (
  ...settings: Settings
) => Reading<grpc.ClientDuplexStream<ReadonlyValue<Request>, Response>, Response>;

/** On the library's own streams, `data` listeners and `for await` get `any`. */
type Reading<Stream, Item> = ItemSource<Item> & Omit<Stream, typeof Symbol.asyncIterator>;

interface ItemSource<Item> {
  on(event: "data", listener: (item: Item) => void): this;
  once(event: "data", listener: (item: Item) => void): this;
  [Symbol.asyncIterator](): Items<Item>;
}

/** It keeps what Node's iterator has besides, so that the stream is still a `Readable`. */
interface Items<Item>
  extends AsyncIterator<Item, undefined>,
    Omit<ReturnType<Readable[typeof Symbol.asyncIterator]>, keyof AsyncIterableIterator<Item>> {
  [Symbol.asyncIterator](): Items<Item>;
}
