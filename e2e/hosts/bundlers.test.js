// Rollup, webpack and esbuild at the lowest versions that we support, and below them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { userEnvironment } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { installProject } from "./support/projects.js";

const FAULTY_WATCH = pathToFileURL(join(CHECKOUT, "packages/watch/test/faulty-watch.js")).href;

const peerRangeOf = (project, name) =>
  JSON.parse(project.read(`node_modules/@adtproto/${name}/package.json`)).peerDependencies[name];

/** Runs a watcher on a mount that sends no file events. Being killed, it leaves temporary files. */
function watchWithoutEvents(project, args, env) {
  const child = spawn(process.execPath, ["--import", FAULTY_WATCH, ...args], {
    cwd: project.root,
    env: { ...userEnvironment(), FAULTY_WATCH: "silent", TMPDIR: createFolder().root, ...env },
    stdio: ["pipe", "ignore", "ignore"],
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
}

const ROLLUP = ["node_modules/.bin/rollup", "--config", "--watch"];
const WEBPACK = ["node_modules/.bin/webpack", "--watch", "--mode", "development"];

describe.each([
  ["rollup", [["watch.chokidar.usePolling", [...ROLLUP, "--watch.chokidar.usePolling"], {}]]],
  [
    "webpack",
    [
      ["watchOptions.poll", [...WEBPACK, "--watch-options-poll", "50"], {}],
      ["WATCHPACK_POLLING", WEBPACK, { WATCHPACK_POLLING: "50" }],
    ],
  ],
  ["esbuild", []],
])("the lowest %s", (name, waysToPoll) => {
  let project;
  beforeAll(async () => {
    project = await installProject(name, { packages: [name] });
  });

  const printed = async () => (await project.run("node", ["dist/main.js"])).stdout.trim();

  test("is where the peer range starts", () => {
    const { version } = JSON.parse(project.read(`node_modules/${name}/package.json`));
    expect(peerRangeOf(project, name).split(" ")[0]).toBe(`>=${version}`);
  });

  test("builds a program that runs and has types", async () => {
    await project.succeed("npm", ["run", "build"]);
    expect(await printed()).toBe("8 0 18 2 8 5");
    await project.npx("tsc");
  });

  test("reports an error of an imported schema at its place", async () => {
    const mended = { "src/money.adt": project.read("src/money.adt") };
    onTestFinished(() => void project.write(mended));
    project.write({ "src/money.adt": "message Money {\n  itn64 cents;\n}" });
    const { status, stdout, stderr } = await project.run("npm", ["run", "build"]);
    expect(status).toBe(1);
    expect(stdout + stderr).toMatch(/money\.adt(:| \()2:[23]/);
    expect(stdout + stderr).toContain("did you mean int64?");
  });

  test.each(waysToPoll)("with %s, follows a mount without events", async (way, args, env) => {
    const setNumber = (number) =>
      project.write({ "src/money.adt": `message Money { int64 cents = ${number}; }` });
    setNumber(2);
    watchWithoutEvents(project, args, env);
    await expect.poll(printed, { interval: 500 }).toBe("8 0 18 2 16 5");
    // No code imports these. The watcher's first scan may find the first, but not the second.
    for (const schema of ["first", "second"].map((each) => `src/${way}/${each}.adt`)) {
      project.write({ [schema]: "message Added {}" });
      await expect.poll(() => project.peek(`${schema}.d.ts`)).toContain("Added");
    }
    setNumber(3);
    await expect.poll(printed, { interval: 500 }).toBe("8 0 18 2 24 5");
  });
});

describe("installed in spite of the peer ranges, as with the all-in-one", () => {
  let project;
  beforeAll(async () => {
    project = await installProject("bundler-versions", {
      packages: ["rollup", "webpack", "esbuild"],
      flags: ["--legacy-peer-deps"],
    });
  });

  test.each([
    ["rollup-2", "Rollup 2.80.0"],
    ["webpack-4", "this version of webpack"],
    ["webpack-4 loader", "this version of webpack"],
    ["webpack", "webpack 5.74.0"],
    ["webpack loader", "webpack 5.74.0"],
    ["esbuild-0.20", "esbuild 0.20.2"],
  ])("%s is refused as %s, with the peer range", async (args, found) => {
    // webpack 4 hashes with MD4.
    const flags = ["--openssl-legacy-provider"];
    const { status, stderr } = await project.run("node", [
      ...flags,
      "build.cjs",
      ...args.split(" "),
    ]);
    expect(status).toBe(1);
    expect(stderr).toContain(`${found} is not supported`);
    expect(stderr).toContain(peerRangeOf(project, /\w+/.exec(args)[0]));
    expect(project.exists("NOTE.ADT.d.ts")).toBe(false);
  });

  test.each(["rollup-4.0", "esbuild-0.25"])("%s bundles NOTE.ADT", async (name) => {
    await project.succeed("node", ["build.cjs", name]);
    project.remove("NOTE.ADT.d.ts");
    expect((await project.succeed("node", [`${name}/main.js`])).stdout).toBe("10 1 65\n");
  });
});
