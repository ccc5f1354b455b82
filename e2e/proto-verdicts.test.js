import { readFileSync } from "node:fs";
import { emitDescriptorSet, isError } from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { PROTOC, run } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { compile, generate } from "#testing/schemas.js";
import { describeDifference, PROTOC_INCLUDE } from "../tools/dist/protoc.js";
import { CASES, ENTRY } from "./support/proto-cases.js";

async function askProtoc(files) {
  const folder = createFolder(files, { runtime: false });
  const { status, stderr } = await run(
    PROTOC,
    ["-I.", "-I", PROTOC_INCLUDE, "--include_imports", "-o", "set.binpb", ENTRY],
    { cwd: folder.root },
  );
  return { stderr, set: status === 0 ? readFileSync(folder.path("set.binpb")) : undefined };
}

const casesThat = (wanted) =>
  CASES.filter(({ isValid }) => isValid === wanted).map((each) => [each.name, each]);

describe("we and protoc give the same descriptors, and the module loads, for", () => {
  test.each(casesThat(true))("%s", async (_, { files }) => {
    const { set, stderr } = await askProtoc(files);
    expect(set, stderr).toBeDefined();
    const { schema, diagnostics } = compile(files);
    expect(diagnostics.filter(isError).map(({ message }) => message)).toEqual([]);
    expect(describeDifference("FileDescriptorSet", emitDescriptorSet(schema), set)).toBeUndefined();
    generate(files).load();
  });
});

describe("we and protoc both refuse", () => {
  test.each(casesThat(false))("%s", async (_, { files, code, message }) => {
    const { set, stderr } = await askProtoc(files);
    expect(set).toBeUndefined();
    expect(stderr).toContain(message);
    const { schema, diagnostics } = compile(files);
    expect(schema).toBeUndefined();
    expect(diagnostics.find(isError).code).toBe(code);
  });
});
