/// <reference path="../queries.d.ts" preserve="true" />

export { DecodeError, EncodeError, type ErrorCode } from "./errors.ts";
export type * from "./handles.ts";
export * from "./legacy/exports.ts";
export type { Method, MethodOptions, Serialized } from "./service.ts";
export type * from "./types.ts";
