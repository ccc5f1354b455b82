// A fixed sample of google-proto-files. `npm run corpus` compares the descriptors of them all.

import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { dependenciesOf, emitDeclarations, emitModule } from "@adtproto/compiler/internal";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { beforeAll, expect, test } from "vitest";
import { PROTOC, run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { compareFiles, openProject } from "../tools/dist/corpus/compare.js";
import { CORPUS, sampleCorpus } from "../tools/dist/corpus/files.js";
import { describeType, fillingDice, hasValues } from "./support/filled-values.js";
import { randomValue, toText } from "./support/random-value.js";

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

/** protoc's bytes for each sample. One message holds them all, so that it runs once. */
async function encodeTogether(samples) {
  const imports = [...new Set(samples.map(({ file }) => `import "${file}";`))];
  const fields = samples.map(({ name }, at) => `optional .${name} f${at} = ${at + 1};`);
  folder.write({
    "all.proto": `syntax = "proto2"; ${imports.join("\n")} message All { ${fields.join("\n")} }`,
  });
  const { bytes } = await succeed(PROTOC, ["-I.", "-I", CORPUS, "--encode=All", "all.proto"], {
    cwd: folder.root,
    input: samples.map(({ text }, at) => `f${at} { ${text} }`).join("\n"),
  });
  const reader = new BinaryReader(bytes);
  return samples.map((sample) => {
    reader.tag();
    return { ...sample, bytes: reader.bytes() };
  });
}

async function encodeAlone(sample) {
  const args = ["-I.", "-I", dirname(sample.file), `--encode=${sample.name}`, sample.file];
  const { bytes } = await succeed(PROTOC, args, { cwd: CORPUS, input: sample.text });
  return { ...sample, bytes };
}

test("a filled value of every message has protoc's bytes, and is read back from them", async () => {
  const random = fillingDice();
  const [together, alone] = [[], []];
  for (const [file, { declarations, source }] of schemas) {
    const exported = require(folder.path(`${file}.js`));
    const importsSibling = /^import "[^/"]+"/m.test(source.text);
    for (const message of declarations.values()) {
      if (message.kind !== "message" || !hasValues(message)) continue;
      const type = describeType(message);
      const value = randomValue(random, type, 2);
      const codec = exported[message.scriptName];
      // Another file cannot name a local type, and a sibling's folder must be an include root.
      const group = message.isExported && !importsSibling ? together : alone;
      group.push({ file, name: message.fullName, codec, value, text: toText(type, value) });
    }
  }

  const samples = await encodeTogether(together);
  for (const sample of alone) samples.push(await encodeAlone(sample));
  for (const { name, codec, value, bytes } of samples) {
    // Node's assertions take a fraction of the time of Vitest's.
    deepStrictEqual([name, codec.encode(value)], [name, bytes]);
    deepStrictEqual([name, codec.decode(bytes)], [name, value]);
  }
  const size = samples.reduce((sum, { bytes }) => sum + bytes.length, 0);
  expect(samples.length).toBeGreaterThan(1000);
  expect(size / samples.length).toBeGreaterThan(100);
});

test("the declarations type-check", async () => {
  const files = [...schemas.keys()].map((name) => `${name}.d.ts`);
  folder.write({ "tsconfig.json": JSON.stringify({ compilerOptions: STRICT_OPTIONS, files }) });
  const { status, stdout } = await run("node", [TSC, "--pretty", "false"], { cwd: folder.root });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
