import { describe, expect, test } from "vitest";
import { breaking, codes, commit, git, OLD, plain, repository, SWAPPED } from "./repositories.js";

describe("against a ref", () => {
  test("points at the line, gives the fix, and changes no file", async () => {
    const folder = await repository({ "x.adt": OLD });
    expect(await breaking(folder, ["--against", "main"])).toMatchObject({
      status: 0,
      stdout: "against main: no breaking changes in 1 schema\n",
    });
    const temporary = plain();
    const before = folder.write({ "x.adt": SWAPPED }).snapshot();
    const { status, stderr } = await breaking(folder, ["--against", "main"], {
      env: { TMPDIR: temporary.root },
    });
    expect(status).toBe(1);
    expect(stderr).toContain("x.adt:2:7: error[renumbered]: M.b was field 2, and is now field 1");
    expect(stderr).toContain("> 2 |   int b;");
    expect(stderr).toContain("help: Write `b = 2`.");
    expect(stderr).toContain("against main: 2 errors");
    expect(folder.snapshot()).toEqual(before);
    expect(temporary.list()).toEqual([]);
  });

  test("checks each baseline, since compatibility is not transitive", async () => {
    const folder = await repository({ "x.adt": "message M { optional int a; }" });
    await commit(folder.write({ "x.adt": "message M {}" }));
    folder.write({ "x.adt": "message M { optional string b; }" });
    const { status, stdout } = await breaking(folder, [
      "--against=HEAD",
      "--against=HEAD~",
      "--format=json",
    ]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      {
        code: "number-reused",
        baseline: "HEAD~",
        breaks: ["new-readers", "old-readers"],
        file: folder.path("x.adt"),
        line: 1,
        column: 29,
      },
    ]);
  });

  test("leaves out what is waived, and misses no waiver that one baseline needs", async () => {
    const folder = await repository({
      "x.adt": "message M { int a; }",
      "y.adt": "message Gone {}",
    });
    await git(folder, "rm", "y.adt");
    const waivers =
      "// adtproto-allow type-removed y.adt: unused\n// adtproto-allow type-changed: unused";
    await commit(folder.write({ "x.adt": `${waivers}\nmessage M { string a; }` }));
    expect(await breaking(folder, ["--against=HEAD~", "--against=HEAD", "--strict"])).toMatchObject(
      {
        status: 0,
        stdout: `against HEAD~: no breaking changes in 1 schema, 2 findings waived
against HEAD: no breaking changes in 1 schema\n`,
      },
    );
    expect(await codes(folder, ["--against=HEAD~"])).toEqual([]);
    folder.write({ "x.adt": `${waivers.replace(/: unused$/, "")}\nmessage M { string a; }` });
    const { status, stdout } = await breaking(folder, ["--against=HEAD", "--format=json"]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { code: "unused-waiver", severity: "warning", line: 1, breaks: [], baseline: "HEAD" },
      { code: "invalid-waiver", severity: "error", line: 2, file: folder.path("x.adt") },
    ]);
  });

  test("tells a reuse from a rename by a baseline in between, but not by an earlier one", async () => {
    const folder = await repository({ "x.adt": "message M {}" });
    await commit(folder.write({ "x.adt": "message M { optional string email; }" }));
    const both = ["--against=HEAD", "--against=HEAD~"];
    const next = { "x.adt": "message M { optional string password; }" };
    expect(await codes(folder.write(next), both)).toEqual(["json-changed"]);
    await commit(folder.write({ "x.adt": "message M {}" }));
    expect(await codes(folder.write(next), both)).toEqual(["number-reused"]);
  });

  test("reads an upper-case name and a linked file, of a commit found by its message", async () => {
    const folder = plain({ "X.ADT": OLD, "store/real.txt": "message L {}" });
    folder.link("shelf", "store");
    folder.link("hop", "shelf/real.txt");
    folder.link("a.adt", "hop");
    await git(folder, "init", "-b", "main");
    (await commit(folder)).write({ "X.ADT": SWAPPED, "store/real.txt": "message L { int a; }" });
    expect(await codes(folder, ["--against", ":/Change"])).toEqual([
      "renumbered",
      "renumbered",
      "required-added",
    ]);
  });

  test("fails on a warning only with --strict", async () => {
    const folder = await repository({ "x.adt": "data D { branch A; }" });
    folder.write({ "x.adt": "data D { branch A, B; }" });
    expect(await breaking(folder, ["--against", "main"])).toMatchObject({
      status: 0,
      stdout: "against main: 1 warning in 1 schema\n",
    });
    expect(await breaking(folder, ["--against", "main", "--strict"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("1 warning in 1 schema"),
    });
  });

  test("shows a deleted file as the ref has it", async () => {
    const folder = await repository({ "é x/a.adt": OLD, "b.adt": "message B {}" });
    folder.remove("é x");
    expect((await breaking(folder, ["--against", "main"])).stderr).toContain(
      "main:é x/a.adt:1:9: error[type-removed]",
    );
  });

  test("uses the baseline's own options, in a subfolder, with what is installed or ignored", async () => {
    const imports = ["n.proto", "kit/k.adt", "v.adt", "google/protobuf/empty.proto"];
    const schema = `${imports.map((path) => `import "${path}";`).join("")}
      message M { N n; K k; V v; google.protobuf.Empty e; }`;
    const proto = (type) => `syntax = "proto3"; message N { ${type} a = 1; }`;
    const config = (root) => JSON.stringify({ schemas: "src", include: [root, "vendor"] });
    const folder = await repository({
      "app/adtproto.json": config("old"),
      "app/src/x.adt": schema,
      "app/old/n.proto": proto("int32"),
      "app/vendor/v.adt": "message V {}",
      "node_modules/kit/k.adt": "message K {}",
      "other/broken.adt": "message {",
    });
    folder.remove("app/old");
    folder.write({ "app/adtproto.json": config("new"), "app/new/n.proto": proto("string") });
    expect(await codes(folder, undefined, { cwd: "app/src" })).toEqual(["type-changed"]);
    expect(await codes(folder, ["app", "--against", "main"])).toEqual(["type-changed"]);
  });

  test("takes a workspace's package, and a link's target, from the ref too", async () => {
    const folder = plain({
      ".gitignore": "node_modules",
      "app/x.adt": 'import "kit/k.adt"; import "./linked/l.adt"; message X { M m; L l; }',
      "kit/k.adt": OLD,
      "common/l.adt": "message L {}",
    });
    folder.link("node_modules/kit", "../kit");
    folder.link("app/linked", "../common");
    await git(folder, "init", "-b", "main");
    (await commit(folder)).write({ "kit/k.adt": SWAPPED, "common/l.adt": "message L { int a; }" });
    expect((await codes(folder, undefined, { cwd: "app" })).sort()).toEqual([
      "renumbered",
      "renumbered",
      "required-added",
    ]);
  });

  test("takes a submodule at the commit that the ref records", async () => {
    const folder = plain({ "sub/x.adt": OLD });
    const inner = { root: folder.path("sub") };
    await git(inner, "init");
    await commit(inner);
    await git(folder, "init", "-b", "main");
    (await commit(folder)).write({ "sub/x.adt": SWAPPED });
    await commit(inner);
    expect(await codes(folder)).toEqual(["renumbered", "renumbered"]);
  });

  test("with paths, judges only their types, wherever those have moved", async () => {
    const folder = await repository({ "a.adt": `${OLD} message A {}`, "b.adt": "message B {}" });
    folder.write({ "a.adt": "message A {}", "b.adt": "message B { int b; }", "c.adt": SWAPPED });
    expect(await codes(folder, ["a.adt", "--against", "main"])).toEqual([
      "renumbered",
      "renumbered",
    ]);
  });
});

describe("where the baseline has the schema elsewhere", () => {
  const proto = (body) => `syntax = "proto2"; ${body}`;
  const numbered = (number) => proto(`message M { required int32 a = ${number}; }`);

  test("an .adt is compared with the .proto that it replaces", async () => {
    const body = "message M { required int32 a = 1; required int32 b = 2; } message Dropped {}";
    const folder = await repository({ "a.proto": proto(body), "z.adt": "message Z {}" });
    folder.write({ "a.adt": SWAPPED }).remove("a.proto");
    expect(await codes(folder)).toEqual(["renumbered", "renumbered", "type-removed"]);
  });

  test("a renamed folder is compared whole", async () => {
    const folder = await repository({
      "old/a/a.proto": numbered(1),
      "old/b/b.proto": proto("message Dropped {}"),
      "unrelated.adt": "message U {}",
    });
    folder.write({ "new/a/a.proto": numbered(2) }).remove("old");
    folder.remove("unrelated.adt");
    expect(await codes(folder, ["new", "--against", "main"])).toEqual([
      "renumbered",
      "type-removed",
    ]);
  });

  test("other .proto files cause no finding, and are not counted", async () => {
    const folder = await repository({
      "z.adt": "message Z {}",
      "same.proto": numbered(1),
      "edited.proto": proto("message E { required int32 a = 1; }"),
      "spoilt.proto": proto("message S { required int32 a = 1; }"),
      "gone.proto": proto("package theirs; message G { required int32 a = 1; }"),
      "broken.proto": "message {",
      "z.adt.proto": proto("message B { required int32 a = 1; }"),
    });
    for (const name of ["gone.proto", "broken.proto", "z.adt.proto"]) folder.remove(name);
    folder.write({
      "edited.proto": proto("message E { required int32 a = 2; }"),
      "spoilt.proto": "message {",
      "n.adt": [..."MESGB"].map((name) => `message ${name} { string a; }`).join(""),
    });
    expect(await breaking(folder, ["--against", "main"])).toMatchObject({
      status: 0,
      stdout: "against main: no breaking changes in 2 schemas\n",
    });
    expect(await codes(folder, ["edited.proto", "--against", "main"])).toEqual(["renumbered"]);
  });

  test("a file that is new has nothing to be compared with", async () => {
    const folder = (await repository({ "x.adt": OLD })).write({ "new.adt": "message N {}" });
    expect(await breaking(folder, ["new.adt", "--against", "main"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("all new since this baseline"),
    });
  });
});

describe("against a folder", () => {
  test("needs no git, and does not count a copy inside the project as present", async () => {
    const schema = 'import "m.adt"; message X { M m; }';
    const folder = plain({
      "adtproto.json": '{ "include": "lib" }',
      "x.adt": schema,
      "lib/m.adt": SWAPPED,
      "v1/x.adt": schema,
      "v1/lib/m.adt": OLD,
    });
    expect(await codes(folder, ["--against", "v1"], { env: { PATH: "" } })).toEqual([
      "renumbered",
      "renumbered",
    ]);
  });

  test("leaves that copy out of a ref too", async () => {
    const folder = await repository({ "x.adt": OLD, "v1/x.adt": OLD });
    expect(await codes(folder, ["--against", "v1", "--against", "main"])).toEqual([]);
  });

  test("compares two folders of .proto", async () => {
    const proto = (number) => `syntax = "proto3"; message M { int32 a = ${number}; }`;
    const folder = plain({ "old/x.proto": proto(1), "new/x.proto": proto(2) });
    expect(await codes(folder, ["new", "--against", "old"])).toEqual(["renumbered"]);
  });
});

describe("a baseline that cannot be used is an error", () => {
  const expectRefusal = async (call, status, text) =>
    expect(await call).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(text) });

  test("none, or an unknown one, which reaches no shell and is no option", async () => {
    const folder = await repository({ "x.adt": OLD });
    await expectRefusal(breaking(folder, []), 2, "--against");
    for (const ref of ["mian", "", "--all", "--output=made", "main; touch made", "main..main"])
      await expectRefusal(breaking(folder, [`--against=${ref}`]), 2, "error[unknown-baseline]");
    expect(folder.exists("made")).toBe(false);
  });

  test("a ref that a shallow clone lacks", async () => {
    const origin = await commit((await repository({ "x.adt": OLD })).write({ "x.adt": SWAPPED }));
    const clone = plain();
    await git(clone, "clone", "--depth=1", `file://${origin.root}`, ".");
    await expectRefusal(breaking(clone, ["--against", "HEAD~"]), 2, "this clone is shallow");
  });

  test("no repository, or no git", async () => {
    const folder = plain({ "x.adt": OLD });
    const call = (env) => breaking(folder, ["--against", "main"], { env });
    await expectRefusal(call({ LC_ALL: "C" }), 2, "not a git repository");
    await expectRefusal(call({ PATH: "" }), 2, "git cannot be run");
  });

  test("no schemas, the present itself, or a name that is both folder and ref", async () => {
    const folder = (await repository({})).write({ "x.adt": OLD, "empty/notes.txt": "" });
    await expectRefusal(breaking(folder, ["--against", "main"]), 2, "has no schemas");
    await expectRefusal(breaking(folder, ["--against", "empty"]), 2, "has no schemas");
    await expectRefusal(breaking(folder, ["--against", "."]), 2, "holds the present schemas");
    folder.write({ "main/x.adt": OLD });
    await expectRefusal(breaking(folder, ["--against", "main"]), 2, "both a folder and a git ref");
    expect(await codes(folder, ["--against", "./main"])).toEqual([]);
  });

  test("errors in either version, also where the present has the file that was missing", async () => {
    const folder = await repository({ "x.adt": 'import "./m.adt"; message X { M m; }' });
    folder.write({ "m.adt": OLD });
    await expectRefusal(
      breaking(folder, ["--against", "main"]),
      1,
      "main:x.adt:1:8: error[import-not-found]",
    );
    expect(await codes(folder)).toEqual(["import-not-found", "invalid-baseline"]);
    (await commit(folder)).write({ "m.adt": "message M { Nope a; }" });
    await expectRefusal(
      breaking(folder, ["--against", "main"]),
      1,
      "m.adt:1:13: error[unknown-type]",
    );
  });
});
