// Only this folder may import @bufbuild/protobuf, which is an optional peer dependency.

export { packAny, unpackAny } from "./any.ts";
export { descriptorSet } from "./descriptor-set.ts";
export { describe } from "./descriptors.ts";
export { equals } from "./equals.ts";
export { getExtension, setExtension } from "./extensions.ts";
export * from "./json.ts";
export { type MergeOptions, merge, type Patch } from "./merge.ts";
export * from "./text.ts";
