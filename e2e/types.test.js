import fc from "fast-check";
import { expect, test } from "vitest";
import { CLI, run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";
import { AWKWARD } from "./support/awkward.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";

const SCHEMAS = {
  "expr.adt": `import "./kinds.adt";
    data Expr { branch Number = double; branch Call { string name; repeated Expr args; } branch Nil; branch List = repeated Expr; }
    message User { Id id; optional string nick; repeated Role roles; map<int64, bytes> keys; Role main [default = GUEST];
      oneof contact { string email; uint64 phone; } Big code [jstype = JS_STRING]; optional Expr.ExprType kind; }
    message Loose { repeated int items; }`,
  "kinds.adt": "alias Id = string; alias Big = int64; enum Role { GUEST; ADMIN; }",
};

/** Writes the declarations with the command, and gives tsc's errors as "line code". */
async function typeCheck(files, { flags = [], compilerOptions = {} } = {}) {
  const folder = createFolder({
    ...files,
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...STRICT_OPTIONS, ...compilerOptions } }),
  });
  folder.link(
    "node_modules/@standard-schema/spec",
    `${CHECKOUT}/node_modules/@standard-schema/spec`,
  );
  await succeed("node", [CLI, "build", "--emit", "dts", ...flags], { cwd: folder.root });
  const { stdout } = await run("node", [TSC, "--pretty", "false"], { cwd: folder.root });
  return stdout.split("\n").filter((line) => /^\S/.test(line));
}

const USAGE = `
  import type { StandardSchemaV1 } from "@standard-schema/spec";
  import { Expr, Expr_Call, Loose, User, decodeExpr, encodeExpr } from "./expr.adt";
  import { type Id, Role } from "./kinds.adt";
  import proto from "./expr.adt?proto";
  import cpp from "./expr.adt?cpp";

  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const same = <A, B>(_proof: Same<A, B>) => {};

  export function show(expr: Expr): string {
    switch (expr.type) {
      case "Number": return expr.value.toFixed();
      case "Call": return expr.name + expr.args.map(show).join();
      case "List": return expr.value.map(show).join();
      case "Nil": return proto + cpp;
    }
  }
  const buffer: ArrayBuffer = encodeExpr({ type: "Nil" }, { pooled: false, maxDepth: 5 }).buffer;
  same<ReturnType<typeof decodeExpr>, Expr>(true);
  same<Id, string>(true);
  same<Role, "GUEST" | "ADMIN">(true);
  same<typeof Role.ADMIN, "ADMIN">(true);
  same<User["keys"], Map<bigint, Uint8Array<any>>>(true);
  same<User["code"], string>(true);
  same<User["kind"], Expr["type"] | undefined>(true);
  same<User["contact"], { type: "email"; value: string } | { type: "phone"; value: bigint } | undefined>(true);
  same<StandardSchemaV1.InferOutput<typeof Expr>, Expr>(true);
  const standard: StandardSchemaV1<User> = User;
  const user: User = User.create({ id: "u", code: "1", nick: undefined });
  const call: Expr = { type: "Call", ...Expr_Call.create({ name: "f" }) };
  const made: Expr[] = [Expr.create({ type: "Call", name: "f" }), Expr.create({ type: "List" })];
  Loose.create();
  const unknown: unknown = user;
  if (Expr.wellFormed(unknown)) show(unknown);
  const paths: string[] = Expr.check(unknown).map(({ path }) => path);`;

test("tsc --strict accepts the declarations and narrows on type", async () => {
  expect(await typeCheck({ ...SCHEMAS, "main.ts": USAGE })).toEqual([]);
});

test("with declarations: nodenext, so does Node's own resolution", async () => {
  const compilerOptions = {
    module: "nodenext",
    moduleResolution: "nodenext",
    allowArbitraryExtensions: true,
  };
  expect(
    await typeCheck(
      { ...SCHEMAS, "main.ts": USAGE },
      { flags: ["--declarations", "nodenext"], compilerOptions },
    ),
  ).toEqual([]);
});

test("tsc rejects each wrong use, on its own line", async () => {
  const mistakes = [
    'Expr.encode({ type: "Number", value: "1" });',
    'Expr.encode({ type: "Nil", value: 1 });',
    'Expr.encode({ type: "Call", name: "f" });',
    'Expr.encode({ type: "Nope" });',
    "Expr.decode(new Uint8Array()).name;",
    'function missed(expr: Expr): number { switch (expr.type) { case "Number": case "Call": case "List": return 1; } }',
    'Expr.create({ type: "Number" });',
    'User.create({ code: "1" });',
    "User.create();",
    'User.create({ id: "u", code: "1", roles: ["ROOT"] });',
    'User.create({ id: "u", code: "1", contact: { type: "phone", value: 1 } });',
  ];
  const errors = await typeCheck({
    ...SCHEMAS,
    "main.ts": ['import { Expr, User } from "./expr.adt";', ...mistakes].join("\n"),
  });
  expect(errors.map((error) => /^main\.ts\((\d+),/.exec(error)?.[1])).toEqual(
    mistakes.map((_, index) => `${index + 2}`),
  );
});

test("the declarations of awkward and of random schemas are sound", async () => {
  const random = fc
    .sample(fc.gen(), { seed: 1, numRuns: 30 })
    .map((gen, index) => [`r${index}.adt`, printAdt(randomSchema(dice(gen), `r${index}`))]);
  const main = `
    import { Object as Thing, Uint8Array as Bytes, delete$ } from "./globals.adt";
    import "./uses-exports.adt";
    import { Inherited } from "./properties.adt";
    import { Id } from "./b/id.adt";
    Thing.encode({ map: new Map(), data: new Uint8Array(), error: {} });
    Bytes.create().bytes.byteLength;
    delete$.encode({ new: "1" });
    Inherited.encode({ constructor$: true });
    Id.encode({ x: { a: 1 } });`;
  expect(await typeCheck({ ...AWKWARD, ...Object.fromEntries(random), "main.ts": main })).toEqual(
    [],
  );
});

test("an open data has to be handled for a branch that is unknown", async () => {
  const errors = await typeCheck({
    "x.adt": "open data D { branch A; repeated int list; } message M { D.DType kind; }",
    "main.ts": `import { D, type M } from "./x.adt";
      export function size(d: D): number {
        switch (d.type) {
          case "A": return 0;
          case "$unknown": return d.$unknown.length + d.list.length;
        }
      }
      export const made: D = D.create({ type: "$unknown", $unknown: new Uint8Array() });
      // @ts-expect-error
      export const only = (d: D): "A" => d.type;
      // @ts-expect-error
      export const bare: D = { type: "$unknown", list: [] };
      // @ts-expect-error
      export const tag: M = { kind: "$unknown" };`,
  });
  expect(errors).toEqual([]);
});

test("a data with many branches and shared fields narrows and is created like any other", async () => {
  const times = (make) => Array.from({ length: 40 }, (_, at) => make(at)).join("");
  const errors = await typeCheck({
    "wide.adt": `open data Wide { string id; branch List = repeated int;
      ${times((at) => `branch B${at} = int; repeated int f${at};`)} }`,
    "main.ts": `import { Wide } from "./wide.adt";
      const wide: Wide = Wide.create({ type: "List", id: "a" });
      const shared: number[] = wide.f3;
      export const first: number = wide.type === "B7" ? wide.value : wide.type === "$unknown" ? wide.$unknown.length : shared.length;
      // @ts-expect-error
      Wide.create({ type: "B1", id: "a" });
      // @ts-expect-error
      Wide.create({ type: "List" });`,
  });
  expect(errors).toEqual([]);
});
