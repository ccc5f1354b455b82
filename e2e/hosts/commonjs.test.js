import { beforeAll, expect, test } from "vitest";
import { TSC } from "#testing/commands.js";
import { installProject } from "./support/projects.js";

let project;
beforeAll(async () => {
  project = await installProject("commonjs", {
    packages: ["cli", "runtime"],
    versions: ["@bufbuild/protobuf@2.17.0"],
  });
  await project.succeed("npm", ["run", "build"]);
});

test("a CommonJS server, built by TypeScript 5.0, runs without require(esm)", async () => {
  const flags = ["--no-experimental-require-module"];
  const { stdout } = await project.succeed("node", [...flags, "dist/main.js"]);
  expect(stdout.split("\n")).toEqual([
    "200 250 cents",
    "400 DecodeError: Order.total: required field is missing",
    '{"total":{"cents":250},"placed":"1970-01-01T00:00:01Z"}',
    "",
  ]);
});

test("its types hold under node16, in TypeScript 5.0 and in the newest", async () => {
  const flags = ["--noEmit", "--module", "node16", "--moduleResolution", "node16"];
  expect((await project.npx("tsc", ...flags)).stdout).toBe("");
  expect((await project.succeed("node", [TSC, ...flags])).stdout).toBe("");
});

test("TypeScript 5.0 finds no fault in our own declarations", async () => {
  const { stdout } = await project.run("npx", ["--no", "--", "tsc", "--skipLibCheck", "false"]);
  expect(stdout.replace(/^node_modules\/@bufbuild\/.*\n/gm, "")).toBe("");
});

test.each(["commonjs", "node16"])("a plugin's declarations hold under %s", async (module) => {
  project.write({
    "schemas/use.ts": `import { Order } from "./order.adt";
      // @ts-expect-error
      Order.encode({ total: { cents: 1 }, placed: { seconds: 1, nanos: 0 } });
      // @ts-expect-error
      Order.encode({ total: { cents: "1" }, placed: { seconds: 1n, nanos: 0 } });`,
  });
  await project.npx("adtproto", "build", "--emit", "dts", "--no-out-dir");
  const resolution = module === "node16" ? "node16" : "node10";
  const flags = ["--strict", "--noEmit", "--target", "es2022", "--types", "node"];
  const modules = ["--module", module, "--moduleResolution", resolution];
  expect((await project.npx("tsc", ...flags, ...modules, "schemas/use.ts")).stdout).toBe("");
});
