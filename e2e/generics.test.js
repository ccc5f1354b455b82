// Random generic schemas, against the same schemas with every instance written out.

import { emitDeclarations } from "@adtproto/compiler";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { protoc, run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { generate, schemaOf, toHex } from "#testing/schemas.js";
import { findCommand, REQUIREMENTS } from "../tools/dist/system.js";
import { printAdt, printProto } from "./support/print-schema.js";
import { randomGenerics } from "./support/random-generics.js";
import { dice } from "./support/random-schema.js";
import { randomValue, toText } from "./support/random-value.js";

const seed = Number(process.env.SEED ?? 1);

let subjects;
let folder;

beforeAll(() => {
  subjects = fc.sample(fc.gen(), { seed, numRuns: 20, unbiased: true }).map((gen, index) => {
    const [random, name] = [dice(gen), `g${index}`];
    return { random, name, ...randomGenerics(random, name) };
  });
  folder = generate(Object.assign({}, ...subjects.map(({ files }) => files)));
});

const protosOf = (names) => names.map((name) => `${name}.proto`);

test("the bytes are those that protoc gives the written-out schema", async () => {
  for (const { random, name, files, written } of subjects) {
    const value = randomValue(random, written.root, 4);
    folder.write({ "written.proto": printProto(written) });
    const { bytes } = await protoc([`--encode=${written.packageName}.Root`, "written.proto"], {
      cwd: folder.root,
      input: toText(written.root, value),
    });
    const bySize = generate(files, { optimize: "size" }).load();
    for (const { Root } of [folder.load(`${name}.adt`), bySize]) {
      expect(toHex(Root.encode(value)), name).toBe(toHex(bytes));
      expect(Root.decode(bytes), name).toStrictEqual(value);
    }
  }
});

test("protoc takes the .proto files without a warning", async () => {
  const { stderr } = await protoc(["-o", "set.binpb", ...protosOf(folder.names)], {
    cwd: folder.root,
  });
  expect(stderr).toBe("");
});

test.runIf(REQUIREMENTS.cpp.isMet())("the C++ compiles", async () => {
  const options = { cwd: folder.root };
  const names = subjects.slice(0, 3).flatMap(({ files }) => Object.keys(files));
  await protoc(["--cpp_out=.", ...protosOf(names)], options, findCommand("protoc"));
  // As one unit, since protobuf's headers take most of the time. Each file has its own `is_utf8`.
  const include = (name, at) =>
    `#define is_utf8 is_utf8_${at}\n#include "${name}.cc"\n#undef is_utf8\n`;
  folder.write({ "all.cc": names.map(include).join("") });
  const { stdout } = await succeed("pkg-config", ["--cflags", "protobuf"]);
  const flags = ["-fsyntax-only", "-I.", ...(stdout.match(/\S+/g) ?? [])];
  expect(await run("g++", [...flags, "all.cc"], options)).toMatchObject({ status: 0, stderr: "" });
});

const OPTIONS = [{}, { int64: "number", maps: "object" }, { link: () => undefined }];

function programFor({ name, files, written, named }, options) {
  const entry = schemaOf(files);
  const declarations = emitDeclarations(entry, options);
  // tsc matches up the branches of two unions only if one declaration gave both. That leaves out a
  // generic type that is copied in, and an instance that is written out since it contains its own name.
  const isInferable = ({ name: alias, target: { generic } }) =>
    generic.kind === "message" ||
    (!(options.link && generic.isInLibrary) && declarations.includes(`type ${alias} = `));
  const inferences = named.filter(isInferable).flatMap(({ name: alias, target: { generic } }) => {
    const parameters = generic.parameters.map(({ path }) => path).join();
    const type = `${generic.isInLibrary ? "library" : "generic"}.${generic.name}<${parameters}>`;
    return [
      `declare function pass${alias}<${parameters}>(value: ${type}): ${type};`,
      `const inferred${alias} = pass${alias}(generic.${alias}.decode(new Uint8Array()));`,
      `generic.${alias}.encode(inferred${alias});`,
    ];
  });
  const comparisons = ["Root", "Root$Input", "RootJson"].flatMap((type) => [
    `(value: generic.${type}): written.${type} => value;`,
    `(value: written.${type}): generic.${type} => value;`,
  ]);
  return {
    [`${name}.adt.d.ts`]: declarations,
    [`${name}-library.adt.d.ts`]: emitDeclarations(entry.imports[0].schema, options),
    [`${name}-written.adt.d.ts`]: emitDeclarations(schemaOf(printAdt(written)), options),
    [`${name}-main.ts`]: [
      `import * as generic from "./${name}.adt.js";`,
      `import * as library from "./${name}-library.adt.js";`,
      `import * as written from "./${name}-written.adt.js";`,
      ...comparisons,
      ...inferences,
    ].join("\n"),
  };
}

test("tsc --strict finds the written-out types, and infers through a generic function", async () => {
  const files = Object.assign(
    {},
    ...subjects.slice(0, 9).map((subject, at) => programFor(subject, OPTIONS[at % OPTIONS.length])),
  );
  expect(
    Object.values(files)
      .join()
      .match(/const inferred/g).length,
  ).toBeGreaterThan(8);
  const config = { compilerOptions: STRICT_OPTIONS, files: Object.keys(files) };
  folder.write({ ...files, "tsconfig.json": JSON.stringify(config) });
  const result = await run("node", [TSC, "--pretty", "false"], { cwd: folder.root });
  expect(result).toMatchObject({ status: 0, stdout: "" });
});
