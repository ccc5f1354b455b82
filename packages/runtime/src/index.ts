/// <reference path="../queries.d.ts" preserve="true" />

// The rest is what generated code calls. Users keep generated code on disk, so these only grow:
// a published helper keeps its name and its meaning. They are free functions, not methods, so
// that a bundle holds only those that its schemas need.
export { codec } from "./codec.ts";
export * from "./decode/branches.ts";
export { decode } from "./decode/decode.ts";
export * from "./decode/deferred.ts";
export * from "./decode/enums.ts";
export * from "./decode/groups.ts";
export * from "./decode/messages.ts";
export * from "./decode/numbers.ts";
export * from "./decode/packed.ts";
export * from "./decode/strings.ts";
export { readUnknown, skipField } from "./decode/unknown.ts";
export { readInt32, readTag } from "./decode/varints.ts";
export { checkKnownBranch, checkUnknownBranch } from "./encode/branches.ts";
export { encode } from "./encode/encode.ts";
export * from "./encode/messages.ts";
export * from "./encode/numbers.ts";
export * from "./encode/packed.ts";
export * from "./encode/strings.ts";
export { written } from "./encode/writer.ts";
export { DecodeError, EncodeError } from "./errors.ts";
export type * from "./handles.ts";
export * from "./service.ts";
export type * from "./types.ts";
