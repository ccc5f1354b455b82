// The recipes of docs/workspaces.md.

import { beforeAll, describe, expect, test } from "vitest";
import { installManagers } from "./support/managers.js";
import { allInOneTarball, copyProject, tarballsFor, withScopedNames } from "./support/projects.js";

const MONEY = "packages/schemas/src/money.adt";
const DECLARATIONS = [`${MONEY}.d.ts`, "apps/web/src/order.adt.d.ts"];

let managers;
beforeAll(async () => {
  managers = await installManagers(["pnpm", "yarn"]);
});

const edit = (workspace, file, from, to) =>
  workspace.write({ [file]: workspace.read(file).replace(from, to) });

const addTo = (workspace, manager, folder) =>
  workspace.succeed(manager, ["add", "-D", ...tarballsFor(["vite"])], {
    cwd: workspace.path(folder),
  });

const output = async (workspace) =>
  (await workspace.succeed("node", ["apps/web/dist/main.js"])).stdout;

describe.each(["pnpm", "yarn"])("a %s workspace with one adtproto.json at its root", (manager) => {
  let workspace;
  let inApp;
  beforeAll(async () => {
    workspace = managers.manage(manager, withScopedNames(copyProject("workspace")));
    workspace.write({
      "adtproto.json": "{}",
      "package.json": '{ "private": true, "workspaces": ["apps/*", "packages/*"] }',
    });
    inApp = { cwd: workspace.path("apps/web") };
    await addTo(workspace, manager, "apps/web");
  });

  test("builds with the runtime in the app alone", async () => {
    expect(workspace.exists("node_modules/@adtproto")).toBe(false);
    for (const script of ["types", "build"])
      await workspace.succeed(manager, ["run", script], inApp);
    expect(await output(workspace)).toBe("10 2 8 5\n");
    expect(managers.takeRequests()).toEqual([]);
  });

  if (manager === "pnpm")
    test("needs the types condition", async () => {
      const manifest = { name: "@shop/schemas", exports: { "./*": "./src/*" } };
      workspace.write({ "packages/schemas/package.json": JSON.stringify(manifest) });
      expect((await workspace.run(manager, ["run", "build"], inApp)).stdout).toContain("TS2307");
    });
});

describe("a cached build", () => {
  let workspace;
  beforeAll(async () => {
    workspace = managers.manage("pnpm", copyProject("workspace"), {
      env: { TURBO_NO_UPDATE_NOTIFIER: "1" },
    });
    await workspace.succeed("git", ["init"]);
    await workspace.succeed("pnpm", ["--filter", "@shop/*", "add", "-D", allInOneTarball()]);
    await workspace.succeed("pnpm", ["install"]);
  });

  test.each([
    ["Turborepo", "turbo run build", /:types: cache hit/g],
    ["Nx", "nx run-many -t build --output-style=static", /:types +\[local cache\]/g],
  ])("%s restores declarations for tsc, and follows a schema", async (_, command, hit) => {
    const build = async () => (await workspace.exec(command)).stdout.match(hit)?.length ?? 0;
    const removeOutputs = () => {
      for (const path of [...DECLARATIONS, "apps/web/dist"]) workspace.remove(path);
    };
    expect(await build()).toBe(0);
    expect(await output(workspace)).toBe("10 2 8 5\n");

    // As on a fresh clone with a warm cache, where only the app's code has changed.
    removeOutputs();
    edit(workspace, "apps/web/src/main.ts", "cents: 5", "cents: 6");
    expect(await build()).toBeGreaterThan(0);
    expect(await output(workspace)).toBe("10 2 8 6\n");

    edit(workspace, MONEY, "cents = 1;", "cents = 2; optional string note = 3;");
    expect(await build()).toBe(0);
    expect(await output(workspace)).toBe("10 2 16 6\n");
    for (const path of DECLARATIONS) expect(workspace.read(path)).toContain("note?");

    removeOutputs();
    edit(workspace, "apps/web/src/main.ts", "cents: 6", "cents: 5");
    edit(workspace, MONEY, /cents = 2;.*/, "cents = 1;");
  });
});
