import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { run, succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";

export const NO_TELEMETRY = {
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  YARN_ENABLE_TELEMETRY: "0",
};

const { version } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));

/** The tarballs that a user of these packages, named as in `packages/`, installs. */
export function tarballsFor(names) {
  return [...new Set([...names, "runtime"])].map((name) =>
    join(inject("packed"), `adtproto-${name}-${version}.tgz`),
  );
}

export const allInOneTarball = () => join(inject("packed"), `adtproto-${version}.tgz`);

/** An empty folder outside the checkout, with ways to run commands in it. */
export function emptyProject() {
  const folder = createFolder({}, { runtime: false });
  const inFolder = (call) => (command, args, options) =>
    call(command, args, {
      cwd: folder.root,
      ...options,
      env: { ...NO_TELEMETRY, ...options?.env },
    });
  const project = { ...folder, run: inFolder(run), succeed: inFolder(succeed) };
  return { ...project, npx: (...args) => project.succeed("npx", ["--no", "--", ...args]) };
}

/** An empty project, or the one given, with the files of `projects/NAME`. */
export function copyProject(name, project = emptyProject()) {
  cpSync(join(CHECKOUT, "e2e/hosts/projects", name), project.root, { recursive: true });
  return project;
}

/** Respells the all-in-one's imports, which the manual quotes, for packages installed one by one. */
export function withScopedNames(project) {
  for (const [name, text] of Object.entries(project.snapshot())) {
    const scoped = text
      .replaceAll("adtproto/register", "adtproto/node/register")
      .replace(/(?<=[" ])adtproto\//g, "@adtproto/");
    if (scoped !== text) project.write({ [name]: scoped });
  }
  return project;
}

/**
 * Installs a copy with npm, with these `packages` of ours or else the all-in-one. `versions` such
 * as "vite@6.4.6" replace those that the project pins.
 */
export async function installProject(name, { packages, versions = [], flags = [] } = {}) {
  const project = copyProject(name);
  if (packages) withScopedNames(project);
  const common = ["--save-dev", "--save-exact", "--prefer-offline", "--no-audit", "--no-fund"];
  await project.succeed("npm", [
    "install",
    ...common,
    ...flags,
    ...(packages ? tarballsFor(packages) : [allInOneTarball()]),
    ...versions,
  ]);
  return project;
}
