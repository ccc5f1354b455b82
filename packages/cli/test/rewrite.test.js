import { chmodSync, lstatSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CLI, run } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const adtproto = (folder, ...args) => run("node", [CLI, ...args], { cwd: folder.root });

const BEFORE = "// é\nmessage M {\nint a;\n}\n";
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a BOM and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with CR": (text) =>
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r")}`, "utf16le").swap16(),
};

describe.each([
  ["fmt", "// é\nmessage M {\n  int a;\n}\n", "unformatted"],
  ["pin", "// é\nmessage M {\nint a = 1;\n}\n", "unpinned"],
])("adtproto %s", (command, after, code) => {
  test("keeps each file's encoding and line ends, and leaves a .proto alone", async () => {
    const each = (text) =>
      Object.fromEntries(
        Object.entries(ENCODINGS).map(([name, encode]) => [`${name}.adt`, encode(text)]),
      );
    const folder = createFolder({ ...each(BEFORE), "x.proto": "message   X {}" });
    expect(await adtproto(folder, command, ".")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("4 schemas: 4"),
    });
    const files = folder.list().map((name) => [name, readFileSync(folder.path(name))]);
    expect(Object.fromEntries(files)).toEqual({
      ...each(after),
      "x.proto": Buffer.from("message   X {}"),
    });
    expect((await adtproto(folder, command)).stdout).toContain("already");
    expect(await adtproto(folder, command, "x.proto")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("x.proto: error[no-schemas]"),
    });
  });

  test("--check names the file and writes nothing", async () => {
    const folder = createFolder({ "x.adt": BEFORE, "y.adt": after });
    const { status, stderr } = await adtproto(folder, command, "--check");
    expect([status, stderr.match(/^\S+ error\S+/gm)]).toEqual([1, [`x.adt: error[${code}]:`]]);
    expect(folder.read("x.adt")).toBe(BEFORE);
  });

  test("leaves a file with errors untouched, and goes on to the others", async () => {
    const broken = { "a.adt": "message A {int a}", "b.adt": "message B {Gone b;}" };
    const folder = createFolder({ ...broken, "c.adt": BEFORE });
    const { status, stderr } = await adtproto(folder, command);
    expect([status, stderr.match(/error\[.*?\]/g)]).toEqual([
      1,
      ["error[unexpected-token]", "error[unknown-type]"],
    ]);
    expect(folder.snapshot()).toEqual({ ...broken, "c.adt": after });
  });

  test("replaces the file in one step, through a link and with its permissions", async () => {
    const folder = createFolder({ "real/x.adt": BEFORE });
    folder.link("link.adt", folder.path("real/x.adt"));
    chmodSync(folder.path("real/x.adt"), 0o640);
    const { ino } = statSync(folder.path("real/x.adt"));
    expect((await adtproto(folder, command, "link.adt")).status).toBe(0);
    const stats = statSync(folder.path("real/x.adt"));
    expect([stats.ino === ino, stats.mode & 0o777]).toEqual([false, 0o640]);
    expect([
      folder.read("real/x.adt"),
      lstatSync(folder.path("link.adt")).isSymbolicLink(),
    ]).toEqual([after, true]);
  });

  test("a write that fails loses nothing", async () => {
    const text = `// ${"x".repeat(5000)}\n${BEFORE}`;
    const folder = createFolder({ "x.adt": text });
    const script = `trap "" XFSZ; ulimit -f 1; exec node "$0" ${command}`;
    const { status, stderr } = await run("sh", ["-c", script, CLI], { cwd: folder.root });
    expect([status, stderr]).toEqual([1, expect.stringContaining("write-failed")]);
    expect(folder.snapshot()).toEqual({ "x.adt": text });
  });
});

test("a link does not lead fmt out of the project", async () => {
  const folder = createFolder({ "app/node_modules/p/p.adt": BEFORE, "other/x.adt": BEFORE });
  folder.link("app/installed.adt", "node_modules/p/p.adt");
  folder.link("app/outside.adt", "../other/x.adt");
  const { stderr } = await run("node", [CLI, "fmt"], { cwd: folder.path("app") });
  expect(stderr.match(/warning\[outside-project\]/g)).toHaveLength(2);
  expect(["app/installed.adt", "app/outside.adt"].map(folder.read)).toEqual([BEFORE, BEFORE]);
});
