import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createFolder } from "#testing/folders.js";
import { HOST_REQUIREMENTS } from "../../tools/dist/system.js";
import { installProject } from "./support/projects.js";
import { createWine } from "./support/wine.js";

const CLI = "node_modules/@adtproto/cli/bin/adtproto.js";
const TSC = "node_modules/typescript/bin/tsc";
const ORDER = '{"total":{"cents":5}}';
const PARCEL = '{"weight":{"grams":7}}';

/** Two spellings of C:\app that are not its real path. */
const SPELLINGS = [
  ["a lower-case drive letter", "c:\\app"],
  ["a mapped drive", "N:\\app"],
];

/** Each schema that it holds has no runtime of its own, and so borrows the one on C:. */
const SECOND_DRIVE = "D:\\shared 100%";

describe.runIf(HOST_REQUIREMENTS.wine.isMet())("under Wine", () => {
  const wine = createWine();
  const { app, node } = wine;
  const second = createFolder(
    {
      "shared 100%/package.json": '{ "type": "module" }',
      "shared 100%/weight.adt": "message Weight { int grams; }",
    },
    { runtime: false },
  );

  beforeAll(async () => {
    const flags = ["--os=win32", "--cpu=x64", "--ignore-scripts"];
    await wine.boot(await installProject("windows", { packages: ["cli", "webpack"], flags }));
    wine.addDrive("d", second.root);
    wine.addDrive("n", ".");
    const script = "process.argv.slice(1).map((path) => fs.realpathSync.native(path)).join()";
    expect(await node("C:\\app", "-p", script, "c:\\app", "N:\\app", "d:\\")).toBe(
      "C:\\app,C:\\app,D:\\",
    );
  });
  afterAll(() => wine.stop());

  const roundTrip = (module, type, json) =>
    node(
      "c:\\app",
      "-e",
      `import("${module}").then(({ ${type}: T }) => console.log(JSON.stringify(T.decode(T.encode(${json})))))`,
    );

  async function bundle(cwd, entry, options) {
    return JSON.parse(await node(cwd, "bundle.js", entry, JSON.stringify(options)));
  }

  test.each(SPELLINGS)("the command keeps its root under %s", async (_name, cwd) => {
    const out = `out-${cwd[0]}`;
    await node(cwd, CLI, "build", "src\\order.adt", "--emit", "js", "-o", out);
    expect(app.list(out)).toEqual(["src/order.adt.js", "src/sub/money.adt.js"]);
    expect(await roundTrip(`./${out}/src/order.adt.js`, "Order", ORDER)).toBe(ORDER);
  });

  describe("what the command writes across two drives", () => {
    beforeAll(async () => {
      const flags = ["-I", SECOND_DRIVE, "--emit", "js,dts,cjs"];
      await node("c:\\app", CLI, "build", "shipping", SECOND_DRIVE, ...flags);
      expect(app.read("shipping/parcel.adt.d.ts")).toContain("weight.adt.js");
    });

    test.each(["js", "cjs"])("runs as %s", async (kind) => {
      expect(await roundTrip(`./shipping/parcel.adt.${kind}`, "Parcel", PARCEL)).toBe(PARCEL);
    });

    test("has its types", async () => {
      expect(await node("c:\\app", TSC)).toBe("");
    });
  });

  test("the daemon follows an edit, a new folder and a deletion", async () => {
    app.write({
      "live/a.adt": 'import "./b.adt"; message A { B b; }',
      "live/b.adt": "message B {}",
    });
    const { child, output } = wine.startNode("c:\\app", CLI, "watch", "live", "--emit", "proto");
    onTestFinished(() => child.kill("SIGKILL"));
    await expect.poll(output).toContain("2 schemas: 2 files written");
    app.saveByRename("live/b.adt", "message B { int edited; }");
    await expect.poll(() => app.peek("live/b.adt.proto")).toContain("edited");
    app.write({ "live/new/c.adt": "message Added {}" });
    await expect.poll(() => app.peek("live/new/c.adt.proto")).toContain("Added");
    app.remove("live/a.adt");
    await expect.poll(() => app.exists("live/a.adt.proto")).toBe(false);
    expect(output()).not.toMatch(/error|warning/);
  });

  test.each(SPELLINGS)("webpack bundles each schema once under %s", async (_name, cwd) => {
    const { faults, schemas } = await bundle(cwd, "./src/main.js", { schemas: "src" });
    expect(faults).toEqual([]);
    expect(schemas.sort()).toEqual([`${cwd}\\src\\order.adt`, `${cwd}\\src\\sub\\money.adt`]);
    expect(await node(cwd, "dist/main.cjs")).toBe(ORDER);
    expect(app.read("src/order.adt.d.ts")).toContain('from "./sub/money.adt.js"');
  });

  test("webpack bundles a schema from a second drive", async () => {
    const options = { schemas: ["shipping", SECOND_DRIVE], include: SECOND_DRIVE };
    const { faults, schemas } = await bundle("C:\\app", "./shipping/main.js", options);
    expect(faults).toEqual([]);
    expect(schemas).toContain(`${SECOND_DRIVE}\\weight.adt`);
    expect(await node("C:\\app", "dist/main.cjs")).toBe(PARCEL);
  });
});
