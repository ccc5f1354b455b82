// The libraries that have ProtoJSON, each from a value to text and back.

import {
  buildOurs,
  buildRegistry,
  buildTsProto,
  importAll,
  type Library,
  OURS,
  OURS_FOR_SIZE,
} from "./libraries.ts";

function ours(name: string, optimize: "speed" | "size"): Library {
  return {
    name,
    prepare(project) {
      buildOurs(project, optimize);
      return `${importAll(project.schemas.map((schema) => `${optimize}/${schema}.js`))}
        const operationsOf = (name) => {
          const { parse, stringify } = types[name + "Json"];
          return { decode: (text) => parse(text), encode: (value) => stringify(value) };
        };`;
    },
  };
}

function tsProto(name: string, forceLong: string): Library {
  return {
    name,
    prepare: (project) => `${buildTsProto(project, forceLong, "outputEncodeMethods")}
      const operationsOf = (name) => {
        const type = types[name];
        return {
          decode: (text) => type.fromJSON(JSON.parse(text)),
          encode: (value) => JSON.stringify(type.toJSON(value)),
        };
      };`,
  };
}

export const JSON_LIBRARIES: Library[] = [
  ours(OURS, "speed"),
  ours(OURS_FOR_SIZE, "size"),
  tsProto("ts-proto", "number"),
  tsProto("ts-proto (bigint)", "bigint"),
  {
    name: "protobuf-es",
    prepare: (project) => `import { fromJsonString, toJsonString } from "@bufbuild/protobuf";
      ${buildRegistry(project)}
      const operationsOf = (_, fullName) => {
        const type = registry.getMessage(fullName);
        return { decode: (text) => fromJsonString(type, text), encode: (value) => toJsonString(type, value) };
      };`,
  },
];
