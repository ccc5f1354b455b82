// Each documented way to install, with each package manager.

import { join } from "node:path";
import { marked } from "marked";
import { beforeAll, describe, expect, test } from "vitest";
import { CHECKOUT } from "#testing/folders.js";
import { readManifest } from "../../tools/src/pack/packages.ts";
import { fileNameOf, readPage } from "../support/manual.js";
import { ALL_HOSTS } from "./support/all-hosts.js";
import { installManagers } from "./support/managers.js";
import {
  allInOneTarball,
  copyProject,
  emptyProject,
  tarballsFor,
  withScopedNames,
} from "./support/projects.js";
import { createSnapshot } from "./support/snapshot.js";

const ROOT = readManifest(CHECKOUT);
const BYTES = "8 0 18 2 8 5";

let managers;
let snapshot;
beforeAll(async () => {
  managers = await installManagers(["pnpm", "yarn", "bun"]);
  snapshot = await createSnapshot(managers.npmrc());
});

const copyApp = (manager, options) => managers.manage(manager, copyProject("installs"), options);

/** What docs/installing.md says to do for a git URL. npm's way is in the README's steps. */
const FROM_GIT = {
  pnpm(app, { url, commit }) {
    app.append("pnpm-workspace.yaml", `onlyBuiltDependencies: ["adtproto@${url}#${commit}"]\n`);
    return app.succeed("pnpm", ["add", "-D", `${url}#${commit}`]);
  },
  yarn(app, snapshot) {
    // Yarn cannot parse a URL without a host. Git ignores the host of a file URL.
    const url = snapshot.url.replace("///", "//127.0.0.1/");
    app.append(".yarnrc.yml", `approvedGitRepositories: ["${url.replace("git+", "")}"]\n`);
    return app.succeed("yarn", ["add", "-D", `adtproto@${url}`]);
  },
  bun: (app, { url }) => app.succeed("bun", ["add", "-D", "--trust", `adtproto@${url}`]),
};

/** The mock stands in for our scope only, so the lockfile speaks for the name `adtproto`. */
function expectNothingFromRegistry(app) {
  expect(managers.takeRequests()).toEqual([]);
  expect(app.lockfile()).toMatch(/adtproto(?!-test)/);
  expect(app.lockfile()).not.toMatch(/adtproto(\/[\w-]+)?(@(npm:)?\d|\/-\/)/);
}

async function expectToBuild(app, manager, runtime) {
  await app.succeed(manager, ["run", "build"]);
  expect(app.read("src/trip.adt.d.ts")).toContain(`from "${runtime}/wkt"`);
  expect((await app.succeed("node", ["dist/main.js"])).stdout).toBe(`${BYTES} true\n`);
}

/** `prefix` is what stands before "/runtime". */
async function expectCommandToWork(app, prefix) {
  app.write({
    "run.js": `import { Trip } from "./src/trip.adt.js"; import { Trip as Required } from "./src/trip.adt.cjs";
      for (const T of [Trip, Required]) console.log(T.encode({ type: "Walk", value: { metres: 5 } }).join(" "));`,
  });
  const { stdout } = await app.exec("adtproto build --emit js,cjs && node run.js");
  expect(stdout).toContain(`${BYTES}\n${BYTES}\n`);
  expect(app.read("src/trip.adt.js")).toContain(`from "${prefix}/runtime/v2"`);
  const input = JSON.stringify({ type: "WALK", walk: { metres: 5 } });
  const { bytes } = await app.exec("adtproto encode src/trip.adt Trip", { input });
  expect(bytes.join(" ")).toBe(BYTES);
}

async function expectAllInOneToWork(app, manager) {
  expectNothingFromRegistry(app);
  await expectToBuild(app, manager, "adtproto/runtime");
  await expectCommandToWork(app, "adtproto");
  const entries = Object.keys(ROOT.exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => `adtproto${subpath.slice(1).replace("*", "reflect")}`);
  app.write({ "entries.js": entries.map((entry) => `import "${entry}";`).join("\n") });
  await app.exec("node entries.js");
}

/**
 * Follows the README's numbered steps. A block of `sh` is run, and one of `text` is what that
 * prints last. Any other block is a file, as is a block above the steps that a step names.
 */
async function followReadme(app, clone) {
  const page = marked.lexer(readPage("README.md"));
  const blocksIn = (tokens) => tokens.filter(({ type }) => type === "code");
  const save = (code) => app.write({ [fileNameOf(code)]: `${code}\n` });
  let printed;
  for (const step of page.find(({ ordered }) => ordered).items) {
    for (const { text } of blocksIn(page))
      if (step.text.includes(`\`${fileNameOf(text)}\``)) save(text);
    for (const { lang, text } of blocksIn(step.tokens)) {
      if (lang === "sh")
        printed = await app.succeed("sh", ["-ec", text.replace("/path/to/adtproto", clone)]);
      else if (lang === "text") expect(printed.stdout.slice(-text.length - 1)).toBe(`${text}\n`);
      else save(text);
    }
  }
}

test("the README's steps lead from an empty folder and a git URL to a typed import", async () => {
  const app = managers.manage("npm", emptyProject(), { env: snapshot.env });
  await followReadme(app, snapshot.url.replace("git+file://", ""));
  expectNothingFromRegistry(app);

  const [check] = /npx tsc .*/.exec(readPage("README.md"));
  app.write({ "main.ts": app.read("main.ts").replace("value.name", "value.nmae") });
  const { stdout } = await app.run("sh", ["-c", check]);
  expect(stdout).toContain("Property 'nmae' does not exist");

  // The same install then serves the project that the other routes are tested with.
  for (const name of ["expr.adt", "main.ts"]) app.remove(name);
  copyProject("installs", app).link("node_modules/units", app.path("units"));
  await expectAllInOneToWork(app, "npm");
});

describe.each(["npm", "pnpm", "yarn", "bun"])("%s", (manager) => {
  test("would ask the mock for a package of its scope", async () => {
    const app = copyApp(manager, { scope: "types" });
    app.write({ "package.json": "{}" });
    expect((await app.run(manager, ["add", "@types/node"])).status).not.toBe(0);
    expect(managers.takeRequests()).toContain("/@types/node");
  });

  test("installs the all-in-one from its tarball", async () => {
    const app = copyApp(manager);
    await app.succeed(manager, ["add", "-D", allInOneTarball()]);
    expect(app.exists(".pnp.cjs")).toBe(manager === "yarn");
    await expectAllInOneToWork(app, manager);
  });

  if (ALL_HOSTS && manager in FROM_GIT)
    test("installs the all-in-one from a git URL", async () => {
      const app = copyApp(manager, { env: snapshot.env });
      await FROM_GIT[manager](app, snapshot);
      await expectAllInOneToWork(app, manager);
    });

  test("installs one plugin, which writes declarations before tsc", async () => {
    const app = withScopedNames(copyApp(manager));
    await app.succeed(manager, ["add", "-D", ...tarballsFor(["vite"])]);
    expectNothingFromRegistry(app);
    // It is an optional peer of the runtime, so all but reflection has to work without it.
    expect(app.exists("node_modules/@bufbuild")).toBe(false);
    await expectToBuild(app, manager, "@adtproto/runtime");
  });
});

test("npm installs a plugin from the packages' own tarballs, named in one command", async () => {
  const app = withScopedNames(copyApp("npm"));
  const folders = ["compiler", "project", "runtime", "watch", "vite"].map((id) =>
    join(CHECKOUT, "packages", id),
  );
  const { stdout } = await app.succeed("npm", ["pack", ...folders]);
  await app.succeed("npm", ["add", "-D", ...stdout.trim().split("\n").map(app.path)]);
  // npm asks about a dependency before it reaches its tarball, so the manual warns of this route.
  managers.takeRequests();
  await expectToBuild(app, "npm", "@adtproto/runtime");
});
