import type { Host } from "../host.ts";
import { BUILT_IN_SCHEME } from "../source.ts";
import { TEXTS } from "./texts.js";

export const DESCRIPTOR_ID = `${BUILT_IN_SCHEME}google/protobuf/descriptor.proto`;

/** The ids of the embedded google/protobuf files, which can be imported without being on disk. */
export function builtInIds(): string[] {
  return [...TEXTS.keys()].map((name) => BUILT_IN_SCHEME + name);
}

export function builtInId(specifier: string): string | undefined {
  return TEXTS.has(specifier) ? BUILT_IN_SCHEME + specifier : undefined;
}

/** Wraps a host so that it also reads the embedded files. */
export function withBuiltIns(host: Host): Host {
  const builtInName = (id: string): string | undefined =>
    id.startsWith(BUILT_IN_SCHEME) ? id.slice(BUILT_IN_SCHEME.length) : undefined;
  return {
    read: (id) => TEXTS.get(builtInName(id) ?? "") ?? host.read(id),
    nameOf: (id) => builtInName(id) ?? host.nameOf(id),
    resolve: (specifier, importerId) => host.resolve(specifier, importerId),
  };
}
