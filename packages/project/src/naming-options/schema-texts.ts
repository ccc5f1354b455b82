import { join } from "node:path";
import { isGenerated, MAX_SOURCE_BYTES } from "@adtproto/compiler/internal";
import { entriesOf, isSchemaName } from "../config/selection.ts";
import { stat } from "../files/paths.ts";
import { readText } from "../files/text.ts";

/** Without an adtproto.json, the root can be as large as a home folder. */
const MAX_FOLDERS = 20_000;
/** An editor searches after every keystroke, and one listing serves a run of them. */
const LISTING_LIFETIME_MS = 5000;

/** Searches the text of every schema in some folders, which is far faster than compiling them. */
export class SchemaTexts {
  readonly #roots: () => string[];
  #listing: { expiry: number; files: string[] } | undefined;

  constructor(roots: () => string[]) {
    this.#roots = roots;
  }

  /** The files that have all the parts of one of the full names, or all but `missing` of them. */
  mentioning(fullNames: readonly string[], missing = 0): string[] {
    // A group's field has the name of its type, in lower case.
    const names = fullNames.map((name) => name.toLowerCase().split("."));
    return this.#files().filter((file) => {
      const text = textOf(file)?.toLowerCase();
      return (
        text !== undefined &&
        names.some((parts) => parts.filter((part) => !text.includes(part)).length <= missing)
      );
    });
  }

  #files(): string[] {
    if (this.#listing === undefined || this.#listing.expiry < performance.now()) {
      const files = listSchemas(this.#roots());
      this.#listing = { files, expiry: performance.now() + LISTING_LIFETIME_MS };
    }
    return this.#listing.files;
  }
}

/** The shallowest first. Git-ignored folders count, since vendored schemas often lie in one. */
function listSchemas(roots: string[]): string[] {
  const folders = new Set(roots);
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const { name } = entry;
      if (!entry.isDirectory()) {
        if (isSchemaName(name)) files.push(join(folder, name));
      } else if (name !== "node_modules" && !name.startsWith(".") && folders.size < MAX_FOLDERS) {
        folders.add(join(folder, name));
      }
    }
  }
  return files;
}

/** Undefined for a file that is unreadable, too large, or generated. */
function textOf(file: string): string | undefined {
  const stats = stat(file);
  if (!stats?.isFile() || stats.size > MAX_SOURCE_BYTES) return undefined;
  try {
    const text = readText(file);
    return isGenerated(text) ? undefined : text;
  } catch {
    return undefined;
  }
}
