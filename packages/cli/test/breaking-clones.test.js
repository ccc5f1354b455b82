// `adtproto breaking` in the kinds of clone that CI and large projects have.

import { describe, expect, test } from "vitest";
import { breaking, codes, commit, git, OLD, plain, repository, SWAPPED } from "./repositories.js";

const RENUMBERED = ["renumbered", "renumbered"];
const AGAINST = ["--against", "main"];
const LOCAL = ["-c", "protocol.file.allow=always"];

async function clone(origin, ...flags) {
  await git(origin, "config", "uploadpack.allowFilter", "true");
  const folder = plain();
  await git(folder, ...LOCAL, "clone", ...flags, `file://${origin.root}`, ".");
  return folder;
}

test("links are followed where none can be made", async () => {
  const refuseLinks = `
    const fs = require("node:fs");
    fs.symlinkSync = () => { throw Object.assign(new Error("EPERM"), { syscall: "symlink" }); };
    require("node:module").syncBuiltinESMExports();`;
  const env = { NODE_OPTIONS: `--require ${plain({ "x.cjs": refuseLinks }).path("x.cjs")}` };
  const folder = await repository({
    "settings.json": '{ "schemas": ["src", "extra/*.adt"], "include": "roots" }',
    "real/src/x.adt":
      'import "m.adt"; import "./same.adt"; import "../e.adt"; message X { M m; E e; }',
    "real/lib/m.adt": OLD,
    "real/e.adt": "message E {}",
    "more/y.adt": "message Y {}",
  });
  const links = {
    "adtproto.json": "settings.json",
    src: "real/src",
    extra: "more",
    roots: "real/lib",
    "real/src/same.adt": "../../roots/m.adt",
    dangling: "nowhere",
    loop: "loop",
  };
  for (const [name, target] of Object.entries(links)) folder.link(name, target);
  await commit(folder);
  folder.write({ "real/lib/m.adt": SWAPPED, "more/y.adt": "message Y { int a; }" });
  expect((await codes(folder, AGAINST, { env })).sort()).toEqual([...RENUMBERED, "required-added"]);
});

describe("a submodule", () => {
  const USER = 'import "m.adt"; message X { M m; }';
  const add = (folder, library, path) =>
    git(folder, ...LOCAL, "submodule", "add", `file://${library.root}`, path);
  const shallowClone = (origin) => clone(origin, "--recurse-submodules", "--shallow-submodules");

  async function bump(folder, path, library, files) {
    await commit(library.write(files));
    await git(folder, ...LOCAL, "submodule", "update", "--remote", path);
    return commit(folder);
  }

  test("whose old commit is missing does not matter, if none of its schemas is compared", async () => {
    const library = await repository({ "notes.txt": "1", "theirs.proto": 'syntax = "proto3";' });
    const origin = await repository({ "x.adt": OLD });
    await add(origin, library, "lib");
    await bump(await commit(origin), "lib", library, { "notes.txt": "2" });
    const folder = (await shallowClone(origin)).write({ "x.adt": SWAPPED });
    expect(await codes(folder, ["--against", "HEAD~"])).toEqual(RENUMBERED);
  });

  test("is named if one is, also after a move, with a command that mends it", async () => {
    const library = await repository({ "m.adt": OLD });
    const origin = await repository({ "x.adt": "message X {}" });
    await add(origin, library, "old");
    await git(await commit(origin), "mv", "old", "new");
    await bump(origin, "new", library, { "m.adt": SWAPPED });
    const folder = await shallowClone(origin);
    const { status, stderr } = await breaking(folder, ["--against", "HEAD~"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("of the submodule old\n")]);
    await git(folder, ...LOCAL, .../Fetch it: git (.+)/.exec(stderr)[1].split(" "));
    expect(await codes(folder, ["--against", "HEAD~"])).toEqual(RENUMBERED);
  });

  test("is found where it has moved, and named once it is gone", async () => {
    const config = (include) => ({
      "adtproto.json": JSON.stringify({ schemas: "x.adt", include }),
    });
    const folder = await repository({ "x.adt": USER, ...config("old") });
    await add(folder, await repository({ "m.adt": OLD }), "old");
    await git(await commit(folder), "mv", "old", "new");
    folder.write({ "new/m.adt": SWAPPED, ...config("new") });
    expect(await codes(folder)).toEqual(RENUMBERED);
    expect(await codes(folder, [...AGAINST, "-I", "new"])).toEqual(RENUMBERED);

    await git(folder, "rm", "--force", "new");
    folder.write({ "m.adt": OLD, ...config([]) });
    expect(await breaking(folder, AGAINST)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("of the submodule old\n"),
    });
  });
});

test("a sparse checkout gets the verdict of a full one", async () => {
  const service = (name) => `package ${name}; message Q {} service S { rpc Get(Q) returns (Q); }`;
  const origin = await repository({
    "in/a.adt": service("a"),
    "out/same.adt": service("b"),
    "out/edited.adt": OLD,
    "out/deleted.adt": "message Deleted {}",
    "other/adtproto.json": "{}",
    "other/broken.adt": "message {",
  });
  origin.write({ "out/edited.adt": SWAPPED }).remove("out/deleted.adt");
  const folder = await clone(await commit(origin), "--sparse", "--filter=blob:none");
  await git(folder, "sparse-checkout", "set", "--sparse-index", "in");
  const before = folder.snapshot()[".git/index"];
  expect((await codes(folder, ["--against", "HEAD~"])).sort()).toEqual([
    ...RENUMBERED,
    "type-removed",
  ]);
  expect(await codes(folder, ["--against", origin.root])).toEqual([]);
  expect([folder.exists("out"), folder.read(".git/index")]).toEqual([false, before]);
});

test("a blobless clone fetches once, and says so if it cannot", async () => {
  const names = [..."abcdef"];
  const files = (text) =>
    Object.fromEntries(names.map((name) => [`${name}.adt`, `package ${name}; ${text}`]));
  const origin = await commit((await repository(files(OLD))).write(files(SWAPPED)));
  const folder = await clone(origin, "--filter=blob:none");
  const trace = plain();
  const env = { GIT_NO_LAZY_FETCH: "0", GIT_TRACE: trace.path("log") };

  origin.move(".git", "away");
  expect(await breaking(folder, ["--against", "HEAD~"], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("does not appear to be a git repository"),
  });
  origin.move("away", ".git");
  trace.remove("log");
  expect(await codes(folder, ["--against", "HEAD~"], { env })).toHaveLength(2 * names.length);
  expect(trace.read("log").match(/built-in: git fetch /g)).toHaveLength(1);
});

describe("a git filter", () => {
  async function filtered() {
    const folder = await repository({ "x.adt": OLD, "rot13.sh": "tr a-zA-Z n-za-mN-ZA-M" });
    await git(folder, "tag", "unfiltered");
    for (const way of ["clean", "smudge"])
      await git(folder, "config", `filter.secret.${way}`, "sh ./rot13.sh");
    await git(
      folder.write({ ".gitattributes": "*.adt filter=secret" }),
      "add",
      "--renormalize",
      ".",
    );
    return (await commit(folder)).write({ "x.adt": SWAPPED });
  }

  test("applies as the baseline's own attributes say", async () => {
    const folder = await filtered();
    expect((await git(folder, "show", "main:x.adt")).stdout).toContain("zrffntr");
    const both = [...AGAINST, "--against", "unfiltered"];
    expect(await codes(folder, both)).toEqual([...RENUMBERED, ...RENUMBERED]);
  });

  test("that fails is reported in its own words", async () => {
    const folder = (await filtered()).write({ "rot13.sh": "echo the key is locked >&2; exit 1" });
    expect(await breaking(folder, AGAINST)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/error\[git-failed\].*the key is locked/),
    });
  });
});

test("a repository of another owner gets git's whole remedy", async () => {
  const folder = await repository({ "x.adt": OLD });
  const env = {
    GIT_TEST_ASSUME_DIFFERENT_OWNER: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
  };
  expect(await breaking(folder, AGAINST, { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`git config --global --add safe.directory ${folder.root}`),
  });
});

test("a tracked folder that git is told to ignore is left out of both versions", async () => {
  const folder = await repository({
    "app/x.adt": OLD,
    "app/excluded/e.adt": "message E {}",
    "app/ignored/i.adt": "message I {}",
  });
  await commit(folder.write({ ".gitignore": "ignored", ".git/info/exclude": "excluded" }));
  expect(await breaking(folder, AGAINST, { cwd: "app" })).toMatchObject({
    stdout: "against main: no breaking changes in 1 schema\n",
  });
});
