// "Go to definition" in tsserver, which follows the maps that stand beside declarations.

import { relative } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CLI, STRICT_OPTIONS, succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { startTsserver } from "./support/tsserver.js";

const SCHEMA = `import "./unit.proto"; import "./page.adt"; import "google/protobuf/empty.proto";
  // Somebody.
  message User {
    // A doc comment.
    optional string nick_name [default = "a"];
    oneof contact { string email; }
    Unit unit;
  }
  data Shape { branch Circle { double radius; } branch Dot; }
  enum Role { GUEST; ADMIN; }
  alias Id = string;
  alias Ids = Page<Id>;
  message Reply { Page<User> users; }
  service Users { rpc GetUser(google.protobuf.Empty) returns (User); }`;

const MAIN = `
  import { encodeUser, type Id, Role, RoleNumbers, type Shape, User, UserJson, Users } from "./out/src/x.adt.js";
  import type { User as Beside } from "./src/x.adt";
  import type { User as Required } from "./out/src/x.adt.cjs";
  import { Ids, Ids_Order, Reply } from "./out/src/x.adt.js";
  import type { Page } from "./out/src/page.adt.js";
  declare const page: Page<1>, ids: Ids;
  ids.items; Ids.from({ items: [] }); Reply.from({ users: { order: Ids_Order.UP } });
  declare const user: User, shape: Shape, id: Id, beside: Beside, required: Required;
  user.nickName; user.contact; user.unit.size; user.$unknown; beside.unit; required.unit;
  encodeUser(User.from({ unit: {} })); User.defaults.nickName; Role.ADMIN; RoleNumbers.GUEST; Users.getUser;
  const json: UserJson = UserJson.encode(user); json.email; json.unit.size;
  if (shape.type === "Circle") shape.radius;`;

let folder;
let server;
const build = (...flags) => succeed("node", [CLI, "build", "src", ...flags], { cwd: folder.root });

beforeAll(async () => {
  const compilerOptions = { ...STRICT_OPTIONS, allowArbitraryExtensions: true };
  folder = createFolder({
    "src/x.adt": SCHEMA,
    "src/unit.proto": 'syntax = "proto3"; message Unit { int32 size = 1; }',
    "src/page.adt":
      "message Page<T> { repeated T items; optional Order order; enum Order { UP; } }",
    "main.ts": MAIN,
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["main.ts"] }),
  });
  await build("--emit", "dts,cjs", "--out-dir", "out");
  await build("--emit", "dts", "--declarations", "nodenext");
  server = startTsserver(folder);
  await server.open("main.ts");
});
afterAll(() => server.stop());

/** Each as its file, and the text that an editor would select there. */
async function definitionsOf(excerpt) {
  const { definitions } = await server.ask("definitionAndBoundSpan", "main.ts", excerpt);
  const places = definitions.map(({ file, start, end }) => {
    const name = relative(folder.root, file);
    const line = folder.read(name).split("\n")[start.line - 1];
    return `${name} ${line.slice(start.offset - 1, end.offset - 1)}`;
  });
  return [...new Set(places)];
}

test.each([
  ["user: ^User", "src/x.adt User"],
  ["^User.from", "src/x.adt User"],
  ["^encodeUser(", "src/x.adt User"],
  ["user.^nickName", "src/x.adt nick_name"],
  ["defaults.^nickName", "src/x.adt nick_name"],
  ["user.^contact", "src/x.adt contact"],
  ["unit.^size", "src/unit.proto size"],
  ["{ ^unit: {}", "src/x.adt unit"],
  ["shape: ^Shape", "src/x.adt Shape"],
  ["shape.^radius", "src/x.adt radius"],
  ["id: ^Id", "src/x.adt Id"],
  ["Role.^ADMIN", "src/x.adt ADMIN"],
  ["RoleNumbers.^GUEST", "src/x.adt GUEST"],
  ["Users.^getUser", "src/x.adt GetUser"],
  ["json: ^UserJson", "src/x.adt User"],
  ["^UserJson.encode", "src/x.adt User"],
  ["json.^email", "src/x.adt email"],
  ["json.unit.^size", "src/unit.proto size"],
  ["page: ^Page", "src/page.adt Page"],
  ["ids: ^Ids", "src/x.adt Ids"],
  ["ids.^items", "src/page.adt items"],
  ["{ ^items: []", "src/page.adt items"],
  ["{ ^order:", "src/page.adt order"],
  ["Ids_Order.^UP", "src/page.adt UP"],
  ["user.^$unknown", "src/x.adt User"],
  ['"./out/^src/x.adt.js"', "src/x.adt "],
  ["beside.^unit", "src/x.adt unit"],
  ["required.^unit", "src/x.adt unit"],
])("%s is defined in %s", async (excerpt, place) => {
  expect(await definitionsOf(excerpt)).toEqual([place]);
});

test("that holds after an edit, and renaming a property leaves the schema alone", async () => {
  await server.open("main.ts", `${MAIN} export const edited = 1;`);
  expect(await definitionsOf("user.^nickName")).toEqual(["src/x.adt nick_name"]);
  const { locs } = await server.ask("rename", "main.ts", "user.^nickName");
  const files = locs.map(({ file }) => relative(folder.root, file));
  expect(files.filter((name) => !name.endsWith(".d.ts"))).toEqual(["main.ts"]);
});

test("a map follows its declarations, but is not checked, and spares another's file", async () => {
  const project = createFolder({ "a.adt": "message A {}", "b.adt": "", "b.adt.d.ts.map": "mine" });
  const command = (...flags) =>
    succeed("node", [CLI, "build", "--emit", "dts", ...flags], { cwd: project.root });
  await command();
  const before = project.snapshot();
  project.write({ "a.adt": "\n\nmessage A {}" });
  await command("--check");
  await command();
  expect(project.read("a.adt.d.ts")).toBe(before["a.adt.d.ts"]);
  expect(project.read("a.adt.d.ts.map")).not.toBe(before["a.adt.d.ts.map"]);
  await command("--declarations", "nodenext");
  expect(project.list().filter((name) => name.endsWith(".map"))).toEqual([
    "a.d.adt.ts.map",
    "b.adt.d.ts.map",
    "b.d.adt.ts.map",
  ]);
  expect(project.read("b.adt.d.ts.map")).toBe("mine");
});
