// A recipe is a block of code right after a link to a file of a project that `test:hosts` runs.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { PAGES, RECIPE, readPage } from "./support/manual.js";

const recipes = PAGES.flatMap((page) =>
  [...readPage(page).matchAll(RECIPE)].map(([, path, code]) => [join(dirname(page), path), code]),
);

test.each(recipes)("a recipe is taken from %s", (path, code) => {
  const unindented = (text) => text.replace(/^ +/gm, "");
  expect(unindented(readFileSync(join(CHECKOUT, path), "utf8"))).toContain(
    unindented(code).trimEnd(),
  );
});
