/// <reference path="../queries.d.ts" preserve="true" />

export { DecodeError, EncodeError, type ErrorCode } from "./errors.ts";
export type { GeneratedCodec } from "./generated-codec.ts";
export type * from "./handles.ts";
export type * from "./inputs.ts";
export type * from "./json/types.ts";
export * from "./legacy/exports.ts";
export type { ReadonlyValue } from "./readonly-value.ts";
export type { Method, MethodOptions, Serialized } from "./service.ts";
export type * from "./types.ts";
