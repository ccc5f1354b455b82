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
  WIDE_CENTS,
} from "./support/runtimes.js";

const REGISTER = ["--import", "@adtproto/node/register"];
const TSX = "node_modules/tsx/dist/cli.mjs";
const [TOO_OLD, LOWEST, NEWEST] = ["18.20.8", "20.19.0", "26.15.1"];

let project;
beforeAll(async () => {
  const binary = `node-${process.platform}-${process.arch}`;
  project = await installProject("node", {
    packages: ["node"],
    versions: [TOO_OLD, LOWEST, NEWEST].map((each) => `node-${each}@npm:${binary}@${each}`),
    // Each has a command called node, which would hide the others and the system's.
    flags: ["--no-bin-links"],
  });
  project.write(PACKAGED);
});
restoreBeforeEach(() => project);

const nodeOf = (version) => project.path(`node_modules/node-${version}/bin/node`);
const argumentsOf = (script) =>
  JSON.parse(project.read("package.json"))
    .scripts[script].replace(/^tsx/, `node ${TSX}`)
    .split(" ")
    .slice(1);

// The one has hooks on a thread of their own, and the other synchronous ones.
describe.each([LOWEST, NEWEST])("Node %s", (version) => {
  async function outputOf(...args) {
    const { stdout, stderr } = await project.succeed(nodeOf(version), args);
    return stdout + stderr;
  }

  test.each([
    ["import", () => argumentsOf("start")],
    ["require", () => [...REGISTER, "src/required.cjs"]],
    ["the tsx command", () => argumentsOf("start:ts")],
    ["tsx first", () => ["--import", "tsx", ...REGISTER, "src/typed.ts"]],
    ["tsx second", () => [...REGISTER, "--import", "tsx", "src/typed.ts"]],
  ])("runs with %s", async (_, getArguments) => {
    expect(await outputOf(...getArguments())).toBe("7 as a number\n");
  });

  test("runs with tsx in either order in a CommonJS package", async () => {
    project.write({ "src/package.json": '{ "type": "commonjs" }' });
    expect(await outputOf(...argumentsOf("start:ts"))).toBe("7 as a number\n");
    expect(await outputOf(...REGISTER, "--import", "tsx", "src/typed.ts")).toBe("7 as a number\n");
  });

  test("loads a package's schema, a .proto, an artifact's text, and any path", async () => {
    project.write({
      "c# 100%/plain.proto": 'syntax = "proto3"; message Plain { int32 id = 1; }',
      "outer.adt": 'import "./c# 100%/plain.proto"; message Outer { Plain plain; }',
      "more.js": `import { Tag } from "tags";
        import { Tag as Direct } from "tags/tag.adt";
        import { Outer } from "./outer.adt";
        import text from "./schemas/note.adt?proto";
        console.log(Direct.decode(Tag.encode({ name: "a" })).name, ...Outer.encode({ plain: { id: 3 } }));
        console.log(text.includes("required string text = 1;"), Tag === Direct);`,
    });
    expect(await outputOf(...REGISTER, "more.js")).toBe(`a 10 2 8 3\ntrue ${version === NEWEST}\n`);
    expect(project.exists("c# 100%/plain.d.proto.ts")).toBe(true);
    expect(project.list("node_modules/tags")).toHaveLength(3);
  });

  test("takes options", async () => {
    project.write(WIDE_CENTS);
    expect(await outputOf("--import", "./register.js", "src/app.js")).toBe("7 as a string\n");
  });

  test.each(["src/app.js", "src/required.cjs"])("fails %s at the fault", async (program) => {
    project.write(FAULTY_CENTS);
    const { status, stderr } = await project.run(nodeOf(version), [...REGISTER, program]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(FAULT)]);
    expect(stderr).toContain("> 2 | alias Cents = itn;");
  });

  test("only warns of a faulty schema that is not imported, and of a file in the way", async () => {
    project.write({ "schemas/note.adt": "message {", "schemas/order.d.adt.ts": "// Mine" });
    const lines = (await outputOf(...argumentsOf("start"))).split("\n");
    expect(lines.filter((line) => line.includes("warning[foreign-file]"))).toHaveLength(1);
    expect(lines).toContain("7 as a number");
    expect(lines).toContainEqual(expect.stringContaining("note.adt:1:9: warning["));
  });

  test.each(["dev", "dev:ts"])("follows edits under npm run %s", (script) =>
    followEdits(project, nodeOf(version), argumentsOf(script)),
  );
});

test("tsx watch follows edits in a CommonJS package", () => {
  project.write({ "src/package.json": '{ "type": "commonjs" }' });
  return followEdits(project, "node", argumentsOf("dev:ts"));
});

test("under --watch, a server keeps every schema declared", async () => {
  project.write({ "server.js": 'setInterval(() => {}, 1000); console.log("serving");' });
  await start(project, "node", ["--watch", ...REGISTER, "server.js"])("serving");
  project.write({ "schemas/new.adt": "message Fresh {}" });
  await expect.poll(() => project.peek("schemas/new.d.adt.ts")).toContain("Fresh");
});

test("a run declares the schemas, also one that is imported only as a type", async () => {
  await project.succeed("node", argumentsOf("start"));
  expect((await project.run("node", [TSC])).stdout).toBe("");
});

test("Node 18 is refused by name", async () => {
  const { status, stderr } = await project.run(nodeOf(TOO_OLD), argumentsOf("start"));
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining(`Node ${TOO_OLD} is not supported`),
  ]);
});
