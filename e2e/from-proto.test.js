// `adtproto convert FILE.proto`, on random schemas, on a sample of google-proto-files, and as a command.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import {
  Compiler,
  dependenciesOf,
  emitDescriptor,
  emitModule,
  emitProto,
  format,
  implicitNumbers,
  loadProtoConverter,
  memoryHost,
} from "@adtproto/compiler/internal";
import { FileHost } from "@adtproto/project/internal";
import { createFileRegistry, fromBinary, ScalarType, toBinary } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CLI, PROTOC, run, succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { toHex } from "#testing/schemas.js";
import { openProject } from "../tools/dist/corpus/compare.js";
import { CORPUS } from "../tools/dist/corpus/files.js";
import { describeDifference, PROTOC_INCLUDE } from "../tools/dist/protoc.js";
import { AWKWARD } from "./support/awkward.js";
import { describeFile, lostComments } from "./support/conversion.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";

const require = createRequire(import.meta.url);
const { ProtoConverter } = await loadProtoConverter();

/** Lowers one of the files, converts that, and returns the two schemas. */
function expectRoundTrip(name, files) {
  const compile = (text) =>
    new Compiler(memoryHost({ ...files, [name]: text })).compile(name).schema;
  const before = compile(files[name]);
  const host = memoryHost({ ...files, [`${name}.proto`]: emitProto(before) });
  const { text } = new ProtoConverter(host).convert(`${name}.proto`);
  const after = compile(text);
  expect(
    describeDifference("FileDescriptorProto", emitDescriptor(after), emitDescriptor(before)),
  ).toBeUndefined();
  expect(implicitNumbers(after)).toEqual([]);
  expect(format(after.source)).toBe(text);
  return [before, after];
}

test("a random .adt comes back from its .proto with the same descriptor and the same unions", () => {
  const unionsOf = ({ declarations }) =>
    [...declarations.values()]
      .flatMap(
        ({ fullName, union }) =>
          union?.branches.map(
            ({ tag, payload, body }) =>
              `${fullName} ${tag.protoName} ${payload?.protoName} ${body?.name}`,
          ) ?? [],
      )
      .sort();
  const property = fc.property(fc.gen(), (gen) => {
    const [before, after] = expectRoundTrip("x.adt", {
      "x.adt": printAdt(randomSchema(dice(gen), "fuzz.v1")),
    });
    expect(unionsOf(after)).toEqual(unionsOf(before));
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 50, endOnFailure: true });
});

test.each(Object.keys(AWKWARD))("the awkward %s comes back with the same descriptor", (name) => {
  // A name that C++ keeps for itself gets another suffix each time that it is lowered.
  const text = AWKWARD[name].replaceAll("__proto__", "proto");
  expectRoundTrip(name, { ...AWKWARD, [name]: text });
});

const SAMPLE = [
  "api/http",
  "api/annotations",
  "api/distribution",
  "api/expr/v1alpha1/syntax",
  "bigtable/v2/data",
  "cloud/bigquery/storage/v1/storage",
  "datastore/v1/query",
  "firestore/v1/document",
  "firestore/v1/firestore",
  "longrunning/operations",
  "pubsub/v1/pubsub",
  "rpc/error_details",
  "spanner/v1/spanner",
].map((name) => `google/${name}.proto`);

/** A message of protobuf-es with every field set, and of each oneof the member that `turn` picks. */
function fill(type, turn, depth) {
  const message = reflect(type);
  const item = (field) => {
    if (field.message) return fill(field.message, turn, depth - 1);
    return field.enum ? field.enum.values.at(-1).number : scalarOf(field.scalar);
  };
  for (const member of type.members) {
    const field = member.kind === "oneof" ? member.fields[turn % member.fields.length] : member;
    if (field.message && depth === 0) continue;
    if (field.fieldKind === "list") for (const _ of [1, 2]) message.get(field).add(item(field));
    else if (field.fieldKind === "map") message.get(field).set(scalarOf(field.mapKey), item(field));
    else message.set(field, item(field));
  }
  return message;
}

function scalarOf(type) {
  const name = ScalarType[type];
  if (name.endsWith("64")) return 2n ** 40n;
  return { STRING: "é", BYTES: Uint8Array.of(255), BOOL: true }[name] ?? 300;
}

test("a sample of google-proto-files keeps its comments and options, and reads the original's bytes", async () => {
  const folder = createFolder({ "package.json": '{ "type": "module" }' });
  const flags = ["-I", CORPUS, "-I", PROTOC_INCLUDE, "--include_imports", "-o", folder.path("set")];
  await succeed(PROTOC, [...flags, ...SAMPLE]);
  const registry = createFileRegistry(
    fromBinary(FileDescriptorSetSchema, readFileSync(folder.path("set"))),
  );

  const converted = new Map();
  const host = new FileHost(openProject(CORPUS).config, converted);
  const [converter, compiler] = [new ProtoConverter(host), new Compiler(host)];
  const written = new Set();
  let messages = 0;
  for (const file of SAMPLE) {
    const id = join(CORPUS, file);
    const { text } = converter.convert(id);
    converted.set(id.replace(/proto$/, "adt"), text);
    const original = compiler.compile(id).schema;
    const { schema } = compiler.compile(id.replace(/proto$/, "adt"));
    expect(format(schema.source), file).toBe(text);
    expect(lostComments(original.source.text, text), file).toEqual([]);
    // Lowering renames the package `google`, of which `convert` warns.
    const description = JSON.stringify(describeFile(schema)).replaceAll("google_1", "google");
    expect(JSON.parse(description), file).toEqual(describeFile(original));

    for (const each of [schema, ...dependenciesOf(schema)]) {
      if (each.source.isBuiltIn || written.has(each)) continue;
      written.add(each);
      folder.write({ [`${each.source.name}.js`]: emitModule(each, { optimize: "size" }).code });
    }
    const exported = require(folder.path(`${schema.source.name}.js`));
    for (const { kind, fullName, scriptName } of schema.declarations.values()) {
      if (kind !== "message") continue;
      const [theirs, ours] = [registry.getMessage(fullName), exported[scriptName]];
      for (const turn of [0, 1, 2]) {
        const bytes = toBinary(theirs, fill(theirs, turn, 2).message);
        // Without the unknown fields, only what the schema has understood is written again.
        const value = ours.decode(bytes, { unknownFields: "drop" });
        expect(toHex(ours.encode(value)), fullName).toBe(toHex(bytes));
      }
      messages++;
    }
  }
  expect(messages).toBeGreaterThan(250);
});

test.each(["basket", "search"])("the manual's %s.proto gives the .adt that is shown", (name) => {
  const manual = readFileSync(join(CHECKOUT, "docs/from-proto.md"), "utf8");
  const block = (file) => manual.split(`// ${file}\n`)[1].split("```")[0];
  const host = memoryHost({ "x.proto": block(`${name}.proto`) });
  expect(new ProtoConverter(host).convert("x.proto").text).toBe(block(`${name}.adt`));
});

test("the command finds imports under -I, warns, and writes a schema that checks", async () => {
  const folder = createFolder({
    "proto/shop/order.proto":
      'syntax = "proto3";\nimport "shop/money.proto";\nmessage Order { Money total = 1; int32 count = 2; }',
    "proto/shop/money.proto": 'syntax = "proto3"; message Money {}',
    "old.proto": 'syntax = "proto2";\nmessage Old {\n  optional group Part = 1 {}\n}',
  });
  const adtproto = (...args) => run("node", [CLI, ...args], { cwd: folder.root });
  const [done, refused] = await Promise.all([
    adtproto("convert", "proto/shop/order.proto", "-I", "proto", "-o", "schemas/order.adt"),
    adtproto("convert", "old.proto", "-o", "old.adt"),
  ]);
  expect(done).toMatchObject({ status: 0, stdout: "" });
  expect(done.stderr).toContain("order.proto:3:40: warning[added-presence]");
  expect(folder.read("schemas/order.adt")).toContain("optional Money total = 1;");
  expect(await adtproto("check", "schemas", "-I", "proto")).toMatchObject({ status: 0 });

  expect(refused).toMatchObject({ status: 1, stdout: "" });
  expect(refused.stderr).toContain("old.proto:3:18: error[no-adt-form]");
  expect(() => folder.read("old.adt")).toThrow("ENOENT");
});
