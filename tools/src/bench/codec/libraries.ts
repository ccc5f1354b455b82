// Each library at its fastest usage: static code, a reused writer, and either way of carrying
// 64-bit integers where it has two.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { PROTOC } from "../../protoc.ts";
import { ADTPROTO, installed, node } from "../workspace.ts";

/** Schemas under one include root. */
export interface Project {
  /** A scratch folder, into which the libraries write their code. */
  readonly folder: string;
  readonly schemas: string[];
  /** Its messages have fields that the schemas lack. All drop them, as most peers must. */
  readonly dropsUnknown?: boolean;
}

export interface Library {
  readonly name: string;
  /**
   * Writes its code for the schemas. Returns a module that defines `operationsOf(name, fullName)`.
   * It throws if the library cannot take them.
   */
  prepare(project: Project): string;
}

export const OURS = "adtproto";
export const OURS_FOR_SIZE = "adtproto, size";
export const JSON_REFERENCE = "JSON";

/** The peers read what we lower an .adt to. */
export const protoOf = (schema: string): string =>
  schema.endsWith(".adt") ? `${schema}.proto` : schema;

/** Defines `types`, with the exports of all the modules. */
export function importAll(paths: string[]): string {
  const imports = paths.map((path, at) => `import * as module${at} from "./${path}";`);
  return `${imports.join("\n")}\nconst types = { ${paths.map((_, at) => `...module${at}`)} };`;
}

function protoc(folder: string, ...args: string[]): void {
  execFileSync(PROTOC, args, { cwd: folder });
}

/** Writes our modules into the folder named after the mode. */
export function buildOurs({ folder, schemas }: Project, optimize: "speed" | "size"): void {
  const flags = ["--emit", "js", "--optimize", optimize, "--out-dir", optimize];
  node(folder, ADTPROTO, "build", ...flags, ...schemas);
}

function ours(name: string, optimize: "speed" | "size"): Library {
  return {
    name,
    prepare(project) {
      buildOurs(project, optimize);
      return `${importAll(project.schemas.map((schema) => `${optimize}/${schema}.js`))}
        const operationsOf = (name) => {
          const { decode, encode } = types[name];
          return {
            decode: (bytes) => decode(bytes${project.dropsUnknown ? ', { unknownFields: "drop" }' : ""}),
            encode: (value) => encode(value),
            pooled: (value) => encode(value, { pooled: true }),
          };
        };`;
    },
  };
}

function protobufjs(name: string, setUp: string): Library {
  return {
    name,
    prepare({ folder, schemas }) {
      const flags = "-t static-module -w esm --no-beautify --no-comments -p . -o protobufjs.js";
      const pbjs = installed("protobufjs-cli", "bin/pbjs");
      node(folder, pbjs, ...flags.split(" "), "-r", basename(folder), ...schemas.map(protoOf));
      return `import protobuf from "protobufjs/minimal.js";
        ${importAll(["protobufjs.js"])}
        ${setUp}
        const writer = protobuf.Writer.create();
        const operationsOf = (_, fullName) => {
          const type = fullName.split(".").reduce((scope, part) => scope[part], types);
          return {
            decode: (bytes) => type.decode(bytes),
            encode: (value) => type.encode(value, writer.reset()).finish(),
          };
        };`;
    },
  };
}

/** Writes ts-proto's code without the methods that `without` turns off, and imports it. */
export function buildTsProto(
  { folder, schemas }: Project,
  forceLong: string,
  without: string,
): string {
  const options = `forceLong=${forceLong},${without}=false,outputPartialMethods=false`;
  const plugin = `--plugin=${installed("ts-proto", "protoc-gen-ts_proto")}`;
  const protos = schemas.map(protoOf);
  mkdirSync(join(folder, forceLong), { recursive: true });
  protoc(folder, plugin, `--ts_proto_out=${forceLong}`, `--ts_proto_opt=${options}`, ...protos);
  return importAll(protos.map((proto) => `${forceLong}/${proto.replace(/proto$/, "ts")}`));
}

/** Defines `registry`. The code that protobuf-es generates is a descriptor and nothing else. */
export function buildRegistry(project: Project): string {
  return `import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
    import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
    const set = Uint8Array.from([${describeAll(project).join()}]);
    const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, set));`;
}

function tsProto(name: string, forceLong: string): Library {
  return {
    name,
    prepare(project) {
      return `import { BinaryWriter } from "@bufbuild/protobuf/wire";
        ${buildTsProto(project, forceLong, "outputJsonMethods")}
        const writer = new BinaryWriter();
        const operationsOf = (name) => {
          const type = types[name];
          return {
            decode: (bytes) => type.decode(bytes),
            encode: (value) => type.encode(value, writer).finish(),
          };
        };`;
    },
  };
}

export const LIBRARIES: Library[] = [
  ours(OURS, "speed"),
  ours(OURS_FOR_SIZE, "size"),
  protobufjs("protobufjs", "protobuf.util.Long = null; protobuf.configure();"),
  protobufjs("protobufjs (Long)", ""),
  {
    name: "pbf",
    prepare({ folder, schemas }) {
      const paths = schemas.map((schema) => {
        const code = node(folder, installed("pbf", "bin/pbf"), protoOf(schema));
        writeFileSync(join(folder, `${schema}.pbf.js`), code);
        return `${schema}.pbf.js`;
      });
      return `import { PbfReader, PbfWriter } from "pbf";
        ${importAll(paths)}
        const writer = new PbfWriter();
        const operationsOf = (name) => {
          const [read, write] = [types["read" + name], types["write" + name]];
          return {
            decode: (bytes) => read(new PbfReader(bytes)),
            encode(value) {
              writer.length = writer.buf.length;
              write(value, writer);
              return copy(writer.finish());
            },
          };
        };`;
    },
  },
  tsProto("ts-proto", "number"),
  tsProto("ts-proto (bigint)", "bigint"),
  {
    name: "protobuf-es",
    prepare: (project) => `import { toBinary } from "@bufbuild/protobuf";
      ${buildRegistry(project)}
      const options = ${project.dropsUnknown ? "{ readUnknownFields: false }" : undefined};
      const operationsOf = (_, fullName) => {
        const type = registry.getMessage(fullName);
        return { decode: (bytes) => fromBinary(type, bytes, options), encode: (value) => toBinary(type, value) };
      };`,
  },
  {
    name: JSON_REFERENCE,
    prepare: () => `const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];
      const operationsOf = () => ({
        decode: (bytes) => JSON.parse(decoder.decode(bytes)),
        encode: (value) => encoder.encode(JSON.stringify(value)),
      });`,
  },
];

/** A descriptor set of the schemas and their imports. */
export function describeAll({ folder, schemas }: Project): Uint8Array {
  protoc(folder, "--include_imports", "-o", "all.binpb", ...schemas.map(protoOf));
  return readFileSync(join(folder, "all.binpb"));
}
