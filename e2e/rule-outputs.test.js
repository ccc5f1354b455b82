import { readFileSync } from "node:fs";
import { fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { generate } from "#testing/schemas.js";

test("the .proto has each rule as a comment, which documents only a field that the rule is of", async () => {
  const folder = generate(`
    alias Id = string check (this != "");
    alias ShortId = Id check (size(this) < 9) "too \\"long\\"";
    alias Index = map<Id, Id> check (size(this) > 0);
    message M {
      // Not both.
      check (!has(id) ||
             count == 0);
      int count;
      // Its own words.
      optional ShortId id;
      repeated Id ids;
      Index index;
      int last;
    }`);
  expect(folder.read("x.adt.proto")).toContain(
    "last = 5;\n\n  // Not both.\n  // check (!has(id) || count == 0)\n}",
  );
  await protoc(["--include_source_info", "-o", "set", "x.adt.proto"], { cwd: folder.root });
  const [file] = fromBinary(FileDescriptorSetSchema, readFileSync(folder.path("set"))).file;
  const documentation = file.sourceCodeInfo.location
    .filter(({ path }) => path.length === 4)
    .map(({ leadingComments, trailingComments }) => leadingComments + trailingComments);
  expect(documentation).toEqual([
    "",
    ' Its own words.\n check (this != "")\n check (size(this) < 9) "too \\"long\\""\n',
    ' Each element: check (this != "")\n',
    ' Each key: check (this != "")\n Each value: check (this != "")\n check (size(this) > 0)\n',
    "",
  ]);
});

test("a C++ file has only the helpers that its rules call", () => {
  const helpersOf = (rule) =>
    generate(`message M { repeated int list; uint64 wide; ${rule} }`)
      .read("x.adt.cc")
      .match(/(?<=^static \S+ )\w+/gm);
  expect(helpersOf("check (wide > 1 && has(list));")).toBeNull();
  expect(helpersOf("check (list.all(x, x < wide));")).toEqual(["all", "compare_with_unsigned"]);
});
