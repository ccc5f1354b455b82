import "#testing/start-counting.js";

import { expect, test } from "vitest";
import { runInProcess } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { importChain, times } from "#testing/large-schemas.js";
import { expectLinearWork } from "#testing/work.js";

const fields = (size, type) => times(size, (at) => `optional ${type} f${at};`);
const edit = (make, before, after) => (size) => [
  { "x.adt": make(size, before) },
  { "x.adt": make(size, after) },
];

const unchangedChain = (size) => Array(2).fill(importChain(size, (at) => [at - 1]));
const oneLargeType = (size, name) =>
  `message P { ${fields(size, "int")} } message Q { ${fields(size, "int")} }
   message M { ${fields(size, name)} }`;
const chainOf = (size, name) =>
  `${times(size, (at) => `message ${name}${at} { optional ${name}${at + 1} next; }`)}
   message ${name}${size} {}`;
const everyLink = (size, name) =>
  `${chainOf(size, "P")} ${chainOf(size, "Q")}
   message M { ${times(size, (at) => `${name}${at} f${at};`)} }`;
const largeEnum = (size, type) =>
  `enum E { ${times(size, (at) => `V${at};`)} } message M { ${fields(size, type)} }`;
const lookalikes = (size, name) => times(size, (at) => `message ${name}${at} { string id; }`);

test.each([
  ["a chain of imports", unchangedChain, "no breaking changes in SIZE schemas"],
  ["fields that take another large type", edit(oneLargeType, "P", "Q"), "no breaking"],
  ["fields that take each link of another chain", edit(everyLink, "P", "Q"), "no breaking"],
  ["fields that leave a large enum", edit(largeEnum, "E", "int"), "SIZE warnings"],
  ["renamed types that look alike", edit(lookalikes, "A", "B"), "no breaking"],
])("breaking is linear in %s", (_, make, summary) =>
  expectLinearWork(60, (size) => {
    const [before, after] = make(size).map((files) => createFolder(files, { runtime: false }));
    return async () => {
      const args = ["breaking", "--against", before.root];
      const { status, output } = await runInProcess(args, after.root);
      expect([status, output]).toEqual([0, expect.stringContaining(summary.replace("SIZE", size))]);
    };
  }),
);
