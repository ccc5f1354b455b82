import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { isGenerated, LEGACY_BYTE } from "@adtproto/compiler/internal";

export function readText(path: string): string {
  return decodeText(readFileSync(path));
}

/**
 * Reads UTF-8, or the UTF-16 with a byte-order mark that Windows tools write. A byte of a code page
 * becomes a `LEGACY_BYTE`, because a guess at it could silently change a string in the schema.
 */
export function decodeText(bytes: Buffer): string {
  if (["fffe0000", "0000feff"].includes(bytes.toString("hex", 0, 4)))
    throw new Error("it is UTF-32");
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : "utf-16be", { fatal: true }).decode(
      bytes,
    );
  }
  if (bytes[0] === 0 || bytes[1] === 0)
    throw new Error("it is binary, or UTF-16 without a byte-order mark");
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[\xc2-\xf4][\x80-\xbf]{1,3}|[\x80-\xff]/g, (run) => {
    const sequence = Buffer.from(run, "latin1");
    return isUtf8(sequence)
      ? sequence.toString()
      : String.fromCharCode(...Array.from(sequence, (byte) => 0xdc00 + byte));
  });
}

/** The text in the encoding that `original` has, with its byte-order mark if it has one. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const mark = original.subarray(0, 3).toString("hex");
  if (mark.startsWith("fffe")) return Buffer.from(`\ufeff${text}`, "utf16le");
  if (mark.startsWith("feff")) return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
  const pieces = (mark === "efbbbf" ? `\ufeff${text}` : text).split(
    new RegExp(`(${LEGACY_BYTE.source})`, "u"),
  );
  return Buffer.concat(
    pieces.map((piece, at) => Buffer.from(piece, at % 2 === 0 ? "utf8" : "latin1")),
  );
}

/** Whether the file starts with the "generated" header. False if it cannot be read. */
export function hasGeneratedHeader(path: string): boolean {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const start = Buffer.alloc(64);
    return isGenerated(start.toString("utf8", 0, readSync(file, start)));
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Such as "permission denied (EACCES)", without the call and the path that Node adds. */
export function causeOf(thrown: unknown): string {
  const { errno = 0, message } = thrown as NodeJS.ErrnoException;
  const [code, description] = getSystemErrorMap().get(errno) ?? [];
  return code === undefined ? message : `${description} (${code})`;
}
