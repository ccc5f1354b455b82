// What generated code imports. Users keep generated code on disk, so this entry only grows: a
// published helper keeps its name and its meaning. They are free functions, not methods, so that a
// bundle holds only those that its schemas need.

export { tableCodec } from "../codec.ts";
export { untag } from "../decode/branches.ts";
export { decode } from "../decode/decode.ts";
export { encode } from "../encode/encode.ts";
export { isEmptyBytes } from "../encode/strings.ts";
export * from "../fast/constructors.ts";
export * from "../fast/convert.ts";
export * from "../fast/get.ts";
export * from "../fast/get-text.ts";
export { giveUp } from "../fast/give-up.ts";
export * from "../fast/json.ts";
export * from "../fast/json-values.ts";
export { accepts, serialize } from "../fast/output.ts";
export * from "../fast/pack.ts";
export { add, cursor, finish, groupEnd, parse, skip, varint } from "../fast/parse.ts";
export * from "../fast/put.ts";
export * from "../fast/put-text.ts";
export * from "../fast/rules.ts";
export * from "../fast/unpack.ts";
export { anyForm } from "../json/any.ts";
export { jsonCodec } from "../json/codec.ts";
export * from "../json/extensions.ts";
export * from "../json/well-known.ts";
export * from "../rules/operations.ts";
export { ruled } from "../rules/ruled.ts";
export { method } from "../service.ts";
export { convert, converted, convertedMap, keyConverter, objectMap } from "../tables/converted.ts";
export { timestamp } from "../tables/dates.ts";
export * from "../tables/enums.ts";
export * from "../tables/fields.ts";
export * from "../tables/lists.ts";
export * from "../tables/maps.ts";
export { group, message } from "../tables/messages.ts";
export * from "../tables/native.ts";
export * from "../tables/oneofs.ts";
export * from "../tables/scalars.ts";
export * from "../tables/unions.ts";
export { isRecord } from "../values.ts";
