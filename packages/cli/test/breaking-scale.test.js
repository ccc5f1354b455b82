// Each case runs in a heap of 256 MB. The cap on its time is far above what linear work takes, and
// below what quadratic work would.

import { expect, test } from "vitest";
import { CLI, run } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");
const fields = (count, type) => times(count, (at) => `optional ${type} f${at};`);
const both = (make, before, after) => ({ "old/x.adt": make(before), "new/x.adt": make(after) });

function importChain() {
  const files = {};
  const name = (at) => `f${at}.adt`;
  for (let at = 0; at < 5000; at++) {
    const text = `${at ? `import "./${name(at - 1)}";` : ""} message M${at} {}`;
    files[`old/${name(at)}`] = files[`new/${name(at)}`] = text;
  }
  return files;
}

const oneLargeType = (name) =>
  `message P { ${fields(8000, "int")} } message Q { ${fields(8000, "int")} }
   message M { ${fields(8000, name)} }`;
const chainOf = (name) =>
  `${times(4000, (at) => `message ${name}${at} { optional ${name}${at + 1} next; }`)} message ${name}4000 {}`;
const everyLink = (name) =>
  `${chainOf("P")} ${chainOf("Q")} message M { ${times(4000, (at) => `${name}${at} f${at};`)} }`;
const largeEnum = (type) =>
  `enum E { ${times(15_000, (at) => `V${at};`)} } message M { ${fields(15_000, type)} }`;
const lookalikes = (name) => times(12_000, (at) => `message ${name}${at} { string id; }`);

test.each([
  ["a long chain of imports", importChain, "no breaking changes in 5000 schemas"],
  ["many fields that take another large type", () => both(oneLargeType, "P", "Q"), "no breaking"],
  ["fields that take each link of another chain", () => both(everyLink, "P", "Q"), "no breaking"],
  ["many fields that leave a large enum", () => both(largeEnum, "E", "int"), "15000 warnings"],
  ["many renamed types that look alike", () => both(lookalikes, "A", "B"), "no breaking"],
])("%s", async (_, make, summary) => {
  const folder = createFolder(make(), { runtime: false });
  const command = ["node", "--max-old-space-size=256", CLI, "breaking", "--against", "../old"];
  const { status, stdout } = await run("timeout", ["60", ...command], { cwd: folder.path("new") });
  expect([status, stdout]).toEqual([0, expect.stringContaining(summary)]);
});
