// What TypeScript, the options and the command make of generic types. A `@ts-expect-error` above a
// line that has no error is an error too.

import { emitDeclarations } from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { CLI, run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { schemaOf } from "#testing/schemas.js";

const SCHEMAS = {
  "x.adt": `import "./kit.adt"; import "google/protobuf/timestamp.proto"; import "google/protobuf/wrappers.proto";
    message User { string name; repeated string tags; }
    enum Failure { NOT_FOUND; EOF; }
    alias Id = string;
    alias Lookup = Result<User, Failure>;
    alias Users = Page<User>;
    alias Pages = map<string, Page<int64>>;
    message Reply {
      Result<Page<User>, string> result; optional Page<int> numbers; optional Users.Cursor cursor;
      optional Lookup.LookupType tag; optional Page<Failure> failures; Pages pages;
    }
    message Formed {
      Page<int64> wide; Page<Id> ids; Page<google.protobuf.Timestamp> times; Table<Id, google.protobuf.BoolValue> table;
      Lookup lookup; Text<uint64> text;
    }
    message Table<K, V> { map<K, V> rows; }
    message Text<T> { T number [jstype = JS_STRING]; }
    message List<T> { T head; optional List<T> tail; optional Page<List<T>> others; }
    alias Ints = List<int>;

    alias Nest = Result<Other, int>;
    alias Other = Result<Page<Again>, Nest.NestType>;
    alias Again = Nest;
    data Term<T> { branch Leaf = T; branch Quoted = Terms; }
    alias Terms = Term<string>;
    message Odd<User, Map, keyof, class, in, out, Date, Page_Order> {
      User a; .User b; map<int, Map> c; keyof d; class e; in f; out g; Date h;
      google.protobuf.Timestamp i; Page_Order j; Page<Page_Order> k;
    }`,
  "kit.adt": `
    data Result<T, E> { branch Ok = T; branch Err = E; }
    message Page<T> {
      repeated T items; optional string next; optional Order order [default = UP]; optional Cursor cursor;
      enum Order { UP; DOWN; }
      message Cursor { Mark mark; Limits limits; }
      message Mark { optional T last; }
      message Limits { int size; }
    }`,
};

const PRELUDE = `
  import type { InputOf } from "@adtproto/runtime";
  import * as x from "./x.adt.js";
  import { type Page, type Page_Cursor, type Page_Limits, Page_Order, Page_OrderNames, Page_OrderNumbers, type Result } from "./kit.adt.js";
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function same<A, B>(proof: Same<A, B>): void;
  declare function unwrap<T, E>(result: Result<T, E>): T;
  declare function first<T>(page: Page<T>): T;
  declare const reply: x.Reply, formed: x.Formed, ints: x.Ints;`;

const refused = (...lines) => lines.map((line) => `\n// @ts-expect-error\n${line}`).join("");

const PLAIN = `
  const user = unwrap(x.Lookup.decode(new Uint8Array()));
  const listed = first(unwrap(reply.result));
  same<[typeof user, typeof listed], [x.User, x.User]>(true);
  same<x.Lookup, Result<x.User, x.Failure>>(true);
  same<x.Pages, Map<string, Page<bigint>>>(true);
  same<x.Reply["cursor"], Page_Cursor<x.User> | undefined>(true);
  same<x.Users_Limits, Page_Limits>(true);
  same<x.Reply["tag"], "Ok" | "Err" | undefined>(true);
  same<x.Formed["text"]["number"], string>(true);
  same<[typeof Page_Order.UP, typeof Page_OrderNumbers.DOWN, (typeof Page_OrderNames)[1]], ["UP", 1, "DOWN"]>(true);
  const made: Page<x.User> = x.Users.create();
  x.encodeUsers(x.UsersJson.decode(x.UsersJson.encode(made)));
  const order: Page_Order = x.Users.defaults.order;
  x.Nest.encode({ type: "Ok", value: { type: "Err", value: "Ok" } });
  ${refused('x.Nest.encode({ type: "Ok", value: { type: "Err", value: 1 } });')}

  declare const odd: x.Odd<1, 2, 3, 4, 5, 6, 7, 8>;
  const { a, b, c, d, e, f, g, h, j, k } = odd;
  const all = [a, b, c, d, e, f, g, h, j, k] as const;
  same<typeof all, readonly [1, x.User, Map<number, 2>, 3, 4, 5, 6, 7, 8, Page<8>]>(true);

  const result = { type: "Ok", value: { items: [{ name: "a" }] } } as const;
  x.Reply.from({ result, numbers: { items: new Int32Array(1), order: 1 }, pages: { a: { items: ["1"] } } });
  export const numbersOf = (input: InputOf<typeof x.Reply>) => input.numbers;
  const json: x.ReplyJson = { result: { type: "ERR", err: "e" }, pages: { a: { items: ["1"] } }, failures: { items: ["EOF_1"] } };
  ${refused(
    'x.Reply.from({ result, numbers: { items: ["1"] } });',
    'x.Reply.from({ result: { type: "Ok", value: { items: new Int32Array(1) } } });',
    "({ ...json, pages: { a: { items: [1] } } }) satisfies x.ReplyJson;",
    '({ ...json, failures: { items: ["EOF"] } }) satisfies x.ReplyJson;',
    "type Private = x.Reply_Page_User;",
    "type PrivateInput = x.Reply_Page_User$Input;",
    "type PrivateJson = x.Reply_Page_UserJson;",
    "x.Reply_Page_User_Order;",
    "x.Table;",
  )}`;

const COPIED = `
  const lookup: Result<x.User, x.Failure> = x.Lookup.decode(new Uint8Array());
  const user = first(x.Users.decode(new Uint8Array()));
  same<typeof user, x.User>(true);
  x.Reply.from({ result: { type: "Ok", value: { cursor: { mark: { last: user }, limits: { size: 1 } } } } });`;

const FORMED = `
  import type { Box } from "./converters.js";
  same<x.Formed["wide"], Page<number>>(true);
  same<x.Formed["ids"], Page<Box>>(true);
  same<x.Formed["times"], Page<Date>>(true);
  same<x.Formed["table"]["rows"], Record<string, boolean>>(true);
  same<x.Formed["lookup"], Box>(true);
  same<x.Lookup, Result<x.User, x.Failure>>(true);
  same<Page<1>["next"], string>(true);
  same<x.Ints["tail"], Box | undefined>(true);
  same<NonNullable<x.Ints["others"]>["items"], Box[]>(true);
  same<x.List<1>["tail"], x.List<1> | undefined>(true);
  same<x.Odd<1, 2, 3, 4, 5, 6, 7, 8>["i"], Date>(true);
  ${refused("x.Users.from({});")}`;

const BOX = "./converters.ts#box";
const FORMS = {
  int64: "number",
  maps: "object",
  wellKnown: "native",
  required: ["Page.next"],
  types: { Id: BOX, Lookup: BOX, Ints: BOX },
};

test("tsc --strict takes generic types, imported and copied in, under each value option", async () => {
  const entry = schemaOf(SCHEMAS);
  const program = (name, options, main) => ({
    [`${name}/x.adt.d.ts`]: emitDeclarations(entry, options),
    [`${name}/kit.adt.d.ts`]: emitDeclarations(entry.imports[0].schema, options),
    [`${name}/main.ts`]: PRELUDE + main,
  });
  const compilerOptions = { ...STRICT_OPTIONS, declaration: true };
  const folder = createFolder({
    ...program("plain", {}, PLAIN),
    ...program("copied", { link: () => undefined }, COPIED),
    ...program("formed", FORMS, FORMED),
    "formed/converters.ts": `export class Box { #box = true; }
      export declare const box: { fromWire(wire: unknown): Box; toWire(box: Box): never };`,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const result = await run("node", [TSC, "--pretty", "false"], {
    cwd: folder.root,
  });
  expect(result).toMatchObject({ status: 0, stdout: "" });
});

test("instances are spelled by their generic types, and a parameter keeps its name if it can", () => {
  const text = emitDeclarations(schemaOf(SCHEMAS));
  expect(text).toContain("export type Lookup = Result<User, Failure>;");
  expect(text).toContain("  result: Result<Page<User>, string>;");
  expect(text).toContain(
    "interface Odd<User$, Map$, keyof$, class$, in$, out, Date, Page_Order> {",
  );
});

test("a doc comment shows the rules, as text", () => {
  const text = emitDeclarations(
    schemaOf(`
      // A share.
      // @see elsewhere
      alias Percent = int check (this >= 0) check (this <= 100) "too much";
      data D { branch B { string s; check (s != "*/\`"); } }
      message Some<T> { repeated T items; check (size(items) > 0); }
      alias Few = Some<int> check (size(items) < 9);`),
  );
  const flat = text.replace(/\n *\*(?!\/)/g, "|");
  expect(flat).toContain("| A share.|| Rule: `this >= 0`|| Rule: `this <= 100`| @see elsewhere");
  expect(flat).toMatch(/Rule: `s != "\*\\\/\\u0060"` \*\/\n *type: "B"/);
  expect(flat).toContain("/** Rule: `size(items) > 0` */\nexport interface Some<T>");
  expect(flat).toContain("`size(items) > 0`|| Rule: `size(items) < 9`\n */\nexport type Few");
});

describe("the command", () => {
  const FILES = {
    "x.adt": `package p;
      message Page<T> { repeated T items; optional string next; message Cursor { optional T last; } }
      message Unused<T> {}
      alias Names = Page<string>;
      message Reply { Page<bool> flags; }`,
    "c.js": "export const c = {};",
  };

  test("says which spellings required and types take", async () => {
    const converted = [
      "p.Names",
      "p.Names.Cursor",
      "p.Page",
      "p.Page<string>",
      "p.Page.Cursor",
      "p.Reply.Page_bool",
    ];
    const config = {
      required: [
        "p.Page.next",
        "p.Page.Cursor.last",
        "p.Names.next",
        "p.Names.items",
        "p.Page<T>.next",
        "p.Page.nxt",
      ],
      types: Object.fromEntries(converted.map((name) => [name, "./c.js#c"])),
    };
    const { root } = createFolder({ ...FILES, "adtproto.json": JSON.stringify(config) });
    const { stderr } = await run("node", [CLI, "check"], { cwd: root });
    expect(stderr.match(/(?<=(required|types) names ).*/g)).toEqual([
      "p.Names.next, which is a member of an instance",
      "p.Names.items, which is a repeated field",
      "p.Page<T>.next, which is written with type arguments",
      "p.Page.nxt, which no schema declares; did you mean p.Page.next?",
      "p.Page, which is a generic type",
      "p.Page<string>, which is written with type arguments",
      "p.Page.Cursor, which is a type inside a generic type",
      "p.Reply.Page_bool, which is an instance that has no name in the schema",
    ]);
    expect(stderr.match(/Name p\.Page\.next, which holds for every instance/g)).toHaveLength(2);
  });

  test("encodes and decodes a named instance", async () => {
    const { root: cwd } = createFolder(FILES);
    const input = '{"items":["a"]}';
    const { bytes } = await succeed("node", [CLI, "encode", "x.adt", "Names"], { cwd, input });
    expect([...bytes]).toEqual([10, 1, 97]);
    const { stdout } = await succeed("node", [CLI, "decode", "x.adt", "p.Names"], {
      cwd,
      input: bytes,
    });
    expect(JSON.parse(stdout)).toEqual({ items: ["a"] });
  });

  test.each([
    ["Page<string>", /p\.Page is a generic type.*such as p\.Names, or add/s],
    ["p.Page.Cursor", /is inside the generic type Page.*such as p\.Names\.Cursor,/s],
    ["Unused", /No instance has a name yet.*alias X = Unused<\.\.\.>/s],
    ["Reply.Page_bool", /no message or data is named Reply\.Page_bool/],
  ])("refuses to decode %s", async (name, pattern) => {
    const { root: cwd } = createFolder(FILES);
    const { status, stderr } = await run("node", [CLI, "decode", "x.adt", name], {
      cwd,
      input: "",
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(pattern)]);
  });
});
