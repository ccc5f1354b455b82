import { readFileSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { findCommand } from "../editors/vscode/src/find-command.ts";

test("the extension packs to a .vsix that has all that it names", async () => {
  const target = createFolder({}, { runtime: false }).path("adtproto.vsix");
  await succeed("npm", ["run", "vsix", "--offline", "--", target], {
    cwd: join(CHECKOUT, "editors/vscode"),
  });
  const files = unzipSync(readFileSync(target));
  const read = (name) => Buffer.from(files[name]).toString();
  const { name, version, main, contributes } = JSON.parse(read("extension/package.json"));
  const [{ configuration }] = contributes.languages;
  const [{ path, scopeName }] = contributes.grammars;

  expect(Object.keys(files).sort()).toEqual(
    [
      "[Content_Types].xml",
      "extension.vsixmanifest",
      ...["package.json", "README.md", "LICENSE.txt", "NOTICE.txt", main, configuration, path].map(
        (file) => join("extension", file),
      ),
    ].sort(),
  );
  expect(read("extension.vsixmanifest")).toContain(`Id="${name}" Version="${version}"`);
  expect(JSON.parse(read(join("extension", path))).scopeName).toBe(scopeName);
  for (const bundled of ["vscode-languageclient", "vscode-jsonrpc", "semver"])
    expect(read("extension/NOTICE.txt")).toMatch(new RegExp(`^${bundled} \\d[^]*?Copyright`, "m"));
  // It is installed without node_modules.
  const required = read(join("extension", main)).match(/(?<=\brequire\(")[^"]+/g);
  expect(new Set(required.filter((each) => !isBuiltin(each)))).toEqual(new Set(["vscode"]));
});

test("the extension finds the nearest adtproto, of either kind of install", () => {
  const folder = createFolder({}, { runtime: false });
  expect(findCommand(folder.path("app/src"))).toBe(undefined);
  for (const [place, target] of [
    ["node_modules/adtproto", CHECKOUT],
    ["app/node_modules/@adtproto/cli", join(CHECKOUT, "packages/cli")],
  ]) {
    folder.link(place, target);
    const found = findCommand(folder.path("app/src"));
    expect([found.startsWith(folder.path(place)), realpathSync(found)]).toEqual([true, CLI]);
  }
});
