// Whatever the text, the compiler gives diagnostics, or a schema that every later stage can take.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  compareVersions,
  dependenciesOf,
  emitCppHeader,
  emitCppSource,
  emitDeclarations,
  emitDescriptor,
  emitDescriptorSet,
  emitProto,
  format,
  isError,
  pin,
} from "@adtproto/compiler/internal";
import { formatDiagnostic } from "@adtproto/project";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { PROTOC, succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { describeDifference, PROTOC_INCLUDE } from "../../tools/dist/protoc.js";
import { AWKWARD } from "../support/awkward.js";
import { CASES } from "../support/proto-cases.js";
import { damageText } from "./damage.js";
import { compile, evaluate } from "./evaluate.js";
import { fuzz, TIMEOUT } from "./rounds.js";
import { grammaticalSchemas } from "./schema-grammar.js";

const AWKWARD_SETS = Object.keys(AWKWARD).map((name) => ({ [name]: AWKWARD[name], ...AWKWARD }));
const isAdt = ({ source }) => source.name.endsWith(".adt");

function sample(random) {
  if (random.chance(2)) return grammaticalSchemas(random);
  return random.chance(3) ? random.pick(AWKWARD_SETS) : random.pick(CASES).files;
}

function damagedSample(random) {
  const files = sample(random);
  const [[name, text]] = Object.entries(files);
  const damaged = { ...files, [name]: damageText(random, text, Object.values(sample(random))[0]) };
  return random.chance(6) ? { "entry.adt": damaged[name], ...files } : damaged;
}

function checkRewrites(files, schema) {
  for (const rewrite of [pin, ({ source }) => format(source)]) {
    const text = rewrite(schema);
    const rewritten = compile({ ...files, [schema.source.id]: text }).schema;
    deepStrictEqual(emitDescriptor(rewritten), emitDescriptor(schema));
    deepStrictEqual(compareVersions({ schemas: [schema] }, { schemas: [rewritten] }), []);
    equal(rewrite(rewritten), text);
  }
}

function check(files) {
  const { schema, diagnostics } = compile(files);
  equal(schema === undefined, diagnostics.some(isError));
  for (const diagnostic of diagnostics) {
    const { span = { start: 0, end: 0 }, source } = diagnostic;
    ok(0 <= span.start && span.start <= span.end && span.end <= source.text.length);
    ok(!/undefined|\[object /.test(formatDiagnostic(diagnostic)) || /undefined/.test(source.text));
  }
  if (!schema) return "refused";
  evaluate(schema);
  transformSync(emitDeclarations(schema), { loader: "ts" });
  emitDescriptorSet(schema);
  if (isAdt(schema)) {
    for (const emit of [emitProto, emitCppHeader, emitCppSource]) emit(schema);
    checkRewrites(files, schema);
  }
  return "compiled";
}

test.for([
  ["damaged schemas", 3000, damagedSample],
  ["schemas from the grammar", 500, grammaticalSchemas],
])("%s", TIMEOUT, async ([, count, make]) => {
  const { compiled, refused } = await fuzz(count, make, check);
  expect(Math.min(compiled, refused)).toBeGreaterThan(100);
});

test("protoc takes what we take, and gives the same descriptors", TIMEOUT, async () => {
  const folder = createFolder({}, { runtime: false });
  const make = (random) => (random.chance(4) ? grammaticalSchemas(random) : damagedSample(random));
  const { compared } = await fuzz(1500, make, async (files) => {
    const { schema, diagnostics } = compile(files);
    if (!schema || diagnostics.some(({ code }) => code === "no-break-space")) return "refused";
    for (const name of folder.list()) folder.remove(name);
    const nameOf = (each) => each.source.name + (isAdt(each) ? ".proto" : "");
    for (const each of [...dependenciesOf(schema), schema]) {
      if (each.source.isBuiltIn) continue;
      const text = isAdt(each) ? emitProto(each) : each.source.text;
      folder.write({ [nameOf(each)]: text.replace(/\.adt"/g, '.adt.proto"') });
    }
    const args = ["-I.", "-I", PROTOC_INCLUDE, "--include_imports", "-o", "set.binpb"];
    await succeed(PROTOC, [...args, nameOf(schema)], { cwd: folder.root });
    const theirs = readFileSync(folder.path("set.binpb"));
    equal(describeDifference("FileDescriptorSet", emitDescriptorSet(schema), theirs), undefined);
    return "compared";
  });
  expect(compared).toBeGreaterThan(100);
});
