// The build makes one module for each set of entries that share code. Passing on the main entry keeps
// that to a single shared module, and so no other command has a module more to load.
export * from "../index.ts";
export { ProtoConverter } from "./converter.ts";
