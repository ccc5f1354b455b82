import { isFieldSet } from "@bufbuild/protobuf";
import {
  type DescriptorProto,
  type EnumDescriptorProto,
  type FieldDescriptorProto,
  FieldDescriptorProtoSchema,
  type FileDescriptorProto,
  file_google_protobuf_descriptor,
} from "@bufbuild/protobuf/wkt";

export interface KnownField {
  readonly field: FieldDescriptorProto;
  /** Set for an extension: its full name. */
  readonly extension?: string;
}

/** The types and extensions of a request. A type's name starts with a dot, as in a descriptor. */
export class Definitions {
  readonly messages: Map<string, DescriptorProto> = new Map();
  readonly enums: Map<string, EnumDescriptorProto> = new Map();
  readonly #files = new Map<string, FileDescriptorProto>();
  readonly #fields = new Map<string, KnownField>();
  /** A list, since files that do not import each other may give two extensions one number. */
  readonly #extensions = new Map<string, (KnownField & { readonly file: string })[]>();

  constructor(files: readonly FileDescriptorProto[]) {
    // A file has built-in options without importing descriptor.proto, so `files` may lack that.
    for (const file of [file_google_protobuf_descriptor.proto, ...files]) {
      this.#files.set(file.name, file);
      this.#add(file.name, scopeOf(file), file.messageType, file);
    }
  }

  /** The field or extension of `message` that an option in `file` means by this number. */
  fieldOf(message: string, number: number, file: FileDescriptorProto): KnownField | undefined {
    const key = `${message} ${number}`;
    const extensions = this.#extensions.get(key);
    if (extensions === undefined) return this.#fields.get(key);
    const visible = new Set([file.name, ...file.dependency, ...file.optionDependency]);
    for (const name of visible) {
      const { publicDependency = [], dependency = [] } = this.#files.get(name) ?? {};
      for (const index of publicDependency) visible.add(dependency[index] ?? name);
    }
    return extensions.find((extension) => visible.has(extension.file));
  }

  #add(
    file: string,
    scope: string,
    messages: readonly DescriptorProto[],
    { enumType, extension }: FileDescriptorProto | DescriptorProto,
  ): void {
    for (const type of enumType) this.enums.set(`${scope}.${type.name}`, type);
    for (const field of extension) {
      const key = `${field.extendee} ${field.number}`;
      const known = { field, file, extension: `${scope}.${field.name}`.slice(1) };
      this.#extensions.set(key, [...(this.#extensions.get(key) ?? []), known]);
    }
    for (const message of messages) {
      const name = `${scope}.${message.name}`;
      this.messages.set(name, message);
      for (const field of message.field) this.#fields.set(`${name} ${field.number}`, { field });
      this.#add(file, name, message.nestedType, message);
    }
  }
}

export function scopeOf(file: FileDescriptorProto): string {
  return file.package && `.${file.package}`;
}

/** The oneof around a proto3 `optional` is not in the source. */
export function oneofIndexOf(field: FieldDescriptorProto): number | undefined {
  return isFieldSet(field, FieldDescriptorProtoSchema.field.oneofIndex) && !field.proto3Optional
    ? field.oneofIndex
    : undefined;
}
