import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { isGenerated } from "@adtproto/compiler";

export function readText(path: string): string {
  return decodeText(readFileSync(path));
}

/**
 * Reads UTF-8, or the UTF-16 with a byte-order mark that Windows tools write. A code page is
 * refused, because a guess at it would change defaults and comments without a word.
 */
export function decodeText(bytes: Buffer): string {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : "utf-16be", { fatal: true }).decode(
      bytes,
    );
  }
  if (bytes[0] === 0 || bytes[1] === 0)
    throw new Error("it is binary, or UTF-16 without a byte-order mark");
  if (isUtf8(bytes)) return bytes.toString();
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
  throw new Error(`line ${line} is not UTF-8`);
}

/** The text in the encoding that `original` has, with its byte-order mark if it has one. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const mark = original.subarray(0, 3).toString("hex");
  if (mark.startsWith("fffe")) return Buffer.from(`\ufeff${text}`, "utf16le");
  if (mark.startsWith("feff")) return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
  return Buffer.from(mark === "efbbbf" ? `\ufeff${text}` : text);
}

/** Reads only the start of the file. False if it cannot. */
export function hasGeneratedLine(path: string): boolean {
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
