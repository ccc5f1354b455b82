import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CLI, protoc, run, succeed, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { findCommand, REQUIREMENTS } from "../tools/dist/system.js";
import { BUNDLERS, LOADERS } from "./support/bundlers.js";

const SCHEMAS = {
  "adtproto.json": '{ "include": ["protos"] }',
  "protos/acme/user.proto": `syntax = "proto3";
    package acme;
    import public "acme/role.proto";
    import "google/protobuf/timestamp.proto";
    // Somebody who can log in.
    message User { string name = 1; Role role = 2; google.protobuf.Timestamp seen = 3; map<string, User> friends = 4; }`,
  "protos/acme/role.proto": 'syntax = "proto3"; package acme; enum Role { NONE = 0; ADMIN = 1; }',
  "protos/acme/old.proto": `syntax = "proto2";
    package acme;
    import "google/protobuf/descriptor.proto";
    message Old { optional group Part = 1 { required int32 id = 2; } extensions 100 to max; }
    extend google.protobuf.MessageOptions { optional Old legacy = 50000; }`,
  "event.adt": `package acme;
    import "acme/user.proto"; import "acme/old.proto"; import "google/protobuf/duration.proto";
    enum Reason { NONE; }
    data Event {
      option (legacy) = { Part { id: 1 } [acme.note]: "x" };
      branch Login = User; branch Idle = google.protobuf.Duration; branch Imported = Old;
      branch Granted { Role role; Reason reason; }
    }
    extend Old { string note = 100; }
    service Events { rpc Event(Event) returns (stream User) { option deprecated = true; } }`,
};

const adtproto = (folder, ...args) => succeed("node", [CLI, ...args], { cwd: folder.root });

describe.each([...BUNDLERS, ...LOADERS])("$name", (bundler) => {
  test("bundles a .proto, an .adt that uses it, and the descriptor", async () => {
    const folder = createFolder({
      ...SCHEMAS,
      "main.js": `import { timestampFromDate } from "@adtproto/runtime/wkt";
        import { Event } from "./event.adt";
        import { User } from "./protos/acme/user.proto";
        const value = User.create({ role: "ADMIN", seen: timestampFromDate(new Date(2000)) });
        console.log(Event.encode({ type: "Login", value }).join(" "));`,
    });
    const result = await bundler.build(folder, { emit: ["proto", "descriptor"] });
    expect(result).toMatchObject({ errors: [], warnings: [] });
    const { stdout } = await succeed("node", [folder.path("dist/main.mjs")]);
    expect(stdout).toBe("8 0 18 6 16 1 26 2 8 2\n");
    expect(folder.read("protos/acme/user.proto.d.ts")).toContain("Somebody who can log in.");
    expect(folder.read("dist/main.mjs")).not.toMatch(/FieldMask|MessageOptions/);
    const cwd = folder.path("dist");
    await protoc(["--include_imports", "-o", "expected.binpb", "event.adt.proto"], { cwd });
    expect(readFileSync(`${cwd}/event.adt.binpb`)).toEqual(readFileSync(`${cwd}/expected.binpb`));
  });

  test("points at a fault in a .proto", async () => {
    const folder = createFolder({
      "main.js": 'import { M } from "./x.proto"; console.log(M);',
      "x.proto": 'syntax = "proto3";\nmessage M { required int32 a = 1; }',
    });
    const { errors } = await bundler.build(folder);
    expect(errors.join()).toMatch(/x\.proto:2:13.*required is not allowed in proto3/s);
  });
});

test.each(BUNDLERS.filter(({ name }) => !/rollup/i.test(name)))(
  "$name leaves another tool's x.proto.js alone",
  async (bundler) => {
    const folder = createFolder({
      "main.js": 'import { answer } from "./x.proto"; console.log(answer);',
      "x.proto.js": "export const answer = 42;",
    });
    expect(await bundler.build(folder)).toMatchObject({ errors: [] });
    expect((await succeed("node", [folder.path("dist/main.mjs")])).stdout).toBe("42\n");
  },
);

describe("the command", () => {
  const built = (folder, ending) => folder.list().filter((name) => name.endsWith(ending));

  test("builds the .proto files that are imported or asked for, and never its own", async () => {
    const folder = createFolder({ ...SCHEMAS, "other/tool.proto": "message Tool {}" });
    await adtproto(folder, "build", "--emit", "js,proto");
    expect(built(folder, ".proto.js")).toEqual(
      ["old", "role", "user"].map((name) => `protos/acme/${name}.proto.js`),
    );
    expect(folder.read("protos/acme/user.proto")).toBe(SCHEMAS["protos/acme/user.proto"]);
    for (let round = 0; round < 2; round++)
      await adtproto(folder, "build", ".", "--emit", "proto", "-o", "out");
    expect(folder.list("out")).toEqual([
      "acme/old.proto",
      "acme/role.proto",
      "acme/user.proto",
      "event.adt.proto",
      "other/tool.proto",
    ]);
  });

  test("a copy imports by the paths of the output, and an .adt by its .proto's name", async () => {
    const folder = createFolder({
      "api/main.proto":
        'import "types.proto"; import "api/shape.adt.proto"; message Main { optional T t = 1; optional Shape s = 2; }',
      "api/types.proto": "message T {}",
      "api/shape.adt": "data Shape { branch Dot; }",
    });
    await adtproto(folder, "build", "api/main.proto", "--emit", "proto,js", "-o", "out");
    await protoc(["-o", "set.binpb", "api/main.proto"], { cwd: folder.path("out") });
    expect(folder.read("out/api/main.proto.js")).toContain('from "./shape.adt.js"');
  });

  test("an unresolved import lists where it was looked for", async () => {
    const folder = createFolder({ ...SCHEMAS, "src/x.proto": 'import "acme/usr.proto";' });
    const { status, stderr } = await run("node", [CLI, "check", "src"], { cwd: folder.root });
    expect(status).toBe(1);
    expect(stderr).toContain('did you mean "acme/user.proto"?');
    for (const place of ["protos", "src", "", "node_modules"])
      expect(stderr).toContain(folder.path(`${place}/acme/usr.proto`));
  });

  test("a descriptor replaces an older one, and no other file", async () => {
    const folder = createFolder({ "x.adt": "message A {}" });
    const args = [CLI, "build", "--emit", "descriptor"];
    await succeed("node", args, { cwd: folder.root });
    await succeed("node", args, { cwd: folder.write({ "x.adt": "message Newer {}" }).root });
    expect(folder.read("x.adt.binpb")).toContain("Newer");
    const { stderr } = await run("node", args, {
      cwd: folder.write({ "x.adt.binpb": "\n\x01a" }).root,
    });
    expect([stderr, folder.read("x.adt.binpb")]).toEqual([
      expect.stringContaining("foreign-file"),
      "\n\x01a",
    ]);
  });

  test.each(["bigint", "string"])("the declarations type-check with int64: %s", async (int64) => {
    const folder = createFolder({
      ...SCHEMAS,
      "main.ts": `import { timestampFromDate, timestampToDate } from "@adtproto/runtime/wkt";
        import type { Event } from "./event.adt";
        import { User } from "./protos/acme/user.proto";
        const user = User.create({ role: 7, seen: timestampFromDate(new Date(), "${int64}") });
        export const event: Event = { type: "Login", value: user };
        export const seen: [${int64}, Date] | undefined = user.seen && [user.seen.seconds, timestampToDate(user.seen)];
        export const name: string = user.name;
        // @ts-expect-error
        User.create({ role: "ROOT" });`,
    });
    await adtproto(folder, "build", "--emit", "dts", "--int64", int64);
    const flags = "--strict --noEmit --target es2022 --module preserve main.ts".split(" ");
    expect((await run("node", [TSC, ...flags], { cwd: folder.root })).stdout).toBe("");
  });
});

test.runIf(REQUIREMENTS.cpp.isMet())(
  "the checker of an .adt looks into the types of a .proto",
  async () => {
    const folder = createFolder(SCHEMAS);
    await adtproto(folder, "build", "--emit", "proto,cpp", "-o", "out");
    const cwd = folder.path("out");
    const inOut = (ending) => folder.list("out").filter((name) => name.endsWith(ending));
    await protoc(["--cpp_out=.", ...inOut(".proto")], { cwd }, findCommand("protoc"));
    folder.write({
      "out/main.cc": `#include "event.adt.h"
      #include <iostream>
      int main() {
        acme::Event event;
        event.set_type(acme::Event::IMPORTED);
        auto* part = event.mutable_imported()->mutable_part();
        std::cout << well_formed(event);
        part->set_id(1);
        std::cout << well_formed(event);
      }`,
    });
    const { stdout } = await succeed("pkg-config", ["--cflags", "--libs", "protobuf"]);
    await succeed("g++", ["-I.", "-o", "main", ...inOut(".cc"), ...stdout.trim().split(/\s+/)], {
      cwd,
    });
    expect((await succeed(`${cwd}/main`, [])).stdout).toBe("01");
  },
);
