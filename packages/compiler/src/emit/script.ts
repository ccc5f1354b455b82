// What the module and its declarations have to agree on.

import type { Branch, Field, Message, Schema } from "../model/model.ts";
import { isOneof, propertiesOf } from "../model/queries.ts";
import { unicodeEscape } from "./header.ts";
import type { CodeOptions } from "./options.ts";

export type ModuleFormat = "esm" | "cjs";

export interface ScriptOptions extends Readonly<CodeOptions> {
  /** An ES module, which is the default, or CommonJS. */
  readonly format?: ModuleFormat | undefined;
  /** The specifier of the runtime. The default is "@adtproto/runtime". */
  readonly runtime?: string | undefined;
  /**
   * The specifier of another schema's module. Where it gives undefined, that schema has none, and
   * what is needed of it is copied in. The default is `x.adt.js` or `x.adt.cjs`, in a tree laid out
   * by name. It is not asked about the built-in files, whose modules are in the runtime.
   */
  readonly link?: ((schema: Schema) => string | undefined) | undefined;
}

/**
 * The runtime entry that generated modules import. A breaking change to its helpers needs a new
 * entry.
 */
export const HELPERS = "/v2";

/** The runtime's main entry, or one such as "/wkt". The runtime may be given by its `index.js`. */
export function runtimeSpecifier(options: ScriptOptions, subpath = ""): string {
  const { runtime = "@adtproto/runtime", format } = options;
  const folder = /^(.*)\/index\.js$/s.exec(runtime)?.[1];
  if (folder === undefined) return runtime + subpath;
  return `${folder}${format === "cjs" ? "/cjs" : ""}${subpath}/index.js`;
}

/** The specifier by which the file `from` imports `to`. Both paths use `/` and have one base. */
export function relativeSpecifier(from: string, to: string): string {
  const folders = from.split("/").slice(0, -1);
  const parts = to.split("/");
  let common = 0;
  while (common < folders.length && folders[common] === parts[common]) common++;
  return ("../".repeat(folders.length - common) || "./") + parts.slice(common).join("/");
}

export function quote(text: string): string {
  if (/^\w*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, unicodeEscape);
}

/** The `type` of a branch that an `open data` does not know. */
export const UNKNOWN_BRANCH = "$unknown";

/** A body shares its object with the `data` around it, and each has its own unknown fields. */
export function unknownKey(message: Message): string {
  return message.bodyOf ? "$unknownBody" : "$unknown";
}

/** Whether `create` gives the field a value. */
function isFilled(field: Field): boolean {
  return field.label === "repeated" || field.label === "implicit" || field.default !== undefined;
}

export function filledFields(message: Message): Field[] {
  return propertiesOf(message).filter(
    (member): member is Field => !isOneof(member) && isFilled(member),
  );
}

export function filledFieldsOfBranch({ body, payload }: Branch): Field[] {
  if (body) return filledFields(body);
  return payload && isFilled(payload) ? [payload] : [];
}
