// What can be known of packing without an install. e2e/hosts/installs.test.js has the installs.

import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHECKOUT, createFolder, openFolder } from "#testing/folders.js";
import { allInOneFields } from "../tools/dist/pack/all-in-one.js";
import { merge } from "../tools/dist/pack/merge.js";
import { outsideDependencies, readManifest, readPackages } from "../tools/dist/pack/packages.js";

const ROOT = readManifest(CHECKOUT);
const PACKAGES = readPackages();

describe("the all-in-one", () => {
  test("has the entries, dependencies and peers of all the packages", () => {
    const fields = allInOneFields(PACKAGES);
    expect(Object.fromEntries(Object.keys(fields).map((name) => [name, ROOT[name]]))).toEqual(
      JSON.parse(JSON.stringify(fields)),
    );
    const commands = PACKAGES.flatMap(({ manifest }) => Object.keys(manifest.bin ?? {}));
    expect(new Set(Object.keys(ROOT.bin))).toEqual(new Set(commands));
  });

  test("has every entry of the runtime, as the same file", () => {
    const { resolve } = createRequire(join(CHECKOUT, "package.json"));
    for (const subpath of Object.keys(readManifest(join(CHECKOUT, "packages/runtime")).exports)) {
      const entry = `runtime${subpath.slice(1)}`;
      if (subpath !== "./package.json")
        expect(resolve(`adtproto/${entry}`)).toBe(resolve(`@adtproto/${entry}`));
    }
  });

  test("shares its version with every package, and each has a README and the fields for publishing", () => {
    for (const { folder, manifest } of PACKAGES) {
      expect(manifest.version).toBe(ROOT.version);
      expect(manifest).toMatchObject({ license: "MIT", publishConfig: { access: "public" } });
      expect(manifest.keywords).toContain("protobuf");
      expect(openFolder(folder).read("README.md")).toContain(`# ${manifest.name}`);
    }
  });
});

test("NOTICE has the copyright line of each .proto that the compiler embeds", () => {
  const texts = openFolder(CHECKOUT).read("packages/compiler/dist/texts.js");
  const lines = new Set(texts.match(/Copyright \d+ .*?reserved\./g));
  expect(lines.size).toBeGreaterThan(0);
  for (const line of lines) expect(openFolder(CHECKOUT).read("NOTICE")).toContain(line);
});

describe("merging packages", () => {
  function merged(file, text) {
    const folder = createFolder({ [`app/${file}`]: text }, { runtime: false });
    const app = { folder: folder.path("app"), manifest: { name: "@adtproto/app", files: [file] } };
    const exports = { "./x": { require: "./x.cjs", default: "./x.js" } };
    const core = { folder: "", manifest: { name: "@adtproto/core", files: [], exports } };
    merge({
      root: folder.path("out"),
      places: new Map([
        [app, "app"],
        [core, "core"],
      ]),
    });
    return folder.read(`out/app/${file}`);
  }

  test.each([
    ["a.js", 'import "@"; export * from "@"; import("@"); import.meta.resolve("@");', "x.js"],
    ["a.js", 'require2("@"); require.resolve("@"); createRequire(url).resolve("@");', "x.cjs"],
    ["a.d.ts", 'import type { A } from "@"; export type B = import("@").B;', "x.js"],
    ["a.d.cts", 'import a = require("@"); export type { B } from "@";', "x.cjs"],
  ])("redirects %s: %s", (file, text, target) => {
    expect(merged(file, text.replaceAll("@", "@adtproto/core/x"))).toBe(
      text.replaceAll("@", `../core/${target}`),
    );
  });

  test("leaves strings, comments and a runtime that the user installs", () => {
    const text = `import "@adtproto/runtime/wkt"; // import "@adtproto/core/x"
      print('import "@adtproto/core/x"', "@adtproto/core/x");`;
    expect(merged("a.js", text)).toBe(text);
  });

  test("refuses an import that would be left dangling, and two ranges of one dependency", () => {
    expect(() => merged("a.js", 'import "@adtproto/other";')).toThrow("does not depend on it");
    const needing = (range) => ({ manifest: { name: "a", dependencies: { b: range } } });
    expect(() => outsideDependencies([needing("^1"), needing("^2")])).toThrow("a needs b@^2");
  });
});
