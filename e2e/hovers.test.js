import { afterAll, beforeAll, expect, test } from "vitest";
import { STRICT_OPTIONS } from "#testing/commands.js";
import { generate } from "#testing/schemas.js";
import { startTsserver } from "./support/tsserver.js";

const SCHEMA = `
  data Expr { branch Number = double; branch Call { string name; repeated Expr args; } }
  enum Role { GUEST; ADMIN = 7; }
  message Snapshot {} enum SnapshotSchema { A; }
  message User {
    // What friends call them.
    // @see elsewhere
    optional string nick = 4 [default = "a */ b"];
    Role role = 5 [default = ADMIN, deprecated = true];
    bytes photo = 6;
  }`;

const MAIN = `import { encodeExpr, Expr, ExprJson, Role, SnapshotSchema, User, UserJson } from "./x.adt.js";
  Expr.encode; Expr.decode; Expr.create; Expr.from; Expr.parse; encodeExpr; User.create;
  const user = User.from({ nick: "a", photo: new Uint8Array() });
  user.nick; user.role; user.photo; user.$unknown; User.defaults.role; Role.ADMIN; SnapshotSchema.A;
  ExprJson.encode; ExprJson.parse; UserJson.encode(user).role;`;

let server;
beforeAll(async () => {
  const tsconfig = JSON.stringify({ compilerOptions: STRICT_OPTIONS, files: ["main.ts"] });
  server = startTsserver(generate(SCHEMA).write({ "main.ts": MAIN, "tsconfig.json": tsconfig }));
  await server.open("main.ts");
});
afterAll(() => server.stop());

const hover = (excerpt) => server.ask("quickinfo", "main.ts", excerpt);

test.each([
  ["^Expr.encode", "(alias) const Expr: Expr$Codec\nimport Expr"],
  [
    "Expr.^encode",
    "(property) encode: (value: ReadonlyValue<Expr>, options?: EncodeOptions) => Bytes",
  ],
  ["Expr.^decode", "(property) decode: (bytes: ByteSource, options?: DecodeOptions) => Expr"],
  ["Expr.^create", "(property) create: (partial: Expr$Init) => Expr"],
  ["User.^create", "(property) create: (partial: User$Init) => User"],
  ["Expr.^from", "(property) from: (input: Expr$Input, options?: FromOptions) => Expr"],
  ["Expr.^parse", "(property) parse: (value: unknown) => Expr"],
  ["^ExprJson.encode", "(alias) const ExprJson: JsonCodec<Expr, ExprJson>\nimport ExprJson"],
  [
    "ExprJson.^encode",
    "(method) JsonCodec<Expr, ExprJson>.encode(value: ReadonlyValue<Expr>, options?: TypedJsonOptions): ExprJson (+1 overload)",
  ],
  [
    "ExprJson.^parse",
    "(property) JsonCodec<Expr, ExprJson>.parse: (text: string, options?: JsonReadOptions) => Expr",
  ],
  ["(user).^role", "(property) role: Role"],
  ["user.^photo", "(property) User.photo: Uint8Array<any>"],
])("the type of %s is short", async (excerpt, shown) => {
  expect((await hover(excerpt)).displayString).toBe(shown);
});

const NICK = 'What friends call them.\n\nField 4, default `"a *\\/ b"`.';

test.each([
  ["user.^nick", NICK, ["see"]],
  ["{ ^nick", NICK, ["see"]],
  ["user.^role", "Field 5, default `ADMIN`.", ["deprecated"]],
  ["defaults.^role", "Field 5, default `ADMIN`.", ["deprecated"]],
  ["Role.^ADMIN", "Value 7.", []],
  ["user.^$unknown", expect.stringContaining("fields that the schema lacks"), []],
  ["Expr.^from", expect.stringContaining("from loose input"), ["throws"]],
  ["^SnapshotSchema.A", "The handle of Snapshot is exported as SnapshotSchema$.", []],
])("%s is documented", async (excerpt, text, tagNames) => {
  const { documentation, tags } = await hover(excerpt);
  expect([documentation, tags.map(({ name }) => name)]).toEqual([text, tagNames]);
});
