import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { run as adtproto } from "@adtproto/cli";
import { format, Source } from "@adtproto/compiler";
import ts from "typescript";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { CLI, run, STRICT_OPTIONS } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { generate } from "#testing/schemas.js";
import { readPage } from "../../../e2e/support/manual.js";

/** The smallest library that has Map and bigint, since each conversion parses it. */
const compilerOptions = {
  lib: ["es5", "es2015.collection", "es2015.symbol"],
  types: [],
  module: "esnext",
  moduleResolution: "bundler",
};
const NATIVE = { wellKnown: "native", maps: "object" };

/** Converts in.ts in this process. Each of `faults` is a headline without the folder. */
async function convert(
  source,
  { names = [], files = {}, options = NATIVE, output = "out.adt" } = {},
) {
  const folder = createFolder({
    "in.ts": source,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "adtproto.json": JSON.stringify(options),
    ...files,
  });
  const spy = vi.spyOn(console, "error").mockImplementation(() => {});
  const status = await adtproto([
    "convert",
    folder.path("in.ts"),
    ...names,
    "-o",
    folder.path(output),
  ]);
  // The folder is shown as an absolute or a relative path, depending on where the checkout lies.
  const reports = spy.mock.calls.map(([text]) => text.replace(/[^\s"]*adtproto-test-\w+\//g, ""));
  spy.mockRestore();
  const faults = reports.map((report) => report.split("\n")[0]);
  return { folder, status, reports, faults, text: folder.peek(output) };
}

const squeezed = (text) => text.replace(/\s+/g, " ");

const ORIGINALS = `
/** @adt int32 */
export type Count = number;
export type Status = "open" | "done";
const SIZES = ["small", "large", "done"] as const;
export type Size = (typeof SIZES)[number];
interface Stamped { /** When it happened. */ at: Date; id: bigint }
export interface User { name: string; userID: string; age?: Count; friends: User[] }
export interface Page<T> { items: T[]; next?: string; edge: { first?: T } }
export type Result<T, E> = { type: "Ok"; value: T } | { type: "Err"; value: E };
export type Tree<T> = { type: "Leaf" } | { type: "Node"; children: Tree<T>[]; item: T };
export type Lookup = Result<Page<User>, Status>;
/** Someone came. */
export interface Joined extends Stamped { type: "Joined"; user: User; source: { app: string } }
export type Event =
  | Joined
  /** A file came or went. */
  | (Stamped & { type: "added" | "removed"; data: Uint8Array; source: { app: string } })
  | (Stamped & {
      type: "User";
      source: { app: string };
      patch: Partial<Pick<User, "age" | "name">>;
      whole: Readonly<Omit<User, "friends">>;
      by: User;
      sizes: Record<string, Size>;
      perStatus: Record<Status, number>;
      tree: Tree<Count>;
      ratio: number; /** @adt int64 */ millis: number;
      /** @deprecated */
      cause?: { type: "Manual" } | { type: "After"; event: Event };
    });
`;

describe("types that have a form of their own", () => {
  let result;
  beforeAll(async () => {
    result = await convert(ORIGINALS);
  });

  test("convert without a warning, to formatted text with numbers and comments", () => {
    const { status, faults, text } = result;
    expect([status, faults]).toEqual([0, []]);
    expect(format(new Source("x.adt", "x.adt", text))).toBe(text);
    for (const part of [
      "enum Size { small = 0; large = 1; done = 2; }",
      "message User { string name = 1; string userID = 2; optional Count age = 3; repeated User friends = 4; }",
      "data Result<T, E> { branch Ok = T [tag = 0, field = 2]; branch Err = E [tag = 1, field = 3]; }",
      "alias Lookup = Result<Page<User>, Status>;",
      "// When it happened. google.protobuf.Timestamp at = 2; int64 id = 3; Source source = 4;",
      "// Someone came. branch Joined [tag = 0, field = 5] { .User user = 1; }",
      "// A file came or went. branch removed [tag = 2, field = 7] { bytes data = 1; }",
      "double ratio = 7; int64 millis = 8 [jstype = JS_NUMBER];",
      "cause = 9 [deprecated = true];",
    ])
      expect(squeezed(text)).toContain(part);
    expect(text).not.toContain("message Joined");
  });

  test("keep their values on the wire, and are assignable both ways", () => {
    const user = { name: "Ada", userID: "u", age: 36, friends: [] };
    const shared = { at: new Date(86_400_001), id: 2n ** 60n, source: { app: "web" } };
    const added = { ...shared, type: "added", data: Uint8Array.of(1, 2) };
    const values = {
      Lookup: {
        type: "Ok",
        value: { items: [{ ...user, friends: [user] }], edge: { first: user } },
      },
      Event: {
        ...shared,
        type: "User",
        patch: { age: 1 },
        whole: { name: "Bo", userID: "b" },
        by: user,
        sizes: { shirt: "large" },
        perStatus: { open: 1, done: 0.5 },
        tree: { type: "Node", item: 7, children: [{ type: "Leaf" }] },
        ratio: 0.1,
        millis: 2 ** 50,
        cause: { type: "After", event: added },
      },
    };
    const folder = generate(result.text, NATIVE);
    const module = folder.load();
    for (const [name, value] of Object.entries(values)) {
      const { decode, encode, from } = module[name];
      expect(decode(encode(from(value)))).toEqual(value);
    }

    const both = ["Event", "Lookup", "Tree<string>", "Result<bigint, Date>"].map(
      (type, index) => `
        export const to${index} = (value: original.${type}): generated.${type} => value;
        export const from${index} = (value: generated.${type}): original.${type} => value;`,
    );
    folder.write({
      "in.ts": ORIGINALS,
      "both.ts": `
        import type * as original from "./in";
        import type * as generated from "./x.adt";
        ${both.join("")}
        // @ts-expect-error
        export const wrong = (value: generated.Event): original.Lookup => value;`,
    });
    const settings = { ...STRICT_OPTIONS, exactOptionalPropertyTypes: false, skipLibCheck: true };
    const { options } = ts.convertCompilerOptionsFromJson(settings, folder.root);
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([folder.path("both.ts")], options));
    expect(
      errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
    ).toEqual([]);
  });
});

/** Each row is a line of TypeScript, and the starts of what is reported on that line. */
function expectByLine(rows, faults) {
  const expected = rows.flatMap(([, ...starts], index) =>
    starts.map((start) => expect.stringContaining(`${index + 1}: ${start}`)),
  );
  expect(faults.map((fault) => fault.replace(/^in\.ts:(\d+):\d+/, "$1"))).toEqual(expected);
}

const sourceOf = (rows) => rows.map(([line]) => line).join("\n");

test("a warning says how a value changes, and the value changes so", async () => {
  const rows = [
    [
      "export enum Level { Low = 1, High = 5, Top = 5 }",
      'warning[numeric-enum]: Level is a numeric enum, but its values come back as names: 1 as "Low"',
    ],
    ['export enum Color { Red = "red" }'],
    [
      'export type Phase = "in-progress" | "done";',
      "warning[changed-type]: Phase becomes a string with a rule",
    ],
    ['export type Id = string & { brand: "Id" };', "warning[changed-type]: Id is string &"],
    ["export type Ids = readonly Id[];", "warning[written-out]: Ids is a list"],
    ["export type Maybe<T> = T | null;", "warning[written-out]: Maybe is generic"],
    [
      "export type Reply = { ok: true; error?: never } | { ok: false; error: string };",
      'warning[renamed-discriminant]: Reply is discriminated by "ok", but a data by "type": { ok: true } becomes { type: "OkTrue" }',
    ],
    [
      'export type Action = { type: "a.b" } | { type: "a_b" };',
      'warning[renamed]: the tag "a.b" becomes "a_b2"',
    ],
    [
      "export class Point { x = 1; move() {} }",
      "warning[changed-type]: Point is a class, but comes back as a plain object, without move",
    ],
    ["interface Box<T> { item: T }"],
    ["/** @adt ignore */ export type Listener = () => void;"],
    ["enum Kind { Dot, Dash }"],
    [
      "export type Sign = { type: Kind.Dot } | { type: Kind.Dash };",
      'warning[renamed]: the tag 0 becomes "Dot"',
      'warning[renamed]: the tag 1 becomes "Dash"',
    ],
    [
      "export interface All { level: Level; color: Color; phase: Phase; ids: Ids; box: Box<string[]>;",
    ],
    ["  note: Maybe<string>;", "warning[null-as-absent]: All.note"],
    ["  tags?: string[];", "warning[absent-as-empty]: All.tags"],
    ["  grid: number[][];", "warning[wrapped-collection]: All.grid"],
    [
      "  user_id: string; userId: string;",
      'warning[renamed]: the property "user_id" becomes "userId2"',
    ],
    ["  valueOf: string;", 'warning[renamed]: the property "valueOf" becomes "valueOf$"'],
    ["  at: Date; until: Date;", "warning[needs-option]: every Date comes back as a Timestamp"],
    [
      "  names: Map<number, string>;",
      "warning[changed-type]: All.names has keys of number, which become int32",
    ],
    ["  /** @adt ignore */ onChange(): void }"],
  ];
  const { status, faults, text } = await convert(sourceOf(rows), { options: {} });
  expectByLine(rows, faults);
  expect(status).toBe(0);

  const { All } = generate(text).load();
  const kept = {
    color: "red",
    phase: "in-progress",
    ids: ["a"],
    box: { item: ["b"] },
    grid: [{ values: [1.5] }],
    userId: "c",
    userId2: "d",
    valueOf$: "e",
    names: new Map([[1, "f"]]),
  };
  const input = { ...kept, level: 5, note: null, at: new Date(1000), until: new Date(0) };
  expect(All.decode(All.encode(All.from(input)))).toMatchObject({
    ...kept,
    level: "High",
    note: undefined,
    tags: [],
    at: { seconds: 1n },
  });
  expect(() => All.from({ ...input, phase: "lost" })).toThrow("All.phase");
});

test("what has no form is named where it stands, and nothing is written", async () => {
  const rows = [
    ['import type { Gone } from "./gone";'],
    ["interface Middle extends Gone {}", "error[unresolved-type]: TypeScript cannot resolve Gone"],
    ['export * from "./lost";', 'error[unresolved-type]: TypeScript cannot resolve "./lost"'],
    ["export type Handler<T> = (event: T) => void;", "error[no-form]: Handler is a function"],
    ["export enum Half { A = 0.5 }", "error[no-form]: Half is an enum with the member A = 0.5"],
    ["export interface Bad extends Middle {"],
    ["  run(): void;", "error[no-form]: Bad.run is a function"],
    ["  pair: [number, string];", "error[no-form]: Bad.pair is a tuple"],
    [
      "  either: string | number;",
      "error[no-discriminant]: Bad.either is a union without a discriminant: string is no",
    ],
    [
      '  twice: { type: "a"; x: string } | { type: "a" };',
      'error[no-discriminant]: Bad.twice is a union without a discriminant: two members have type: "a"',
    ],
    ["  inner: { set: Set<string> };", "error[no-form]: Bad.inner.set is the built-in Set"],
    ["  holes: (string | null)[];", "error[no-form]: Bad.holes is a list that may hold null"],
    ["  keys: Map<Date, string>;", "error[no-form]: Bad.keys is a map with keys of Date"],
    [
      "  open: { a: string; [key: string]: string };",
      "error[no-form]: Bad.open is an object with an index signature",
    ],
    ["  missing: Gone[];", "error[unresolved-type]: TypeScript cannot resolve Gone"],
    ["  /** @adt int */ count: number }", "error[invalid-tag]: @adt int does not fit Bad.count"],
    [
      "interface Deep<T> { a: Deep<T[]>; b: Deep<Map<string, T>> }",
      "error[endless-type]: Endless.a",
    ],
    ["export type Endless = Deep<string[]>;"],
  ];
  const { status, faults, reports, folder } = await convert(sourceOf(rows), { options: {} });
  expectByLine(rows, faults);
  expect([status, folder.exists("out.adt")]).toEqual([1, false]);
  expect(reports.find((report) => report.includes("tuple"))).toMatch(
    /^in\.ts:8:3: .*> +8 \| {3}pair: .*\| {3}\^{4}\n.*help: Use an object with a property for each/s,
  );
});

test.for([
  ["export interface A { a: ; }", [], 1, "in.ts:1:25: error[invalid-typescript]: Type expected."],
  ["export const a = 1;", [], 1, "in.ts: error[no-types]"],
  ["export interface User {}", ["Usr"], 2, "no type is named Usr; did you mean User?"],
  [
    "interface P<T> { p: T }\nexport interface D<T> { d?: D<P<T>> }",
    [],
    1,
    "in.ts:2:25: error[endless-generic]",
  ],
])("%s is refused", async ([source, names, status, fault]) => {
  expect(await convert(source, { names })).toMatchObject({
    status,
    faults: [expect.stringContaining(fault)],
    text: "",
  });
});

test("a legacy code page is not misread in silence", async () => {
  const { faults } = await convert(Buffer.from("/** café */ export interface A {}", "latin1"));
  expect(faults).toEqual([expect.stringContaining("in.ts:1:8: warning[legacy-encoding]")]);
});

test("named types bring what they use, through the paths of a referenced tsconfig", async () => {
  const app = {
    compilerOptions: { ...compilerOptions, strict: false, paths: { "@/*": ["./lib/*"] } },
  };
  const { faults, text } = await convert(
    `import type { Money as Price } from "@/money";
     interface Money { local: Region }
     type Unwrap<T> = T extends { output: infer Output } ? Output : never;
     declare const schema: { output: { sku: string } };
     type Item = Unwrap<typeof schema>;
     /** @format uint32 */ type Count = number;
     interface Order { counts: Readonly<Count[]>; one: NonNullable<Count>; price?: Price; money: Money; item: (typeof schema)["output"] }
     export type Unwanted = () => void;`,
    {
      names: ["Order"],
      files: {
        "tsconfig.json":
          '{ "files": [], "references": [{ "path": "./none" }, { "path": "./app.json" }] }',
        "app.json": JSON.stringify(app),
        "lib/money.ts": "export interface Money { cents: bigint }",
        "globals.d.ts": 'type Region = "eu" | "us";',
      },
    },
  );
  expect(faults).toEqual([expect.stringContaining('the type "Money" becomes "Money2"')]);
  expect(squeezed(text)).toContain(
    "repeated Count counts = 1; Count one = 2; optional Money2 price = 3; Money money = 4; Item item = 5;",
  );
  expect(text).toContain("alias Count = uint32;");
  expect(squeezed(text)).toContain("enum Region { eu = 0; us = 1; }");
});

describe("-o", () => {
  test("replaces no file, and follows no link", async () => {
    const { folder, status, text } = await convert("export interface A {}", {
      files: { "out.adt": "mine" },
    });
    expect([status, text]).toEqual([1, "mine"]);
    folder.link("link.adt", folder.path("target.adt"));
    const linked = await run("node", [CLI, "convert", "in.ts", "-o", "link.adt"], {
      cwd: folder.root,
    });
    expect([linked.status, folder.exists("target.adt")]).toEqual([1, false]);
    expect(linked.stderr).toContain("this file exists");
  });

  test("keeps a file that appears during the conversion", async () => {
    // The project's own TypeScript is loaded after the first look at the output, and makes the file.
    const compiler = `
      require("node:fs").writeFileSync(__dirname + "/../../out.adt", "theirs");
      module.exports = require(${JSON.stringify(createRequire(import.meta.url).resolve("typescript"))});`;
    const files = { "node_modules/typescript/index.js": compiler };
    expect(await convert("export interface A {}", { files })).toMatchObject({
      status: 1,
      faults: [expect.stringContaining("this file exists")],
      text: "theirs",
    });
  });
});

test("the manual's example is what the command prints, also beside TypeScript 7", async () => {
  const page = readPage("docs/from-typescript.md");
  const block = (language) => new RegExp(`\`\`\`${language}\n.*\n([^\`]*)`).exec(page)[1];
  const { root } = createFolder({
    "drawing.ts": block("ts"),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "node_modules/typescript/index.js": 'exports.version = "7.0.0";',
  });
  expect(await run("node", [CLI, "convert", "drawing.ts"], { cwd: root })).toMatchObject({
    status: 0,
    stdout: block("proto"),
    stderr: "",
  });
});

test("without a compiler API, the error says what to install", async () => {
  const folder = createFolder({ "in.ts": "export interface A {}" }, { runtime: false });
  // A copy of the command, from where the checkout's TypeScript cannot be found.
  for (const part of ["bin", "dist", "package.json"])
    cpSync(`${CHECKOUT}/packages/cli/${part}`, folder.path(part), { recursive: true });
  folder.install(...Object.keys(JSON.parse(folder.read("package.json")).dependencies));
  const attempt = () => run("node", ["bin/adtproto.js", "convert", "in.ts"], { cwd: folder.root });
  expect(await attempt()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /typescript-not-found.*none is installed\n.*Install typescript@6/,
    ),
  });
  folder.write({ "node_modules/typescript/index.js": 'exports.version = "7.0.0";' });
  expect((await attempt()).stderr).toContain("but version 7.0.0 is installed");
});
