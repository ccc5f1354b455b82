// What a .proto and the .adt that was converted from it must have in common.

import { emitDescriptor } from "@adtproto/compiler";
import { fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";

const STRING_OR_COMMENT = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

/** The comments of `before` that `after` lacks, with white space left out of account. */
export function lostComments(before, after) {
  const commentsOf = (text) =>
    (text.match(STRING_OR_COMMENT) ?? [])
      .filter((piece) => piece.startsWith("/"))
      .map((comment) => comment.replace(/\s+/g, " ").trim());
  const kept = new Set(commentsOf(after));
  return commentsOf(before).filter((comment) => !kept.has(comment));
}

/**
 * A file's descriptor, with its options, less what each syntax has its own way to say: presence,
 * packing and features. Its lists are in no order.
 */
export function describeFile(schema) {
  const file = fromBinary(FileDescriptorProtoSchema, emitDescriptor(schema));
  const { messageType, enumType, service, extension, options } = file;
  return simplify({ package: file.package, messageType, enumType, service, extension, options });
}

const SYNTAX_KEYS = new Set(["$typeName", "features", "packed", "visibility", "proto3Optional"]);
const REPEATED = 3;

function simplify(value) {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (Array.isArray(value))
    return value
      .map((item) => JSON.stringify(simplify(item)))
      .sort()
      .map((item) => JSON.parse(item));
  if (typeof value !== "object") return value;
  const own = { ...value };
  if (own.label) own.label = own.label === REPEATED;
  // proto3 puts each optional field in a oneof of its own, after the real ones.
  if (own.proto3Optional) delete own.oneofIndex;
  if (own.oneofDecl) {
    const synthetic = own.field.filter(({ proto3Optional }) => proto3Optional).length;
    own.oneofDecl = own.oneofDecl.slice(0, own.oneofDecl.length - synthetic);
  }
  const entries = Object.entries(own)
    .filter(([key]) => !SYNTAX_KEYS.has(key))
    .map(([key, item]) => [key, simplify(item)])
    .filter(
      ([, item]) =>
        item !== undefined && !(typeof item === "object" && Object.keys(item).length === 0),
    );
  return Object.fromEntries(entries);
}
