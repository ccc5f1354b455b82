import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { PROTOC, PROTOC_INCLUDE } from "../protoc.ts";

/** A file's `FileDescriptorProto`, or what protoc says against it. */
export type Answer = Uint8Array | string;

/**
 * What protoc makes of each file on its own. One run takes them all, so that it reads their imports
 * once; a run that fails is halved, since two sound files may still conflict with each other.
 */
export function askProtoc(root: string, files: readonly string[]): Map<string, Answer> {
  const set = runProtoc(root, files);
  if (typeof set !== "string") return splitSet(set);
  if (files.length === 1) return new Map(files.map((file) => [file, set]));
  const half = files.length >> 1;
  return new Map([...askProtoc(root, files.slice(0, half)), ...askProtoc(root, files.slice(half))]);
}

function runProtoc(root: string, files: readonly string[]): Uint8Array | string {
  const folder = mkdtempSync(join(tmpdir(), "adtproto-corpus-"));
  try {
    const output = join(folder, "set.binpb");
    const { status, stderr, error } = spawnSync(
      PROTOC,
      ["-I.", "-I", PROTOC_INCLUDE, "-o", output, ...files],
      { cwd: root, encoding: "utf8", maxBuffer: 2 ** 30 },
    );
    if (error) throw error;
    return status === 0 ? readFileSync(output) : stderr;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Cuts a `FileDescriptorSet` up without decoding it, which could reorder its bytes. */
function splitSet(set: Uint8Array): Map<string, Answer> {
  const descriptors = new Map<string, Answer>();
  for (const reader = new BinaryReader(set); reader.pos < reader.len; ) {
    reader.tag();
    const descriptor = reader.bytes();
    // The name is field 1, so it comes first.
    const fields = new BinaryReader(descriptor);
    fields.tag();
    descriptors.set(fields.string(), descriptor);
  }
  return descriptors;
}
