// The options of descriptor.proto, in an .adt.

import { readFileSync } from "node:fs";
import { emitDescriptorSet, emitProto } from "@adtproto/compiler";
import { expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { compile, schemaOf } from "#testing/schemas.js";
import { PLACES } from "../packages/compiler/src/analyze/options/sites.ts";
import { describeDifference, PROTOC, PROTOC_INCLUDE } from "../tools/dist/protoc.js";

const DESCRIPTOR = 'import "google/protobuf/descriptor.proto";';
const FOR_EDITIONS = ["features", "feature_support", "edition_defaults"];
const FOR_PROTOC = ["uninterpreted_option", "map_entry"];

test("an .adt takes each that is not deprecated, for editions, or protoc's own", () => {
  const { declarations } = schemaOf(DESCRIPTOR).imports[0].schema;
  const lacking = Object.values(PLACES).flatMap(({ message, inAdt }) =>
    declarations
      .get(message)
      .fields.filter(({ options }) => !options.some(({ field }) => field.name === "deprecated"))
      .map(({ name }) => name)
      .filter((name) => ![...inAdt, ...FOR_EDITIONS, ...FOR_PROTOC].includes(name)),
  );
  expect(lacking).toEqual(["message_set_wire_format"]);
});

test("protoc reads them from the .proto as we do from the .adt", async () => {
  const schema = schemaOf({
    "x.adt": `${DESCRIPTOR} option java_generic_services = false;
      option cc_generic_services = true; option py_generic_services = true;
      extend google.protobuf.MessageOptions {
        optional bool draft = 1000 [retention = RETENTION_SOURCE, targets = TARGET_TYPE_MESSAGE]; }
      message M { option (draft) = true; extensions 20 [verification = UNVERIFIED];
        extensions 10 [declaration = { number: 10 full_name: ".rank" type: "int32" }]; }
      extend M { optional int32 rank = 10; }
      data D { branch Secret [debug_redact = true]; }
      service S { rpc Get(M) returns (D); }`,
  });
  const folder = createFolder({ "x.adt.proto": emitProto(schema) }, { runtime: false });
  const flags = ["-I.", "-I", PROTOC_INCLUDE, "--include_imports", "--fatal_warnings", "-oset"];
  await succeed(PROTOC, [...flags, "x.adt.proto"], { cwd: folder.root });
  const theirs = readFileSync(folder.path("set"));
  expect(
    describeDifference("FileDescriptorSet", emitDescriptorSet(schema), theirs),
  ).toBeUndefined();
});

test.each([
  [
    `option optimize_for = LITE_RUNTIME; option java_generic_services = true;
      message M {} service S { rpc Get(M) returns (M); }`,
    "java_generic_services does not go with LITE_RUNTIME",
  ],
  [
    "message M { extensions 10 [declaration = { number: 11 reserved: true }]; }",
    "declaration has the number 11, which is outside the range",
  ],
])("what protoc would refuse in the .proto is refused in the .adt: %#", (text, message) => {
  expect(compile(text).diagnostics).toMatchObject([{ message }]);
});
