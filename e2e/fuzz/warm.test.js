// A compiler that has seen earlier versions of the files gives what a fresh one gives.

import { deepStrictEqual } from "node:assert/strict";
import {
  Compiler,
  emitCppHeader,
  emitCppSource,
  emitDeclarations,
  emitDescriptor,
  emitModule,
  emitProto,
  memoryHost,
} from "@adtproto/compiler";
import { expect, test } from "vitest";
import { randomGenerics } from "../support/random-generics.js";
import { damageText } from "./damage.js";
import { fuzz, TIMEOUT } from "./rounds.js";
import { grammaticalSchemas } from "./schema-grammar.js";

const RULED = {
  "shop.adt": `import "./page.adt";
    alias Shares = Page<Percent> check (size(items) < 10);
    message Shop { Bounded<int32> stock; optional Shares.Cursor cursor; Counts counts; }`,
  "page.adt": `import public "./percent.adt";
    message Page<T> { repeated T items; message Cursor { Bounded<T> at; } }
    data Bounded<T> { branch Exact = T; branch Open; check (type == Open || exact >= 0); }
    alias Counts = map<string, Page<Percent>>;`,
  "percent.adt": 'alias Percent = int32 check (this <= 100) "too much";',
};

function replaceOne(random, text, pattern, replacement) {
  const match = random.pick([...text.matchAll(pattern)]);
  if (!match) return text;
  return text.slice(0, match.index) + replacement + text.slice(match.index + match[0].length);
}

/** The next text of a file, or undefined to remove it. Many of these leave the file sound. */
function edit(random, text, originals) {
  const other = random.pick(Object.keys(originals));
  const scalar = random.pick(["sint64", "uint32", "string", "double"]);
  return random.pick([
    () => replaceOne(random, text, /\b(\w*int\d*|s?fixed\d+|string|bool)\b/g, scalar),
    () => replaceOne(random, text, /\b\d+\b/g, random.int(1, 80)),
    () => replaceOne(random, text, /<=|>=|==/g, "!="),
    () => replaceOne(random, text, /\b(optional|repeated) [^;{}]*;/g, ""),
    () => `// A comment.\n${text}`,
    // Two files that add the same one conflict.
    () => `${text}\nmessage Added${random.int(1, 2)} {}`,
    () => `${text}\nimport ${random.pick(["", "public"])} "${other}";`,
    () => damageText(random, text, originals[other]),
    () => undefined,
  ])();
}

function makeHistory(random) {
  const sets = [grammaticalSchemas(random), randomGenerics(random, "g").files, RULED];
  const originals = Object.assign({}, ...sets.filter((set) => set === RULED || random.chance(2)));
  const names = Object.keys(originals);
  const texts = { ...originals };
  const steps = random.times(8, 8, () => {
    const edits = random.times(1, 3, () => {
      const name = random.pick(names);
      const isUndone =
        texts[name] === undefined || (texts[name] !== originals[name] && !random.chance(3));
      texts[name] = isUndone ? originals[name] : edit(random, texts[name], originals);
      return { name, text: texts[name], isForgotten: random.chance(4) };
    });
    const entries = random.times(1, 3, () => ({
      name: random.pick(names),
      scriptOnly: random.chance(3),
    }));
    return { edits, entries, isSnapshot: random.chance(2) };
  });
  return { originals, steps };
}

function resultOf(compiler, { name, scriptOnly }) {
  const { schema, diagnostics, inputs } = compiler.compile(name, { scriptOnly });
  const emitters = [(each) => emitModule(each).code, emitDeclarations];
  if (!scriptOnly) emitters.push(emitDescriptor);
  if (!scriptOnly && name.endsWith(".adt")) emitters.push(emitProto, emitCppHeader, emitCppSource);
  const withSources = (key, value) => (key === "source" ? [value.id, value.text] : value);
  return {
    inputs,
    diagnostics: JSON.parse(JSON.stringify(diagnostics, withSources)),
    outputs: schema && emitters.map((emit) => emit(schema)),
  };
}

const inSnapshot = (compiler, entries) =>
  compiler.snapshot(() => entries.map((entry) => resultOf(compiler, entry)));

function check({ originals, steps }) {
  const files = { ...originals };
  const cold = () => new Compiler(memoryHost(files));
  const warm = cold();
  for (const name of Object.keys(files)) warm.compile(name);
  return steps.flatMap(({ edits, entries, isSnapshot }) => {
    for (const { name, text, isForgotten } of edits) {
      if (text === undefined) delete files[name];
      else files[name] = text;
      if (isForgotten) warm.forget(name);
    }
    const results = isSnapshot
      ? inSnapshot(warm, entries)
      : entries.map((entry) => resultOf(warm, entry));
    // A snapshot reports a cycle of imports where it first enters it, so there the order counts.
    const expected = isSnapshot
      ? inSnapshot(cold(), entries)
      : entries.map((entry) => resultOf(cold(), entry));
    deepStrictEqual(results, expected);
    return results.map(({ outputs }) => (outputs ? "compiled" : "refused"));
  });
}

test("after random edits of several files, in random order", TIMEOUT, async () => {
  const { compiled, refused } = await fuzz(15, makeHistory, check);
  expect(Math.min(compiled, refused)).toBeGreaterThan(50);
});
