// A fixed sample of google-proto-files. `npm run corpus` compares the descriptors of them all.

import { createRequire } from "node:module";
import { join } from "node:path";
import { dependenciesOf, emitDeclarations, emitModule } from "@adtproto/compiler/internal";
import { beforeAll, expect, test } from "vitest";
import { run, STRICT_OPTIONS, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { compareFiles, openProject } from "../tools/dist/corpus/compare.js";
import { CORPUS, sampleCorpus } from "../tools/dist/corpus/files.js";

const require = createRequire(import.meta.url);

const SAMPLE = sampleCorpus(100);

/** The sound files of the sample and all that they import, by name. */
const schemas = new Map();
const folder = createFolder({ "package.json": '{ "type": "module" }' });

beforeAll(() => {
  const project = openProject(CORPUS);
  for (const file of SAMPLE) {
    const { schema } = project.compile(join(CORPUS, file));
    for (const each of schema ? [schema, ...dependenciesOf(schema)] : [])
      if (!each.source.isBuiltIn) schemas.set(each.source.name, each);
  }
  for (const [name, schema] of schemas) {
    folder.write({
      [`${name}.js`]: emitModule(schema).code,
      [`${name}.d.ts`]: emitDeclarations(schema),
    });
  }
});

test("the descriptors of the sample and of its imports are protoc's", () => {
  const outcomes = [...compareFiles(CORPUS, [...new Set([...SAMPLE, ...schemas.keys()])])];
  const others = outcomes.filter(({ verdict }) => verdict !== "equal");
  expect(others.filter(({ verdict }) => verdict !== "unsupported edition")).toEqual([]);
  expect(others.map(({ detail }) => detail)).toEqual(Array(5).fill("2026"));
  expect(outcomes.length).toBeGreaterThan(300);
});

test("the modules load, and what `create` gives comes back from the wire", () => {
  let roundTrips = 0;
  for (const [name, { declarations }] of schemas) {
    const exported = require(folder.path(`${name}.js`));
    for (const { kind, scriptName, fields } of declarations.values()) {
      if (kind !== "message" || fields.some(({ label }) => label === "required")) continue;
      const type = exported[scriptName];
      const value = type.create();
      expect(type.decode(type.encode(value)), type.typeName).toEqual(value);
      roundTrips++;
    }
  }
  expect(roundTrips).toBeGreaterThan(1000);
});

test("the declarations type-check", async () => {
  const files = [...schemas.keys()].map((name) => `${name}.d.ts`);
  folder.write({ "tsconfig.json": JSON.stringify({ compilerOptions: STRICT_OPTIONS, files }) });
  const { status, stdout } = await run("node", [TSC, "--pretty", "false"], { cwd: folder.root });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
