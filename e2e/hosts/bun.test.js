import { beforeAll, describe, expect, test } from "vitest";
import { TSC } from "#testing/commands.js";
import { installProject } from "./support/projects.js";
import {
  FAULT,
  FAULTY_CENTS,
  followEdits,
  PACKAGED,
  restoreBeforeEach,
  start,
} from "./support/runtimes.js";

const [TOO_OLD, LOWEST, PINNED] = ["1.3.14", "1.4.0", "1.5.0"];
const BINARY = `@oven/bun-${process.platform}-${process.arch.replace("arm64", "aarch64")}`;

let project;
beforeAll(async () => {
  project = await installProject("bun", {
    packages: ["bun"],
    versions: [TOO_OLD, LOWEST].map((each) => `bun-${each}@npm:${BINARY}@${each}`),
  });
  project.write(PACKAGED);
});
restoreBeforeEach(() => project);

const bunOf = (version) =>
  project.path(`node_modules/${version === PINNED ? ".bin" : `bun-${version}/bin`}/bun`);

describe.each([LOWEST, PINNED])("Bun %s", (version) => {
  const succeed = (...args) => project.succeed(bunOf(version), args);
  const fail = async (...args) => {
    const { status, stderr } = await project.run(bunOf(version), args);
    expect(status).toBe(1);
    return stderr;
  };

  test("runs a program and its tests", async () => {
    expect(await succeed("src/app.ts")).toMatchObject({ stdout: "7 as a number\n", stderr: "" });
    expect((await succeed("test")).stderr).toContain("1 pass");
  });

  test("bundles for Node, declares every schema, and emits", async () => {
    project.remove("bunfig.toml");
    project.write({ "schemas/bad.adt": "message {" });
    expect((await succeed("build.ts")).stderr).toContain("bad.adt:1:9: warning[");
    expect((await project.succeed("node", ["dist/app.js"])).stdout).toBe("7 as a number\n");
    expect(project.exists("schemas/note.adt.d.ts")).toBe(true);
    const emitted = ["order", "shop/cents", "shop/price"].map((name) => `${name}.adt.proto`);
    expect(project.list("dist")).toEqual(["app.js", ...emitted]);
  });

  test("runs and bundles a package's schema, a .proto and an artifact's text", async () => {
    project.write({
      "plain.proto": 'syntax = "proto3"; message Plain { int32 id = 1; }',
      "src/app.ts": `import { Tag } from "tags";
        import { Plain } from "../plain.proto";
        import text from "../schemas/note.adt?proto";
        console.log([...Tag.encode({ name: "a" }), ...Plain.encode({ id: 3 })].join());
        console.log(text.includes("required string text = 1;"));`,
    });
    const expected = "10,1,97,8,3\ntrue\n";
    expect((await succeed("src/app.ts")).stdout).toBe(expected);
    await succeed("build.ts");
    expect((await project.succeed("node", ["dist/app.js"])).stdout).toBe(expected);
  });

  test("fails a run and a build at the fault, and a build that cannot emit", async () => {
    project.write({ "dist/order.adt.proto": "// Mine" });
    expect(await fail("build.ts")).toContain("order.adt.proto: error[foreign-file]");
    project.write(FAULTY_CENTS);
    const printed = await fail("src/app.ts");
    expect(printed).toContain(FAULT);
    expect(printed).not.toContain("node_modules");
    expect(await fail("build.ts")).toContain(FAULT);
  });

  test.each(["--watch src/app.ts", "--hot src/app.ts", "test --watch"])(
    "follows edits under bun %s",
    (command) => followEdits(project, bunOf(version), command.split(" ")),
  );

  test("under --hot, a server keeps every schema declared", async () => {
    project.write({ "server.js": 'setInterval(() => {}, 1000); console.log("serving");' });
    await start(project, bunOf(version), ["--hot", "server.js"])("serving");
    project.write({ "schemas/new.adt": "message Fresh {}" });
    await expect.poll(() => project.peek("schemas/new.adt.d.ts")).toContain("Fresh");
  });
});

test("the schemas have their types, and the plugin fits Bun's", async () => {
  await project.succeed(bunOf(PINNED), ["src/app.ts"]);
  expect((await project.run("node", [TSC])).stdout).toBe("");
});

test("Bun 1.3 is refused by name", async () => {
  const { status, stderr } = await project.run(bunOf(TOO_OLD), ["src/app.ts"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`Bun ${TOO_OLD} is not supported`)]);
});
