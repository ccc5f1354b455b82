// Each other library at its smallest: one schema, and no JSON or other extras.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { clearField, fromBinary, toBinary } from "@bufbuild/protobuf";
import { protoCamelCase } from "@bufbuild/protobuf/reflect";
import {
  type DescriptorProto,
  FieldDescriptorProtoSchema,
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
} from "@bufbuild/protobuf/wkt";
import { PROTOC } from "../protoc.ts";
import { installed, node } from "./workspace.ts";

export interface Subject {
  readonly proto: string;
  readonly type: string;
  readonly encodes: boolean;
}

/** Writes the library's code into the folder, and returns a module that exports the functions. */
type Entry = (folder: string, subject: Subject) => string;

export const PEER_ENTRIES: Record<string, Entry> = {
  protobufjs(folder, { proto, encodes }) {
    const extras = ["create", "verify", "convert", "delimited", "typeurl"];
    const without = [...extras, ...(encodes ? [] : ["encode"])].map((each) => `--no-${each}`);
    const flags = [
      "-t",
      "static-module",
      "-w",
      "esm",
      "-p",
      ".",
      "-o",
      "protobufjs.js",
      ...without,
    ];
    node(folder, installed("protobufjs-cli", "bin/pbjs"), ...flags, proto);
    return 'export * from "./protobufjs.js";';
  },
  pbf(folder, { proto, type, encodes }) {
    writeFileSync(join(folder, "pbf.js"), node(folder, installed("pbf", "bin/pbf"), proto));
    const writing = `export { PbfWriter } from "pbf"; export { write${type} } from "./pbf.js";`;
    return `export { PbfReader } from "pbf"; export { read${type} } from "./pbf.js"; ${encodes ? writing : ""}`;
  },
  "ts-proto"(folder, { proto, type, encodes }) {
    const methods = `outputEncodeMethods=${encodes || "decode-only"}`;
    const options = `--ts_proto_opt=${methods},outputJsonMethods=false,outputPartialMethods=false`;
    const plugin = `--plugin=${installed("ts-proto", "protoc-gen-ts_proto")}`;
    execFileSync(PROTOC, [plugin, "--ts_proto_out=.", options, proto], { cwd: folder });
    return `export { ${type} } from "./${proto.replace(/proto$/, "ts")}";`;
  },
  "protobuf-es": protobufEs,
};

/** This is what its generator writes: each file's descriptor, and a path into it. */
function protobufEs(folder: string, { proto, encodes }: Subject): string {
  execFileSync(PROTOC, ["--include_imports", "-o", "set.binpb", proto], { cwd: folder });
  const set = fromBinary(FileDescriptorSetSchema, readFileSync(join(folder, "set.binpb")));
  const files = set.file.map((file, at) => {
    const imports = file.dependency.map(
      (name) => `file${set.file.findIndex((each) => each.name === name)}`,
    );
    // It leaves out what it can work out again.
    file.dependency = [];
    file.messageType.forEach(dropDefaultJsonNames);
    const bytes = Buffer.from(toBinary(FileDescriptorProtoSchema, file));
    return `const file${at} = fileDesc("${bytes.toString("base64")}", [${imports}]);`;
  });
  return `import { fileDesc, messageDesc } from "@bufbuild/protobuf/codegenv2";
      export { fromBinary, ${encodes ? "toBinary" : ""} } from "@bufbuild/protobuf";
      ${files.join("\n")}
      export const schema = messageDesc(file${files.length - 1}, 0);`;
}

export function protobufEsWithJson(folder: string, subject: Subject): string {
  return `${protobufEs(folder, subject)}
    export { fromJsonString, toJsonString } from "@bufbuild/protobuf";`;
}

function dropDefaultJsonNames({ field: fields, nestedType }: DescriptorProto): void {
  for (const field of fields)
    if (field.jsonName === protoCamelCase(field.name))
      clearField(field, FieldDescriptorProtoSchema.field.jsonName);
  nestedType.forEach(dropDefaultJsonNames);
}
