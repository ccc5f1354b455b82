import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "#testing/folders.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(CHECKOUT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(CHECKOUT, "packages")).map((name) => `packages/${name}/README.md`),
];

export const readPage = (page) => readFileSync(join(CHECKOUT, page), "utf8");

/** The name in a first line such as `// x.adt`, which makes a block of code that file. */
export const fileNameOf = (code) => /^\/\/ (\S+\.(adt|proto|ts|js))\b/.exec(code)?.[1];

/** A link to a file of a host's test project, a colon, and a block of code from that file. */
export const RECIPE = /\]\(([^)]*e2e\/hosts\/projects\/[^)]+)\):\n\n```\w*\n(.*?)^```/gms;
