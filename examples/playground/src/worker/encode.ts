// Runs a schema's generated module, which nothing outside the worker may do.

import { emitModule, type Schema } from "@adtproto/compiler";
import { HELPERS, type Message } from "@adtproto/compiler/internal";
import { type Codec, DecodeError, EncodeError } from "@adtproto/runtime";
import * as helpers from "@adtproto/runtime/v2";
import type { Encoding } from "../protocol.ts";
import { labelBytes, toHex } from "./label.ts";

type Exports = Readonly<Record<string, unknown>>;

interface JsonCodec {
  parse(text: string, options: { types: unknown[] }): unknown;
}

interface Loaded {
  readonly exports: Exports;
  /** What JSON needs to read an `Any` or an extension. */
  readonly types: unknown[];
}

const loaded = new WeakMap<Schema, Loaded>();

/** The messages and `data` types that have a codec, by their full names. */
export function exportedMessages(schema: Schema): Map<string, Message> {
  const messages = [...schema.declarations.values()]
    .filter((declaration) => declaration.kind === "message")
    .filter(({ isAnonymous }) => !isAnonymous);
  return new Map(messages.map((message) => [message.fullName, message]));
}

async function load(schema: Schema): Promise<Loaded> {
  // The well-known types are large, and they are all that a schema here can import.
  const wellKnown: Exports = schema.imports.length > 0 ? await import("@adtproto/runtime/wkt") : {};
  // CommonJS lets us hand over the bundled runtime, which has no URL that a module could import.
  // Size mode gives the same bytes from less code, and a worker never frees a module.
  const { code } = emitModule(schema, { format: "cjs", runtime: "", optimize: "size" });
  const wrapped = `export default function (require, exports) {\n${code}\n}`;
  const url = URL.createObjectURL(new Blob([wrapped], { type: "text/javascript" }));
  const module = await import(/* @vite-ignore */ url).finally(() => URL.revokeObjectURL(url));
  const exports: Exports = Object.create(null);
  module.default((entry: string) => (entry === HELPERS ? helpers : wellKnown), exports);
  const types = [
    ...[...exportedMessages(schema).values()].map(({ jsonCodecName }) => exports[jsonCodecName]),
    ...[...schema.extensions.values()].map(({ scriptName }) => exports[scriptName]),
    ...Object.keys(wellKnown)
      .filter((name) => name.endsWith("Json") && typeof wellKnown[name] === "object")
      .map((name) => wellKnown[name]),
  ];
  return { exports, types };
}

export async function encode(schema: Schema, type: string, json: string): Promise<Encoding> {
  const message = exportedMessages(schema).get(type);
  if (message === undefined) return { error: "Declare a message or a data, to encode its values." };
  const module = loaded.get(schema) ?? (await load(schema));
  loaded.set(schema, module);
  const { exports, types } = module;
  try {
    const value = (exports[message.jsonCodecName] as JsonCodec).parse(json, { types });
    const bytes = (exports[message.scriptName] as Codec<unknown>).encode(value);
    return { size: bytes.length, hex: toHex(bytes), ...labelBytes(message, bytes) };
  } catch (error) {
    if (error instanceof DecodeError || error instanceof EncodeError)
      return { error: error.message };
    throw error;
  }
}
