import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { formatDiagnostic, watch } from "@adtproto/watch";
import { afterEach, describe, expect, test } from "vitest";
import { userEnvironment } from "#testing/commands.js";
import { createEvents } from "#testing/events.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { BUNDLERS } from "./support/bundlers.js";

/** With `emit: ["js"]`, its output is a module tree that Node runs as it is. */
const DAEMON = {
  name: "the daemon",
  async watch(folder, options, onBuild) {
    folder.write({
      "package.json": '{ "type": "module" }',
      "dist/main.mjs": folder
        .read("main.js")
        .replaceAll('"./', '"../')
        .replaceAll('.adt"', '.adt.js"'),
    });
    const report = ({ diagnostics }) => onBuild({ errors: diagnostics.map(formatDiagnostic) });
    const watcher = watch({ ...options, cwd: folder.root, onBuild: report });
    return () => watcher.close();
  },
};

const leaf = (number) => `message Leaf { int64 n = ${number}; }`;

const APP = {
  // It prints the number of the leaf's field, two imports down.
  "main.js":
    'import { Top } from "./top.adt"; console.log(Top.encode({ middle: { leaf: { n: 1n } } })[4] >> 3);',
  "top.adt": 'import "./middle.adt"; message Top { Middle middle; }',
  "middle.adt": 'import "./d/leaf.adt"; message Middle { Leaf leaf; }',
  "d/leaf.adt": leaf(1),
};

const stops = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

const printedBy = (folder) =>
  spawnSync(process.execPath, [folder.path("dist/main.mjs")], {
    encoding: "utf8",
    env: {},
  }).stdout.trim();

async function start(tool, folder, options) {
  const builds = createEvents();
  stops.push(await tool.watch(folder, options, builds.push));
  return {
    builds,
    /** Waits for a good build after which the program prints this. */
    prints: (expected) =>
      builds.next(({ errors }) => errors.length === 0 && printedBy(folder) === `${expected}`),
    fails: (pattern) => builds.next(({ errors }) => pattern.test(errors.join())),
    declares: (name, text) => expect.poll(() => folder.peek(name)).toContain(text),
  };
}

describe.each([...BUNDLERS, DAEMON])("$name", (tool) => {
  async function running(files = APP, options = {}) {
    const folder = createFolder(files);
    const session = await start(tool, folder, options);
    await session.prints(1);
    return { folder, ...session };
  }

  test("an edit at any depth rebuilds, and so do three saves by rename", async () => {
    const { folder, prints, declares } = await running();
    folder.write({ "d/leaf.adt": "message Leaf { int64 n = 2; optional bool added; }" });
    await prints(2);
    await declares("d/leaf.adt.d.ts", "added?");
    for (const number of [3, 4, 5]) {
      folder.saveByRename("d/leaf.adt", leaf(number));
      await prints(number);
    }
    for (const number of [6, 7, 8]) folder.saveByRename("d/leaf.adt", leaf(number));
    await prints(8);
  });

  test("an edit of an imported .proto rebuilds", async () => {
    const proto = (number) => `syntax = "proto3"; message Leaf { int64 n = ${number}; }`;
    const middle = APP["middle.adt"].replace("leaf.adt", "leaf.proto");
    const { folder, prints, declares } = await running({
      ...APP,
      "middle.adt": middle,
      "d/leaf.proto": proto(1),
    });
    folder.saveByRename("d/leaf.proto", `${proto(2)} message Added {}`);
    await prints(2);
    await declares("d/leaf.proto.d.ts", "Added");
  });

  test("a typo keeps the last good output, and its undo recovers", async () => {
    const { folder, prints, fails } = await running();
    const before = folder.read("d/leaf.adt.d.ts");
    folder.saveByRename("d/leaf.adt", "message Leaf { itn64 n; }");
    await fails(/leaf\.adt:1:16.*did you mean int64/s);
    expect(folder.read("d/leaf.adt.d.ts")).toBe(before);
    // The bundle is the bundler's: webpack emits one that throws the error, and esbuild deletes it.
    if (!/pack|esbuild/.test(tool.name)) expect(printedBy(folder)).toBe("1");
    folder.write({ "d/leaf.adt": leaf(1) });
    await prints(1);
  });

  test("mending an error that was there at the start rebuilds", async () => {
    const folder = createFolder({ ...APP, "d/leaf.adt": "message Leaf {" });
    const { prints, fails, declares } = await start(tool, folder);
    await fails(/never closed/);
    folder.write({ "d/leaf.adt": leaf(2) });
    await prints(2);
    await declares("top.adt.d.ts", "interface Top");
  });

  test("creating a missing import rebuilds, also in a folder that is new", async () => {
    const folder = createFolder({
      ...APP,
      "middle.adt": APP["middle.adt"].replace("d/", "new/er/"),
    });
    const { prints, fails } = await start(tool, folder);
    await fails(/cannot find/);
    folder.write({ "new/er/leaf.adt": leaf(3) });
    await prints(3);
  });

  test("a folder that is removed and made again is still watched", async () => {
    const { folder, prints, fails, declares } = await running();
    folder.remove("d");
    folder.write({ "d/leaf.adt": leaf(2) });
    await prints(2);
    folder.write({ "d/leaf.adt": leaf(3), "d/fresh.adt": "message Fresh {}" });
    await prints(3);
    await declares("d/fresh.adt.d.ts", "interface Fresh");

    folder.remove("d");
    await fails(/leaf\.adt/);
    folder.write({ "d/leaf.adt": leaf(4) });
    await prints(4);
  });

  test("a rename removes only that schema's generated files, and checks its importers again", async () => {
    const { folder, prints, fails, declares } = await running({
      ...APP,
      "d/leaf.adt.notes": "mine",
      "d/other.adt": "message Other {}",
    });
    folder.move("d/leaf.adt", "d/twig.adt");
    await fails(/leaf\.adt/);
    await declares("d/twig.adt.d.ts", "interface Leaf");
    await expect
      .poll(() => folder.list("d").filter((name) => name.startsWith("leaf")))
      .toEqual(["leaf.adt.notes"]);
    expect(folder.exists("d/other.adt.d.ts")).toBe(true);
    folder.write({ "middle.adt": APP["middle.adt"].replace("leaf.adt", "twig.adt") });
    await prints(1);
  });

  test("a deleted declaration comes back, and a new schema gets one before any import", async () => {
    const { folder, declares } = await running();
    folder.write({ "new/unused.adt": "message Unused {}" });
    await declares("new/unused.adt.d.ts", "interface Unused");
    folder.remove("middle.adt.d.ts");
    await declares("middle.adt.d.ts", "interface Middle");
  });

  test("adtproto.json may appear, break and be mended", async () => {
    const main =
      'import { Leaf } from "./d/leaf.adt"; const { n } = Leaf.decode(Uint8Array.of(8, 1)); console.log(typeof n === "bigint" ? 1 : typeof n);';
    const { folder, prints, fails, declares } = await running({ ...APP, "main.js": main });
    folder.write({ "adtproto.json": '{ "int64": "string" }' });
    await prints("string");
    folder.saveByRename("adtproto.json", '{ "int64": "number" ');
    await fails(/adtproto\.json:1:\d+.*invalid JSON/s);
    folder.write({ "adtproto.json": '{ "int64": "number" }' });
    await prints("number");
    await declares("d/leaf.adt.d.ts", "n: number");
  });

  test("edits in a linked package are seen, under a path with spaces", async () => {
    const linked = createFolder(
      {
        "my schemas/package.json": '{ "name": "linked", "type": "module" }',
        "my schemas/leaf.adt": leaf(1),
      },
      { runtime: false },
    );
    const folder = createFolder({
      ...APP,
      "middle.adt": APP["middle.adt"].replace("./d/", "linked\\\\"),
    });
    folder.link("node_modules/linked", linked.path("my schemas"));
    const { prints } = await start(tool, folder);
    await prints(1);
    linked.write({ "my schemas/leaf.adt": "message Leaf { int64 n = 2; optional bool added; }" });
    await prints(2);
    await expect.poll(() => folder.peek("middle.adt.d.ts")).toContain("added?");
  });

  test("a change to 200 schemas is built as a batch", async () => {
    const numbers = [...Array(200).keys()];
    const schemas = (number) =>
      Object.fromEntries(
        numbers.map((n) => [`many/${n}.adt`, `message M { bool b = ${number}; }`]),
      );
    const main = `${numbers.map((n) => `import { M as M${n} } from "./many/${n}.adt";`).join("")}
      console.log([...new Set([${numbers.map((n) => `M${n}`)}].map((M) => M.encode({ b: true })[0] >> 3))].join());`;
    const { folder, builds, prints } = await running(
      { ...schemas(1), "main.js": main },
      { optimize: "size" },
    );
    const before = builds.all.length;
    folder.write(schemas(2));
    await prints(2);
    // A bundler batches by its own clock, which a busy machine can stretch over a few builds.
    expect(builds.all.length - before).toBeLessThanOrEqual(tool === DAEMON ? 1 : 10);
  });

  test("output in a watched folder causes no loop", async () => {
    const { folder, builds, prints, declares } = await running(APP, {
      emit: ["js", "dts", "proto"],
      ...(tool !== DAEMON && { outDir: "d" }),
    });
    folder.write({ "d/leaf.adt": leaf(2) });
    await prints(2);
    // Each round takes the watcher a full turn, in which a loop would have built again.
    const before = builds.all.length;
    for (let round = 0; round < 20; round++) {
      folder.write({ "d/clock.adt": `message Round${round}x {}` });
      await declares("d/clock.adt.d.ts", `Round${round}x`);
    }
    expect(builds.all.length - before).toBeLessThanOrEqual(tool === DAEMON ? 25 : 5);
  });

  if (tool === DAEMON) return;

  test("creating a schema that code already imports rebuilds", async () => {
    const { "top.adt": top, ...rest } = APP;
    const folder = createFolder(rest);
    const { prints, fails } = await start(tool, folder);
    await fails(/top\.adt/);
    folder.write({ "top.adt": top });
    await prints(1);
  });

  test("it shares a project with a daemon", async () => {
    const { folder, prints } = await running();
    const builds = createEvents();
    const daemon = watch({ cwd: folder.root, onBuild: builds.push });
    stops.push(() => daemon.close());
    for (const number of [2, 3, 4]) {
      folder.saveByRename(
        "d/leaf.adt",
        `message Leaf { int64 n = ${number}; optional bool v${number}; }`,
      );
      await prints(number);
      await builds.next(() => folder.peek("d/leaf.adt.proto").includes(`v${number}`));
      expect(folder.read("d/leaf.adt.d.ts")).toContain(`v${number}?`);
    }
    expect(builds.all.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  });
});

// Rollup and webpack are told to poll in e2e/hosts.
test.each([
  [
    "Rolldown",
    `import { watch } from "rolldown"; import adtproto from "@adtproto/rollup";
    watch({ cwd, input: "main.js", plugins: [adtproto()], watch: { watcher: { usePolling: true } } });`,
  ],
  [
    "Rspack",
    `import { rspack } from "@rspack/core"; import adtproto from "@adtproto/webpack";
    rspack({ context: cwd, entry: "./main.js", output: { path: cwd + "/dist" }, plugins: [adtproto()] }).watch({ poll: 50 }, () => {});`,
  ],
])("declarations follow on a mount without events, if %s is told to poll", async (_, script) => {
  const folder = createFolder(APP);
  const code = `const cwd = process.argv[1]; process.stdin.resume(); ${script}`;
  const flags = ["--import", "./packages/watch/test/faulty-watch.js", "--input-type", "module"];
  const child = spawn(process.execPath, [...flags, "--eval", code, folder.root], {
    cwd: CHECKOUT,
    env: { ...userEnvironment(), FAULTY_WATCH: "silent", TMPDIR: createFolder().root },
  });
  const exited = once(child, "exit");
  stops.push(() => child.kill() && exited);
  // The build and the watcher's first scan may each find one of these.
  for (const name of ["first.adt", "second.adt", "third.adt"]) {
    folder.write({ [name]: "message Added {}" });
    await expect.poll(() => folder.peek(`${name}.d.ts`)).toContain("Added");
  }
});
