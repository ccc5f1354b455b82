// The steps of CONTRIBUTING.md, in a copy of the checkout and with a registry on loopback.

import { cpSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { CHECKOUT } from "#testing/folders.js";
import { readManifest, readPackages } from "../../tools/src/pack/packages.ts";
import { copyProject } from "./support/projects.js";
import { startRegistry } from "./support/registry.js";
import { createSnapshot } from "./support/snapshot.js";

const { version } = readManifest(CHECKOUT);
const PACKAGES = readPackages();

let registry;
let clone;
let inClone;
beforeAll(async () => {
  registry = await startRegistry();
  const snapshot = await createSnapshot("");
  clone = snapshot.repository;
  borrowInstall(clone);
  const identity = ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "test"],
    [`GIT_${role}_EMAIL`, "test@example.invalid"],
  ]);
  const env = { ...snapshot.env, ...registry.env, ...Object.fromEntries(identity) };
  inClone = (command, ...args) => succeed(command, args, { cwd: clone.root, env });
});
afterAll(() => registry?.stop());

/** Links to the checkout's dependencies. Those among the workspaces lead to the copy's own. */
function borrowInstall(folder) {
  for (const parent of ["node_modules", "tools/node_modules"]) {
    for (const name of readdirSync(join(CHECKOUT, parent))) {
      const [source, target] = [join(CHECKOUT, parent, name), join(parent, name)];
      const isOwn = name === "@adtproto" || !lstatSync(source).isDirectory();
      if (isOwn) cpSync(source, folder.path(target), { recursive: true, verbatimSymlinks: true });
      else folder.link(target, source);
    }
  }
}

const release = (...args) => inClone("npx", "--no", "nx", "release", ...args, "--first-release");

test("nx release publishes every package, and one plugin is all that a user installs", async () => {
  await release("publish", "--registry", registry.url);
  for (const name of ["adtproto", ...PACKAGES.map(({ manifest }) => manifest.name)]) {
    const { versions } = await (await fetch(new URL(name, registry.url))).json();
    expect(Object.keys(versions), name).toEqual([version]);
    expect(versions[version], name).toMatchObject({ license: "MIT" });
    expect(versions[version].scripts, name).toBeUndefined();
  }
  expect((await fetch(new URL("vite", registry.url))).ok).toBe(false);

  const app = copyProject("installs");
  app.write({
    ".npmrc": `@adtproto:registry=${registry.url}\n`,
    "vite.config.js": app.read("vite.config.js").replace('"adtproto/', '"@adtproto/'),
  });
  await app.succeed("npm", ["add", "-D", "--prefer-offline", "--no-audit", "@adtproto/vite"]);
  expect(readdirSync(app.path("node_modules/@adtproto"))).toEqual(["runtime", "vite"]);
  for (const id of ["runtime", "vite"]) {
    expect(app.read(`node_modules/@adtproto/${id}/LICENSE`)).toContain("the adtproto authors");
    expect(app.read(`node_modules/@adtproto/${id}/NOTICE`)).toContain("Google Inc.");
  }
  await app.succeed("npm", ["run", "build"]);
  expect((await app.succeed("node", ["dist/main.js"])).stdout).toBe("8 0 18 2 8 5 true\n");
});

test("nx release gives every package the next version, and commits and tags that", async () => {
  const [major, minor] = version.split(".").map(Number);
  const next = `${major}.${minor + 1}.0`;
  await release(next, "--skip-publish");
  const { packages: locked } = JSON.parse(clone.read("package-lock.json"));
  for (const folder of ["", ...PACKAGES.map(({ id }) => `packages/${id}`)]) {
    const { version: own, dependencies = {} } = readManifest(clone.path(folder));
    const ours = Object.entries(dependencies).filter(([name]) => name.startsWith("@adtproto/"));
    const versions = [own, locked[folder].version, ...ours.map(([, range]) => range)];
    expect(new Set(versions), folder).toEqual(new Set([next]));
  }
  expect((await inClone("git", "describe")).stdout).toBe(`v${next}\n`);
  expect((await inClone("git", "status", "--short")).stdout).toBe("");
});
