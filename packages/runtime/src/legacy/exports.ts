// The helpers that modules of format version 1 import from the runtime's main entry. Users keep such
// modules on disk, so each helper keeps its name and its meaning. Most are parts of the interpreter.

export {
  /** @deprecated Only for old generated code. */
  checkOpenBranch as claimOpen,
  /** @deprecated Only for old generated code. */
  checkSameBranch as claim,
  /** @deprecated Only for old generated code. */
  dropTags,
  /** @deprecated Only for old generated code. */
  missingPayload,
  /** @deprecated Only for old generated code. */
  untag,
} from "../decode/branches.ts";
export {
  /** @deprecated Only for old generated code. */
  decode,
} from "../decode/decode.ts";
export {
  /** @deprecated Only for old generated code. */
  deferEntry,
  /** @deprecated Only for old generated code. */
  dropMember,
  /** @deprecated Only for old generated code. */
  earlierParts,
  /** @deprecated Only for old generated code. */
  settleEntries,
  /** @deprecated Only for old generated code. */
  settleMember,
} from "../decode/deferred.ts";
export {
  /** @deprecated Only for old generated code. */
  keepElement,
  /** @deprecated Only for old generated code. */
  missingEnum,
} from "../decode/enums.ts";
export {
  /** @deprecated Only for old generated code. */
  readGroup,
} from "../decode/groups.ts";
export {
  /** @deprecated Only for old generated code. */
  addPart,
  /** @deprecated Only for old generated code. */
  EMPTY,
  /** @deprecated Only for old generated code. */
  enter,
  /** @deprecated Only for old generated code. */
  hasField,
  /** @deprecated Only for old generated code. */
  leave,
  /** @deprecated Only for old generated code. */
  locateMessage as readSpan,
  /** @deprecated Only for old generated code. */
  missing,
  /** @deprecated Only for old generated code. */
  narrow,
} from "../decode/messages.ts";
export {
  /** @deprecated Only for old generated code. */
  readBool,
  /** @deprecated Only for old generated code. */
  readDouble,
  /** @deprecated Only for old generated code. */
  readFixed32,
  /** @deprecated Only for old generated code. */
  readFixed64,
  /** @deprecated Only for old generated code. */
  readFloat,
  /** @deprecated Only for old generated code. */
  readInt64,
  /** @deprecated Only for old generated code. */
  readSfixed32,
  /** @deprecated Only for old generated code. */
  readSfixed64,
  /** @deprecated Only for old generated code. */
  readSint32,
  /** @deprecated Only for old generated code. */
  readSint64,
  /** @deprecated Only for old generated code. */
  readUint32,
  /** @deprecated Only for old generated code. */
  readUint64,
  /** @deprecated Only for old generated code. */
  toNumber,
} from "../decode/numbers.ts";
export {
  /** @deprecated Only for old generated code. */
  readBytes,
  /** @deprecated Only for old generated code. */
  readLenientString,
  /** @deprecated Only for old generated code. */
  readString,
} from "../decode/strings.ts";
export {
  /** @deprecated Only for old generated code. */
  readUnknown,
  /** @deprecated Only for old generated code. */
  skipField,
} from "../decode/unknown.ts";
export {
  /** @deprecated Only for old generated code. */
  readInt32,
  /** @deprecated Only for old generated code. */
  readTag,
} from "../decode/varints.ts";
export {
  /** @deprecated Only for old generated code. */
  checkKnownBranch,
  /** @deprecated Only for old generated code. */
  checkUnknownBranch,
} from "../encode/branches.ts";
export {
  /** @deprecated Only for old generated code. */
  encode,
} from "../encode/encode.ts";
export {
  /** @deprecated Only for old generated code. */
  beginMessage,
  /** @deprecated Only for old generated code. */
  delimit,
  /** @deprecated Only for old generated code. */
  endMessage,
  /** @deprecated Only for old generated code. */
  entriesOf,
  /** @deprecated Only for old generated code. */
  isObject,
  /** @deprecated Only for old generated code. */
  itemsOf,
  /** @deprecated Only for old generated code. */
  notOneOf,
  /** @deprecated Only for old generated code. */
  writeEnum,
  /** @deprecated Only for old generated code. */
  writeGroup,
  /** @deprecated Only for old generated code. */
  writeOpenEnum,
} from "../encode/messages.ts";
export {
  /** @deprecated Only for old generated code. */
  fromNumber,
  /** @deprecated Only for old generated code. */
  fromString,
  /** @deprecated Only for old generated code. */
  isFloat,
  /** @deprecated Only for old generated code. */
  isInt32,
  /** @deprecated Only for old generated code. */
  isUint32,
  /** @deprecated Only for old generated code. */
  writeBool,
  /** @deprecated Only for old generated code. */
  writeDouble,
  /** @deprecated Only for old generated code. */
  writeFixed32,
  /** @deprecated Only for old generated code. */
  writeFixed64,
  /** @deprecated Only for old generated code. */
  writeFloat,
  /** @deprecated Only for old generated code. */
  writeInt32,
  /** @deprecated Only for old generated code. */
  writeInt64,
  /** @deprecated Only for old generated code. */
  writeSfixed32,
  /** @deprecated Only for old generated code. */
  writeSfixed64,
  /** @deprecated Only for old generated code. */
  writeSint32,
  /** @deprecated Only for old generated code. */
  writeSint64,
  /** @deprecated Only for old generated code. */
  writeUint32,
  /** @deprecated Only for old generated code. */
  writeUint64,
} from "../encode/numbers.ts";
export {
  /** @deprecated Only for old generated code. */
  isEmptyBytes,
  /** @deprecated Only for old generated code. */
  writeBytes,
  /** @deprecated Only for old generated code. */
  writeString,
} from "../encode/strings.ts";
export {
  /** @deprecated Only for old generated code. */
  written,
} from "../encode/writer.ts";
export {
  /** @deprecated Only for old generated code. */
  codec,
} from "./codec.ts";
export {
  /** @deprecated Only for old generated code. */
  readOpenEnum,
} from "./enums.ts";
export {
  /** @deprecated Only for old generated code. */
  pack as packBool,
  /** @deprecated Only for old generated code. */
  pack as packDouble,
  /** @deprecated Only for old generated code. */
  pack as packFixed32,
  /** @deprecated Only for old generated code. */
  pack as packFloat,
  /** @deprecated Only for old generated code. */
  pack as packInt32,
  /** @deprecated Only for old generated code. */
  pack as packSfixed32,
  /** @deprecated Only for old generated code. */
  pack as packSint32,
  /** @deprecated Only for old generated code. */
  pack as packUint32,
  /** @deprecated Only for old generated code. */
  packWithDetail as packEnum,
  /** @deprecated Only for old generated code. */
  packWithDetail as packFixed64,
  /** @deprecated Only for old generated code. */
  packWithDetail as packInt64,
  /** @deprecated Only for old generated code. */
  packWithDetail as packSfixed64,
  /** @deprecated Only for old generated code. */
  packWithDetail as packSint64,
  /** @deprecated Only for old generated code. */
  packWithDetail as packUint64,
  /** @deprecated Only for old generated code. */
  unpack as unpackBool,
  /** @deprecated Only for old generated code. */
  unpack as unpackDouble,
  /** @deprecated Only for old generated code. */
  unpack as unpackFixed32,
  /** @deprecated Only for old generated code. */
  unpack as unpackFloat,
  /** @deprecated Only for old generated code. */
  unpack as unpackSfixed32,
  /** @deprecated Only for old generated code. */
  unpackWithDetail as unpackEnum,
  /** @deprecated Only for old generated code. */
  unpackWithDetail as unpackFixed64,
  /** @deprecated Only for old generated code. */
  unpackWithDetail as unpackInt64,
  /** @deprecated Only for old generated code. */
  unpackWithDetail as unpackSfixed64,
  /** @deprecated Only for old generated code. */
  unpackWithDetail as unpackSint64,
  /** @deprecated Only for old generated code. */
  unpackWithDetail as unpackUint64,
  /** @deprecated Only for old generated code. */
  unpackWithKey as unpackInt32,
  /** @deprecated Only for old generated code. */
  unpackWithKey as unpackSint32,
  /** @deprecated Only for old generated code. */
  unpackWithKey as unpackUint32,
} from "./packed.ts";
export {
  /** @deprecated Only for old generated code. */
  method,
  /** @deprecated Only for old generated code. */
  type Side,
} from "./service.ts";
