// esbuild makes one chunk for each set of entries that share code. Re-exporting the main entry here
// keeps that to a single chunk, so other commands load no extra module.
export * from "../index.ts";
export { ProtoConverter } from "./converter.ts";
