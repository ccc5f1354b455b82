import { statSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { installProject } from "./support/projects.js";
import {
  FAULT,
  FAULTY_CENTS,
  followEdits,
  PACKAGED,
  restoreBeforeEach,
  WIDE_CENTS,
} from "./support/runtimes.js";

const JEST = "node_modules/jest/bin/jest.js";
const FLAGS = ["--no-watchman", "--cacheDirectory=node_modules/.cache/jest"];

describe.each([
  ["29.7.0", ["jest@29.7.0", "jest-28@npm:jest@28.1.3"]],
  ["30.5.2", []],
])("Jest %s", (version, versions) => {
  let project;
  beforeAll(async () => {
    project = await installProject("jest", { packages: ["jest"], versions });
    project.write(PACKAGED);
  });
  restoreBeforeEach(() => project);

  const jest = (...args) => project.succeed("node", [JEST, ...FLAGS, ...args]);
  const configure = (config) =>
    project.write({ "jest.config.js": `module.exports = ${JSON.stringify(config)};` });

  test("the cache follows an import's import and the options, and declarations return", async () => {
    const output = async () => (await jest("order.test")).stdout;
    expect(await output()).toBe("7 as a number\n");
    project.write(WIDE_CENTS);
    expect(await output()).toBe("7 as a bigint\n");
    project.remove("schemas/order.adt.d.ts");
    expect(await output()).toBe("7 as a bigint\n");
    expect(project.exists("schemas/order.adt.d.ts")).toBe(true);
    const transform = { "\\.adt$": ["@adtproto/jest", { int64: "string" }] };
    configure({ preset: "@adtproto/jest", transform });
    expect(await output()).toBe("7 as a string\n");
  });

  test("a fault fails the test with its position", async () => {
    project.write(FAULTY_CENTS);
    await expect(jest("order.test")).rejects.toThrow(FAULT);
  });

  test("beside ts-jest, which needs the declarations before any schema is loaded", async () => {
    const { stderr } = await jest("--config", "jest.typescript.config.js", "typed.test");
    expect(stderr).toContain("1 passed");
  });

  test.each([[[]], [[".adt"]]])(
    "ES modules, with extensionsToTreatAsEsm %j",
    async (extensions) => {
      const testMatch = ["**/*.test.mjs"];
      configure({ preset: "@adtproto/jest", testMatch, extensionsToTreatAsEsm: extensions });
      const { stderr } = await project.succeed("node", [
        "--experimental-vm-modules",
        JEST,
        ...FLAGS,
      ]);
      expect(stderr).toContain("1 passed");
    },
  );

  test("a package's schema and a .proto load", async () => {
    project.write({
      "plain.proto": 'syntax = "proto3"; message Plain { int32 id = 1; }',
      "more.test.js": `test("they encode", () => {
        expect([...require("tags").Tag.encode({ name: "a" })]).toEqual([10, 1, 97]);
        expect([...require("./plain.proto").Plain.encode({ id: 3 })]).toEqual([8, 3]);
      });`,
    });
    expect((await jest("more.test")).stderr).toContain("1 passed");
  });

  test("a test is related to a schema that is found through an include root", async () => {
    const { stdout } = await jest("--listTests", "--findRelatedTests", "schemas/shop/cents.adt");
    expect(stdout).toContain("order.test.js");
  });

  if (version === "29.7.0") {
    test.each(["jest.config.js", "jest.typescript.config.js"])(
      "Jest 28 is refused by name, with %s",
      async (config) => {
        const args = ["node_modules/jest-28/bin/jest.js", ...FLAGS, "-c", config, "typed.test"];
        await expect(project.succeed("node", args)).rejects.toThrow("Jest 28.1.3 is not supported");
      },
    );
    return;
  }

  test("watch mode follows edits, also in one process", () =>
    followEdits(project, "node", [JEST, ...FLAGS, "--watchAll", "--runInBand", "order.test"]));

  test("each of several projects has its own adtproto.json", async () => {
    configure({ projects: ["<rootDir>/inner"] });
    project.write({
      "inner/jest.config.js": 'module.exports = { preset: "@adtproto/jest" };',
      "inner/adtproto.json": '{ "int64": "string" }',
      "inner/id.adt": "message Id { int64 value; }",
      "inner/id.test.js": `test("it is a string", () =>
        expect(require("./id.adt").Id.decode(Uint8Array.of(8, 1)).value).toBe("1"));`,
    });
    expect((await jest()).stderr).toContain("1 passed");
  });

  test("a rootDir below the package does not make each run rewrite the declarations", async () => {
    project.remove("adtproto.json");
    configure({ preset: "@adtproto/jest", rootDir: "schemas" });
    project.write({
      "schemas/note.test.js":
        'test("it loads", () => expect(require("./note.adt").Note).toBeTruthy());',
    });
    const writtenAt = async () =>
      (await jest()) && statSync(project.path("schemas/note.adt.d.ts")).mtimeMs;
    expect(await writtenAt()).toBe(await writtenAt());
  });
});
