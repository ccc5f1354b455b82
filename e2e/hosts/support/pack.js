import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeTarballs } from "../../../tools/src/pack/tarballs.ts";

/** Does what `npm run pack` does, once for the whole run. */
export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "adtproto-packed-"));
  writeTarballs(folder);
  provide("packed", folder);
  return () => rmSync(folder, { recursive: true });
}
