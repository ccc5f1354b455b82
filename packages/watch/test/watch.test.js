import { spawn } from "node:child_process";
import { chmodSync, mkdirSync } from "node:fs";
import { relative } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { watch } from "@adtproto/watch";
import { describe, expect, onTestFinished, test } from "vitest";
import { createEvents } from "#testing/events.js";
import { createFolder } from "#testing/folders.js";

// e2e/watch.test.js has what the daemon shares with the bundlers.

async function start(files, options) {
  const folder = createFolder(files);
  const builds = createEvents();
  const watcher = watch({ cwd: folder.root, emit: ["proto"], ...options, onBuild: builds.push });
  onTestFinished(() => watcher.close());
  expect(await watcher.ready).toBe(await builds.next());
  const names = (paths) => paths.map((path) => relative(folder.root, path)).sort();
  const next = async () => {
    const { schemas, written, removed, diagnostics, failing } = await builds.next();
    return {
      schemas: names(schemas),
      written: names(written),
      removed: names(removed),
      failing: names(failing),
      codes: diagnostics.map(({ code }) => code),
    };
  };
  return { folder, next };
}

const CHAIN = {
  "top.adt": 'import "middle.adt"; message Top { Middle middle; }',
  "middle.adt": 'import "leaf.adt"; message Middle { Leaf leaf; }',
  "leaf.adt": "message Leaf {}",
  "other.adt": "message Other {}",
};

test("only a changed schema and its importers are rebuilt, and only changed files written", async () => {
  const { folder, next } = await start(CHAIN);
  folder.saveByRename("leaf.adt", "message Leaf { int n; }");
  expect(await next()).toMatchObject({
    schemas: ["leaf.adt", "middle.adt", "top.adt"],
    written: ["leaf.adt.proto"],
  });
  folder.saveByRename("middle.adt", "message Middle {}");
  expect((await next()).schemas).toEqual(["middle.adt", "top.adt"]);
  folder.saveByRename("leaf.adt", "message Leaf {}");
  expect((await next()).schemas).toEqual(["leaf.adt"]);
});

test("an error stops only the schemas that depend on it", async () => {
  const { folder, next } = await start(CHAIN);
  folder.saveByRename("middle.adt", "message Middle {");
  expect(await next()).toMatchObject({
    written: [],
    codes: ["unterminated"],
    failing: ["middle.adt", "top.adt"],
  });
  folder.saveByRename("other.adt", "message Another {}");
  expect(await next()).toMatchObject({
    written: ["other.adt.proto"],
    codes: [],
    failing: ["middle.adt", "top.adt"],
  });
});

test("a file that has lost its generated line is never removed or replaced", async () => {
  const { folder, next } = await start(CHAIN);
  folder.write({ "other.adt.proto": "// mine now", "top.adt.proto": "// mine too" });
  folder.remove("other.adt");
  expect(await next()).toMatchObject({ schemas: ["other.adt"], removed: [] });
  folder.saveByRename("top.adt", "message Top {}");
  expect((await next()).codes).toEqual(["foreign-file"]);
  folder.move("top.adt.proto", "kept.txt");
  expect(await next()).toMatchObject({ written: ["top.adt.proto"], failing: [] });
  expect([folder.read("other.adt.proto"), folder.read("kept.txt")]).toEqual([
    "// mine now",
    "// mine too",
  ]);
});

test("an edit of adtproto.json moves the output, and can widen the search", async () => {
  const { folder, next } = await start({
    "adtproto.json": '{ "schemas": "a" }',
    "a/x.adt": "",
    "b/y.adt": "",
  });
  folder.saveByRename("adtproto.json", '{ "schemas": ["a", "b", "c"], "outDir": "out" }');
  expect(await next()).toMatchObject({
    written: ["out/a/x.adt.proto", "out/b/y.adt.proto"],
    removed: ["a/x.adt.proto"],
  });
  folder.saveByRename("c/z.adt", "");
  expect((await next()).written).toEqual(["out/c/z.adt.proto"]);
});

test("a folder that is moved takes its schemas along", async () => {
  const { folder } = await start({ "a/deep/x.adt": "" }, { outDir: "out" });
  folder.move("a", "b");
  await expect.poll(() => folder.list("out")).toEqual(["b/deep/x.adt.proto"]);
});

test("an edit of .gitignore admits a folder, and output in an ignored one comes back", async () => {
  const { folder, next } = await start(
    { ".gitignore": "drafts\nout\n", "drafts/x.adt": "" },
    { outDir: "out" },
  );
  folder.saveByRename(".gitignore", "out\n");
  expect((await next()).written).toEqual(["out/drafts/x.adt.proto"]);
  folder.remove("out");
  expect((await next()).written).toEqual(["out/drafts/x.adt.proto"]);
});

test("a new file earlier in the search order takes an import over", async () => {
  const { folder, next } = await start(
    { "x.adt": 'import public "y.adt";', "y.adt": "" },
    { schemas: "x.adt", include: "lib" },
  );
  folder.saveByRename("lib/y.adt", "message Y {}");
  expect((await next()).written).toContain("lib/y.adt.proto");
});

test("changes are seen even if a large build has overflowed the system's queue of events", async () => {
  const files = Object.fromEntries(Array.from({ length: 1200 }, (_, n) => [`${n}.adt`, ""]));
  const { folder } = await start(files, { emit: undefined });
  folder.write({ "7.adt": "message Edited {}", "new/x.adt": "message Added {}" });
  await expect
    .poll(() => folder.peek("7.adt.proto") + folder.peek("new/x.adt.proto"))
    .toMatch(/Edited.*Added/s);
  folder.saveByRename("new/x.adt", "message Later {}");
  await expect.poll(() => folder.peek("new/x.adt.proto")).toContain("Later");
});

test("a reader never sees half a file", async () => {
  const schema = (round) =>
    `${Array.from({ length: 2000 }, (_, n) => `message M${n} { int round${round}; }`).join("\n")} message End {}`;
  const { folder, next } = await start({ "x.adt": schema(0) });
  // [0] stops the reader, [1] counts whole files and [2] the others.
  const counts = new Int32Array(new SharedArrayBuffer(12));
  const reader = new Worker(
    `const { path, counts } = require("node:worker_threads").workerData;
    while (!Atomics.load(counts, 0)) Atomics.add(counts, require("node:fs").readFileSync(path, "utf8").endsWith("End {\\n}\\n") ? 1 : 2, 1);`,
    { eval: true, workerData: { path: folder.path("x.adt.proto"), counts } },
  );
  onTestFinished(() => reader.terminate());
  await expect.poll(() => counts[1]).toBeGreaterThan(0);
  for (let round = 1; round <= 15; round++) {
    folder.saveByRename("x.adt", schema(round));
    expect((await next()).written).toEqual(["x.adt.proto"]);
  }
  expect(Atomics.load(counts, 2)).toBe(0);
});

describe("the watcher survives", () => {
  async function startUnprivileged(limit = "") {
    const folder = createFolder({ "x.adt": "message X {}" }, { runtime: false });
    chmodSync(folder.root, 0o755);
    mkdirSync(folder.path("out"));
    chmodSync(folder.path("out"), 0o777);
    const script = fileURLToPath(new URL("./unprivileged.js", import.meta.url));
    const options = JSON.stringify({ cwd: folder.root, outDir: "out", emit: ["proto", "cpp"] });
    const child = spawn(
      "sh",
      ["-c", `${limit} exec "$@"`, "sh", process.execPath, script, options],
      { cwd: folder.root, stdio: ["ignore", "pipe", "inherit"] },
    );
    onTestFinished(() => child.kill());
    const builds = createEvents();
    createInterface({ input: child.stdout }).on("line", (line) => builds.push(JSON.parse(line)));
    expect((await builds.next()).written).toHaveLength(3);
    const before = folder.snapshot();
    return {
      folder,
      builds,
      async expectFailure(pattern) {
        await builds.next(({ text }) => pattern.test(text));
        expect({ ...folder.snapshot(), "x.adt": before["x.adt"] }).toEqual(before);
      },
      async expectRecovery() {
        folder.saveByRename("x.adt", "message Recovered {}");
        await builds.next(
          ({ text }) => text === "" && folder.read("out/x.adt.proto").includes("Recovered"),
        );
      },
    };
  }

  test("an unreadable schema", async () => {
    const { folder, expectRecovery, builds } = await startUnprivileged();
    folder.write({ "next.tmp": "message X { int n; }" });
    chmodSync(folder.path("next.tmp"), 0o200);
    folder.move("next.tmp", "x.adt");
    await builds.next(({ text }) =>
      /^x\.adt: error\[unreadable-file\].*permission denied/.test(text),
    );
    chmodSync(folder.path("x.adt"), 0o644);
    await builds.next(({ written }) => written.length > 0);
    await expectRecovery();
  });

  test("a read-only output folder", async () => {
    const { folder, expectFailure, expectRecovery } = await startUnprivileged();
    chmodSync(folder.path("out"), 0o555);
    folder.saveByRename("x.adt", "message X { int n; }");
    await expectFailure(/^out\/x\.adt\.proto: error\[write-failed\].*permission denied/);
    chmodSync(folder.path("out"), 0o777);
    await expectRecovery();
  });

  test("running out of room in the middle of a file", async () => {
    // A limit on the size of files fails a write as a full disk does, and needs no mount.
    const { folder, expectFailure, expectRecovery } = await startUnprivileged("ulimit -f 8;");
    folder.saveByRename("x.adt", `message X { check cpp { ${"; ".repeat(20_000)} } int n; }`);
    await expectFailure(/^out\/x\.adt\.cc: error\[write-failed\].*file too large/);
    await expectRecovery();
  });
});
