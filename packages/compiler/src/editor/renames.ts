// The names that lowering has changed, as far as a peer sees them in JSON or in a gRPC path.

import { declaredJsonKeyOf } from "../emit/proto-json.ts";
import { quote } from "../emit/script.ts";
import type { Enum, Message, Schema } from "../model/model.ts";
import {
  bySourceOrder,
  enumsOf,
  isDerived,
  messagesOf,
  protoFullName,
  protoNameOfExtension,
  protoNameOfService,
} from "../model/queries.ts";
import { jsonName } from "../model/spelling.ts";
import type { Span } from "../source.ts";

export interface Rename {
  /** The span of the name as written. */
  readonly span: Span;
  readonly message: string;
  readonly help: string;
}

const CAUSE = "Protobuf or C++ would not take the name without its number.";
const RENAME = `${CAUSE} To avoid that, choose another.`;
const RENAME_PACKAGE =
  "C++ already uses the package's name. To avoid that, choose another package.";
const SET_KEY = `${CAUSE} To choose the key, set json_name.`;
const NAME_INSTANCE = `${CAUSE} To choose the name, give the instance an alias.`;
const FLATTEN = "protoc cannot nest a message this deep, so the .proto has it at the top level.";

/** The renamed declarations of a file, in source order. */
export function findRenames(schema: Schema): Rename[] {
  return [
    ...ofServices(schema),
    ...ofExtensions(schema),
    ...enumsOf(schema).flatMap((type) => (type.isTags ? [] : within(type, ofValues(type)))),
    ...messagesOf(schema).flatMap((message) => within(message, ofMessage(message))),
  ].sort(bySourceOrder);
}

/**
 * A rename inside an instance is shown at its use, so its message is prefixed with the generic
 * declaration.
 */
function within({ origin }: Message | Enum, renames: Iterable<Rename>): Rename[] {
  const prefix = origin ? `in ${origin.fullName}: ` : "";
  return [...renames].map((rename) => ({ ...rename, message: prefix + rename.message }));
}

function* ofServices({ services }: Schema): Generator<Rename> {
  for (const service of services) {
    const { name, fullName, span } = service;
    const lowered = protoNameOfService(service);
    if (lowered === fullName) continue;
    const help = service.protoName === name ? RENAME_PACKAGE : RENAME;
    yield { span, message: `the gRPC paths of ${fullName} start with /${lowered}/`, help };
  }
}

function* ofExtensions({ extensions }: Schema): Generator<Rename> {
  for (const extension of extensions.values()) {
    const { fullName, span } = extension;
    const lowered = protoNameOfExtension(extension);
    if (lowered !== fullName)
      yield { span, message: `${fullName} has the key "[${lowered}]" in JSON`, help: RENAME };
  }
}

function* ofValues({ values, isTags }: Enum): Generator<Rename> {
  for (const { name, protoName, span } of values) {
    if (protoName !== (isTags ? name.toUpperCase() : name))
      yield { span, message: `${name} is ${quote(protoName)} in JSON`, help: RENAME };
  }
}

function* ofMessage(message: Message): Generator<Rename> {
  const { name, span, union } = message;
  // A renamed package or outer message changes the URL too, but that is reported once, at its name.
  const isMoved = message.protoParent !== message.parent;
  if (isMoved || message.protoName !== name) {
    const isDerivedName = message.isAnonymous && message.arguments;
    const text = `${name} is ${protoFullName(message)} in the "@type" of an Any`;
    yield { span, message: text, help: isMoved ? FLATTEN : isDerivedName ? NAME_INSTANCE : RENAME };
  }
  if (union) yield* ofValues(union.tags);
  for (const field of message.fields) {
    const key = declaredJsonKeyOf(field);
    if (field.jsonName || key === jsonName(field.name)) continue;
    const text = `${field.branch ? `the payload of ${field.branch.name}` : field.name} has the key ${quote(key)} in JSON`;
    yield { span: field.span, message: text, help: isDerived(message, field) ? RENAME : SET_KEY };
  }
}
