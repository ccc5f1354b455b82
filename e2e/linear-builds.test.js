import "#testing/start-counting.js";

import { Builder, commandPlan, ProjectLoader } from "@adtproto/project/internal";
import { expect, test } from "vitest";
import { runInProcess } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import {
  branchesBetweenFields,
  importChain,
  manyBranches,
  manyFields,
  times,
} from "#testing/large-schemas.js";
import { expectLinearWork } from "#testing/work.js";

const BUILD = ["build", "--emit", "js,dts,proto,cpp,descriptor"];

test.each([
  ["branches", manyBranches],
  ["fields", manyFields],
  ["branches between shared fields", branchesBetweenFields],
  ["messages", (size) => times(size, (at) => `message M${at} { optional M${at >> 1} m; }`)],
  ["enum values", (size) => `enum E { ${times(size, (at) => `V${at};`)} }`],
  ["comments", (size) => `message M { ${"/**/".repeat(size)}\n${"// c\n".repeat(size)} int x; }`],
  [
    "instances",
    (size) => `message G<T> { T t; }
      ${times(size, (at) => `message M${at} { optional G<M${at}> g; }`)}`,
  ],
])("build, fmt and pin are linear in a schema's %s", (_, make) =>
  expectLinearWork(60, (size) => {
    const { root } = createFolder({ "x.adt": make(size) });
    return async () => {
      for (const args of [BUILD, ["fmt"], ["pin"]])
        expect(await runInProcess(args, root)).toMatchObject({ status: 0 });
    };
  }),
);

test.each([
  ["stray braces", (size) => "}".repeat(size)],
  ["unknown types", (size) => `message M { ${times(size, (at) => `Gone${at} f${at};`)} }`],
])("check is linear in a schema's %s", (_, make) =>
  expectLinearWork(200, (size) => {
    const { root } = createFolder({ "x.adt": make(size) });
    return async () => {
      const { output } = await runInProcess(["check"], root);
      expect(output).toContain(`errors that are not shown: ${size - 100}\n`);
    };
  }),
);

test.each([
  ["leads on", (at) => [at + 1, at + 2]],
  ["leads back", (at) => [at - 1]],
  ["unrelated files interrupt", (at) => (at % 2 ? [] : [at - 2])],
])("build is linear in a chain of imports that %s", (_, importsOf) =>
  expectLinearWork(60, (size) => {
    const { root } = createFolder(importChain(size, importsOf));
    return async () => {
      const { status, output } = await runInProcess(["build", "--emit", "js,proto"], root);
      expect([status, output]).toEqual([0, expect.stringContaining(`${size} schemas`)]);
    };
  }),
);

// The watcher is left out, since how often it scans a folder depends on timing.
test("the daemon's builder is linear in a chain of imports with a fault at its end", () =>
  expectLinearWork(60, (size) => {
    const folder = createFolder(importChain(size, (at) => [at + 1]));
    const builder = new Builder(new ProjectLoader(folder.root, { emit: ["proto"] }), commandPlan);
    const last = `s${size - 1}.adt`;
    return () => {
      expect(builder.build().written).toHaveLength(size);
      folder.write({ [last]: `message M${size - 1} { Gone gone; }` });
      const { failing, diagnostics } = builder.build([folder.path(last)]);
      expect([failing.length, diagnostics.length]).toEqual([size, 1]);
    };
  }));
