// The protoc from npm, which is the oracle for everything that we say about .proto.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

interface Asset {
  readonly arch: string;
  readonly platform: string;
  readonly executable: string;
}

const FOLDER = fileURLToPath(new URL("../../node_modules/protoc", import.meta.url));

/** The binary itself: its launcher would add Node's start-up to each of some hundred calls. */
export const PROTOC: string = (() => {
  const assets: Asset[] = JSON.parse(readFileSync(join(FOLDER, "assets.json"), "utf8"));
  const asset = assets.find(
    ({ arch, platform }) => arch === process.arch && platform === process.platform,
  );
  if (asset === undefined) throw new Error("npm's protoc has no binary for this platform");
  return join(FOLDER, "bin", asset.executable);
})();

export const PROTOC_INCLUDE: string = join(FOLDER, "include");

type DescriptorType = "FileDescriptorProto" | "FileDescriptorSet";

const CONTEXT_LINES = 6;

/** Where two descriptors first part, in text format. Undefined if they are the same bytes. */
export function describeDifference(
  type: DescriptorType,
  ours: Uint8Array,
  theirs: Uint8Array,
): string | undefined {
  if (Buffer.compare(ours, theirs) === 0) return undefined;
  const texts = [toLines(type, ours), toLines(type, theirs)] as const;
  // Text format hides the order of fields, and how a number is encoded.
  const [ourLines, theirLines] =
    texts[0].join("\n") === texts[1].join("\n") ? [toHexLines(ours), toHexLines(theirs)] : texts;
  let first = 0;
  while (first < ourLines.length && ourLines[first] === theirLines[first]) first++;
  const excerpt = (mark: string, lines: string[], start: number, end: number): string[] =>
    lines.slice(Math.max(start, 0), end).map((line) => `${mark.padEnd(7)}${line}`);
  return [
    ...excerpt("", ourLines, first - CONTEXT_LINES, first),
    ...excerpt("ours", ourLines, first, first + CONTEXT_LINES),
    ...excerpt("protoc", theirLines, first, first + CONTEXT_LINES),
  ].join("\n");
}

function toLines(type: DescriptorType, input: Uint8Array): string[] {
  const { stdout, stderr } = spawnSync(
    PROTOC,
    [`--decode=google.protobuf.${type}`, "-I", PROTOC_INCLUDE, "google/protobuf/descriptor.proto"],
    { input, encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  return `${stdout}${stderr}`.split("\n");
}

function toHexLines(bytes: Uint8Array): string[] {
  const hex = Buffer.from(bytes).toString("hex");
  return hex.match(/.{1,32}/g) ?? [];
}
