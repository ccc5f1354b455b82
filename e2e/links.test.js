import { readdirSync } from "node:fs";
import { join } from "node:path";
import ignore from "ignore";
import { expect, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { brokenLinks } from "./support/links.js";
import { PAGES, readPage } from "./support/manual.js";

const ignored = ignore().add(".git").add(readPage(".gitignore"));

/** Without what git ignores, since a link to a built file is broken for a reader on the web. */
const filesUnder = (folder) =>
  readdirSync(join(CHECKOUT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = folder + entry.name + (entry.isDirectory() ? "/" : "");
    if (ignored.ignores(path)) return [];
    return entry.isDirectory() ? filesUnder(path) : [path];
  });

test("every link and image in the repository leads to a file, and to its anchor", () => {
  const files = filesUnder("");
  expect(files).toEqual(expect.arrayContaining([...PAGES, "editors/vscode/README.md"]));
  expect(brokenLinks(files, readPage)).toEqual([]);
});

test("a link is judged as on GitHub", () => {
  const headings = [
    "# Yarn Plug'n'Play",
    "## The `Page<T>` of a [`.proto`](b.md) & *more*",
    "## Größe, snake_case",
    "## Errors",
    "## Errors",
    '<a id="own"></a>',
    "```sh\n# comment\n[code](nowhere)\n```",
  ];
  const good = [
    "#yarn-plugnplay",
    "#the-paget-of-a-proto--more",
    "#gr%C3%B6%C3%9Fe-snake_case",
    "#errors-1",
    "#own",
    "b.md#b",
    "/docs/b.md",
    "../docs/",
    "..#top",
  ];
  const bad = ["#errors-2", "#comment", "#b", "b.md#errors", "B.md", "../doc", "../../README.md"];
  const files = {
    "README.md": "# Top",
    "docs/a.md": [...headings, ...[...good, ...bad].map((to) => `[text](${to})`)].join("\n\n"),
    "docs/b.md": '# B\n\n| ![](a.png) |\n| - |\n\n- <img src="b.png"> [c]\n\n[c]: c.md "Title"',
  };
  expect(brokenLinks(Object.keys(files), (name) => files[name])).toEqual([
    ...bad.map((target) => `docs/a.md: ${target}`),
    ...["a.png", "b.png", "c.md"].map((target) => `docs/b.md: ${target}`),
  ]);
});
