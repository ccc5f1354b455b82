import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { watch } from "@adtproto/watch";
import { expect, onTestFinished, test } from "vitest";
import { CLI, userEnvironment } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const FAULTY_WATCH = new URL("./faulty-watch.js", import.meta.url).href;
const PLUGIN = fileURLToPath(new URL("./plugin.js", import.meta.url));
const DAEMON = [CLI, "watch", "--emit", "dts"];

async function start(fault, args) {
  const folder = createFolder({ "src/a.adt": "message A {}", "src/deep/b.adt": "message B {}" });
  const child = spawn(process.execPath, ["--import", FAULTY_WATCH, ...args], {
    cwd: folder.root,
    env: { ...userEnvironment(), FAULTY_WATCH: fault },
  });
  onTestFinished(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  await once(child.stdout, "data");
  return { folder, stderr: () => stderr };
}

async function expectToFollow(folder) {
  folder.write({ "src/late/c.adt": "message Added {}" });
  await expect.poll(() => folder.peek("src/late/c.adt.d.ts")).toContain("Added");
  folder.write({ "src/late/c.adt": "message EditedInPlace {}" });
  folder.saveByRename("src/a.adt", "message Replaced {}");
  expect(folder.list("src/deep")).toContain("b.adt.d.ts");
  folder.remove("src/deep/b.adt");
  await expect.poll(() => folder.peek("src/late/c.adt.d.ts")).toContain("EditedInPlace");
  await expect.poll(() => folder.peek("src/a.adt.d.ts")).toContain("Replaced");
  await expect.poll(() => folder.list("src/deep")).toEqual([]);
}

test.each([
  ["the daemon, with --poll before a path", [...DAEMON, "--poll", "src"]],
  ["the daemon, with --poll-interval", [...DAEMON, "--poll-interval", "20"]],
  ["a plugin", [PLUGIN, '{ "poll": 20 }']],
  ["a plugin whose bundler has a negative interval", [PLUGIN, '{ "poll": -1 }']],
])("a mount without events is followed by %s", async (_name, args) => {
  const { folder, stderr } = await start("silent", args);
  await expectToFollow(folder);
  expect(stderr()).toBe("");
});

test.each([
  ["the daemon", "ENOSPC", DAEMON, "max_user_watches"],
  ["the daemon", "EMFILE /late", DAEMON, "ulimit -n"],
  ["a plugin", "EMFILE", [PLUGIN, "{}"], "ulimit -n"],
  ["a plugin", "ENOSPC /late", [PLUGIN, "{}"], "max_user_watches"],
])("%s polls after %s, and warns once", async (_name, fault, args, remedy) => {
  const { folder, stderr } = await start(fault, args);
  await expectToFollow(folder);
  await expect.poll(stderr).toContain(remedy);
  expect(stderr().match(/\w+\[[\w-]+\]/g)).toEqual(["warning[watch-failed]"]);
});

test.each([0, -1, Number.NaN, "100", null])("poll: %o is refused", (poll) => {
  expect(() => watch({ cwd: createFolder().root, poll })).toThrow(
    "poll takes true, false or a number of milliseconds",
  );
});
