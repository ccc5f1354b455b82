import {
  type AnyDesc,
  createFileRegistry,
  type DescExtension,
  type DescField,
  type DescFile,
  type DescMessage,
  type DescService,
  fromBinary,
} from "@bufbuild/protobuf";
import { nestedTypes } from "@bufbuild/protobuf/reflect";
import { base64Decode } from "@bufbuild/protobuf/wire";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { type ErrorClass, guardRead, refuseArgument } from "../arguments.ts";
import { EncodeError } from "../errors.ts";
import type { Described, FileHandle, ServiceSchema } from "../handles.ts";
import { copyFile } from "./copy-file.ts";
import { isDescribed, isSchema } from "./handles.ts";

interface Linked {
  readonly file: DescFile;
  readonly messages: ReadonlyMap<string, DescMessage>;
  /** What its importers see: itself, and what it imports publicly. */
  readonly exposed: ReadonlySet<DescFile>;
}

// By handle and never by name, since two files may have one name.
const linked = /* @__PURE__ */ new WeakMap<FileHandle, Linked>();

/**
 * The type's metadata: fields, numbers, defaults, oneofs, options, and reserved ranges.
 *
 * @throws EncodeError unless it is given the handle of a message, a `data` or a service.
 */
export function describe(service: ServiceSchema): DescService;
export function describe(schema: Described): DescMessage;
export function describe(handle: Described): DescMessage | DescService {
  const expected = "a generated module's TSchema or SSchema";
  const found = guardRead(EncodeError, "schema", () => {
    if (!isDescribed(Object(handle))) return undefined;
    const { messages, file } = linkedOf(handle.file);
    const { typeName } = handle;
    return messages.get(typeName) ?? file.services.find((each) => each.typeName === typeName);
  });
  return found ?? refuseArgument(EncodeError, "schema", expected, handle);
}

export function messageOf(ErrorClass: ErrorClass, schema: Described): DescMessage {
  const found = guardRead(ErrorClass, "schema", () =>
    isSchema(Object(schema)) ? linkedOf(schema.file).messages.get(schema.typeName) : undefined,
  );
  return found ?? refuseArgument(ErrorClass, "schema", "a generated module's TSchema", schema);
}

/** The name with which the paths of errors start, as in the codec. */
export function nameOf({ name, parent }: DescMessage): string {
  return parent ? `${nameOf(parent)}_${name}` : name;
}

/**
 * The strings of an .adt must be UTF-8, although its .proto is proto2, which does not check them.
 */
export function checksUtf8(field: DescField | DescExtension): boolean {
  const { file } = field.kind === "extension" ? field : field.parent;
  return field.utf8Validation || /\.adt\.proto$/i.test(file.proto.name);
}

export function fileOf(handle: FileHandle): DescFile {
  return linkedOf(handle).file;
}

function linkedOf(root: FileHandle): Linked {
  // The stack is explicit, since a chain of imports has no limit.
  const stack = [root];
  while (!linked.has(root)) {
    const handle = stack[stack.length - 1];
    const waiting = handle.imports.filter((each) => !linked.has(each));
    for (const each of waiting) stack.push(each);
    if (waiting.length > 0) continue;
    if (!linked.has(handle)) linked.set(handle, link(handle));
    stack.pop();
  }
  return linked.get(root) as Linked;
}

function link(handle: FileHandle): Linked {
  const proto = fromBinary(FileDescriptorProtoSchema, base64Decode(handle.descriptor));
  const imports = handle.imports.map(linkedOf);
  const named = (names: string[]): Linked[] =>
    imports.filter(({ file }) => names.includes(file.proto.name));

  // protobuf-es finds imports by name, and walks theirs again on every path that leads to them.
  // So it gets each file that this one can see under a number, and with no imports of its own.
  const visible = [...new Set(imports.flatMap(({ exposed }) => [...exposed]))];
  const dependency = visible.map((_, index) => `#${index}`);
  // Not a spread: a message inherits the defaults of its unset fields.
  const numbered: typeof proto = Object.assign(Object.create(proto), { dependency });
  const registry = createFileRegistry(numbered, (name) => {
    const file = visible[Number(name.slice(1))];
    return { ...file, proto: { ...file.proto, name }, dependencies: [] };
  });
  const built = registry.getFile(proto.name) as DescFile;
  const dependencies = named(proto.dependency).map((each) => each.file);
  const file = copyFile(built, correctMembers(built).set(built, { proto, dependencies }));

  const messages = new Map<string, DescMessage>();
  for (const type of nestedTypes(file)) {
    if (type.kind === "message") messages.set(type.typeName, type);
  }
  const publicImports = named(proto.publicDependency.map((index) => proto.dependency[index]));
  const exposed = new Set([file, ...publicImports.flatMap((each) => [...each.exposed])]);
  return { file, messages, exposed };
}

/**
 * Corrections for users who pass a descriptor to protobuf-es. Without them it would store `foo_bar`
 * and `fooBar` in one property, and accept invalid UTF-8 in a string of an .adt.
 */
function correctMembers(file: DescFile): Map<AnyDesc, object> {
  const changes = new Map<AnyDesc, object>();
  for (const type of nestedTypes(file)) {
    if (type.kind !== "message") continue;
    for (const members of [type.members, ...type.oneofs.map(({ fields }) => fields)]) {
      const taken = new Set<string>();
      for (const member of members) {
        let { localName } = member;
        while (taken.has(localName)) localName += "$";
        taken.add(localName);
        const utf8 = member.kind === "field" && { utf8Validation: checksUtf8(member) };
        changes.set(member, { localName, ...utf8 });
      }
    }
  }
  return changes;
}
