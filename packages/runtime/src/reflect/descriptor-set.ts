import { base64Decode } from "@bufbuild/protobuf/wire";
import { EncodeError } from "../errors.ts";
import type { Described, FileHandle } from "../handles.ts";
import { concatenate, varints } from "../raw-fields.ts";
import type { Bytes } from "../types.ts";
import { LENGTH_DELIMITED } from "../wire.ts";
import { checkDescribed } from "./handles.ts";

/**
 * A `FileDescriptorSet` of the files that declare these types and services, each after its
 * imports. It is what a server needs to answer gRPC's reflection calls.
 *
 * @throws EncodeError if one of them is no handle.
 */
export function descriptorSet(...schemas: Described[]): Bytes {
  for (const [at, each] of schemas.entries()) checkDescribed(EncodeError, `schemas[${at}]`, each);
  const done = new Set<FileHandle>();
  // The stack is explicit, since a chain of imports has no limit.
  const stack = schemas.map(({ file }) => file).reverse();
  while (stack.length > 0) {
    const file = stack[stack.length - 1];
    const waiting = file.imports.find((each) => !done.has(each));
    if (waiting) stack.push(waiting);
    else done.add(stack.pop() as FileHandle);
  }
  // Several modules may each embed a copy of one file, with a handle of its own.
  const files = [...new Set([...done].map(({ descriptor }) => descriptor))].map((text) =>
    base64Decode(text),
  );
  return concatenate(
    files.flatMap((bytes) => [varints((1 << 3) | LENGTH_DELIMITED, bytes.length), bytes]),
  );
}
