// What `npm run pack` writes: every plugin on its own, and every plugin through the all-in-one.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { startEditor } from "#testing/editor.js";
import { CHECKOUT, openFolder } from "#testing/folders.js";
import { findCommand } from "../../editors/vscode/src/find-command.ts";
import { readManifest, readPackages } from "../../tools/src/pack/packages.ts";
import { ALL_HOSTS } from "./support/all-hosts.js";
import { BYTES, usesOf } from "./support/every-host.js";
import { installManagers } from "./support/managers.js";
import { allInOneTarball, copyProject, tarballsFor } from "./support/projects.js";

const PROJECT = join(CHECKOUT, "e2e/hosts/projects/every-host");

let managers;
beforeAll(async () => {
  managers = await installManagers(["pnpm", "yarn", "bun"]);
});

async function expectToServe(folder, command) {
  const editor = await startEditor(folder, command);
  await editor.open("query.adt");
  const { uri } = await editor.askAt("definition", "query.adt", "|Value;");
  expect(uri).toBe(editor.uri("value.adt"));
  expect(await editor.quit()).toBe(0);
}

/** `exec` runs a line in the folder, with the installed commands. */
async function expectToBringIn(folder, exec, runtime) {
  folder.write({
    "point.proto": 'syntax = "proto3"; message Point { int32 x = 1; }',
  });
  const protoc = join(CHECKOUT, "node_modules/.bin/protoc");
  const { stdout } = await exec(
    `${protoc} --adtproto_out=. point.proto && adtproto convert point.proto`,
  );
  expect(folder.read("point.proto.js")).toContain(`from "${runtime}/v2"`);
  expect(stdout).toMatch(/optional int(32)? x = 1;/);
}

describe("the all-in-one, under pnpm", () => {
  let project;
  beforeAll(async () => {
    project = managers.manage("pnpm", copyProject("every-host"));
    await project.succeed("pnpm", ["add", "-D", allInOneTarball()]);
  });

  test.each(Object.entries(usesOf("adtproto")))("serves as %s", async (_, { files = {}, line }) => {
    project.write(files);
    expect((await project.exec(line)).stdout).toContain(BYTES);
  });

  test("has the protoc plugin, and converts", () =>
    expectToBringIn(project, project.exec, "adtproto/runtime"));

  test("has the language server", () => expectToServe(project, findCommand(project.root)));
});

// One install serves them all: each is a member of a workspace, and under all but npm sees only
// its own dependencies. Vite's is in installs.test.js.
describe.each(["pnpm", "yarn", ...(ALL_HOSTS ? ["npm", "bun"] : [])])(
  "alone, under %s",
  (manager) => {
    const uses = usesOf("@adtproto");
    const { devDependencies: pinned } = readManifest(PROJECT);
    // Jest and Next.js are too large to install four times, and Bun cannot read Plug'n'Play.
    const onlyLoaded = ["jest", "next", ...(manager === "yarn" ? ["bun"] : [])];
    let workspace;

    beforeAll(async () => {
      workspace = managers.manage(manager, copyProject("every-host"));
      workspace.write({
        "package.json": '{ "private": true, "workspaces": ["members/*"] }',
        "pnpm-workspace.yaml": "packages: [members/*]",
      });
      for (const [id, { files = {} }] of Object.entries(uses)) {
        const [own, runtime] = tarballsFor([id]).map((path) => `file:${path}`);
        const devDependencies = {
          [`@adtproto/${id}`]: own,
          "@adtproto/runtime": runtime,
          [id]: onlyLoaded.includes(id) ? undefined : pinned[id],
        };
        cpSync(PROJECT, workspace.path(`members/${id}`), { recursive: true });
        openFolder(workspace.path(`members/${id}`)).write({
          ...files,
          "package.json": JSON.stringify({ name: `uses-${id}`, devDependencies }),
        });
      }
      await workspace.succeed(manager, ["install"]);
      expect(managers.takeRequests()).toEqual([]);
    });

    test.each(Object.keys(uses))("@adtproto/%s works, and has adtproto-types", async (id) => {
      const member = openFolder(workspace.path(`members/${id}`));
      const line = onlyLoaded.includes(id) ? `node -e 'import("@adtproto/${id}")'` : uses[id].line;
      const { stdout } = await workspace.exec(`adtproto-types && ${line}`, { cwd: member.root });
      expect(stdout).toContain("Wrote 2 declarations.");
      if (!onlyLoaded.includes(id)) expect(stdout).toContain(BYTES);
    });

    if (manager === "pnpm")
      test("@adtproto/cli converts, and has the language server", async () => {
        const member = openFolder(workspace.path("members/cli"));
        const options = {
          cwd: member.root,
          input: '{ "type": "LITERAL", "literal": { "number": 5 } }',
        };
        const { bytes } = await workspace.exec("adtproto encode query.adt Term", options);
        expect(bytes.join(" ")).toBe(BYTES);
        await expectToServe(member, findCommand(member.root));
        const exec = (line) => workspace.exec(line, { cwd: member.root });
        await expectToBringIn(member, exec, "@adtproto/runtime");
      });
  },
);

describe("the tarballs", () => {
  const alone = (id) => tarballsFor([id])[0];

  test("pass publint, have a README, and depend on no name of ours", async () => {
    for (const path of [allInOneTarball(), ...readPackages().map(({ id }) => alone(id))]) {
      const tarball = new Uint8Array(readFileSync(path)).buffer;
      const { messages, pkg } = await publint({ pack: { tarball }, level: "warning" });
      expect(messages, path).toEqual([]);
      const fetched = Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies }).filter(
        (name) => !pkg.peerDependenciesMeta?.[name]?.optional,
      );
      expect(fetched.join(), path).not.toContain("adtproto");
      await succeed("tar", ["-tzf", path, "package/README.md"]);
    }
  });

  // The packages are ESM, which the Node versions that they need can also `require`.
  test.each([
    ["the all-in-one", allInOneTarball, ["--profile", "esm-only"]],
    ["a plugin", () => alone("webpack"), ["--profile", "esm-only"]],
    [
      "the all-in-one's runtime, under every resolution",
      allInOneTarball,
      ["--entrypoints", "runtime", "runtime/reflect", "runtime/stream", "runtime/wkt"],
    ],
  ])("have sound types: %s", (_, tarball, flags) =>
    succeed(join(CHECKOUT, "node_modules/.bin/attw"), [
      tarball(),
      "--no-definitely-typed",
      ...flags,
    ]),
  );
});
