import { isSchema, SCHEMA_FILTER, Session, toError } from "@adtproto/plugin";
import { describe, expect, test } from "vitest";
import { createFolder } from "#testing/folders.js";

const CHAIN = {
  "order.adt": 'import "./price.adt";\nmessage Order { Price price; }\n',
  "price.adt": 'import "./unit.adt";\nmessage Price { int64 cents; Unit unit; }\n',
  "unit.adt": "enum Unit { EUR; }\n",
};

function open(files = CHAIN, options = {}) {
  const folder = createFolder(files);
  return { folder, session: new Session(options, folder.root) };
}

test.each([
  ["./x.adt", true, true],
  ["/a/X.PROTO?cpp", true, true],
  ["./x.adt?raw", false, true],
  ["./x.adt.js", false, false],
])("%s: isSchema is %s, and the filter %s", (id, isOurs, isMatched) => {
  expect([isSchema(id), SCHEMA_FILTER.test(id)]).toEqual([isOurs, isMatched]);
});

test("bad arguments are refused by name", () => {
  expect(() => new Session({ int46: "number" })).toThrow("unknown option int46");
  expect(() => open().session.load("x.js")).toThrow("x.js is not the path of a schema");
});

describe("load", () => {
  test("gives the code, its map and all that it depends on, and declares the schemas", () => {
    const { folder, session } = open();
    const loaded = session.load("order.adt");
    expect(loaded).toMatchObject({ errors: [], warnings: [], map: { sources: ["order.adt"] } });
    expect(loaded.code).toContain('from "./price.adt"');
    expect(loaded.dependencies.sort()).toEqual(Object.keys(CHAIN).map(folder.path));
    expect(loaded.missingDependencies).toContain(folder.path("adtproto.json"));
    expect(folder.read("unit.adt.d.ts")).toContain("EUR");
  });

  test("gives CommonJS, an inline map, and an artifact's text", () => {
    const { session } = open();
    const { code, map } = session.load("order.adt", { format: "cjs", inlineSourceMap: true });
    expect(code).toContain('require("./price.adt")');
    expect(JSON.parse(atob(/\n\/\/# sourceMappingURL=.*,(.*)\n$/.exec(code)[1]))).toEqual(map);
    expect(session.load("unit.adt?proto").code).toMatch(/^export default .*enum Unit/);
  });

  test("gives an error's position, and the missing file that would mend it", () => {
    const { folder, session } = open();
    folder.remove("unit.adt");
    const { code, errors, missingDependencies } = session.load("order.adt");
    expect(code).toBeUndefined();
    expect(errors).toMatchObject([
      { code: "import-not-found", file: folder.path("price.adt"), line: 1, column: 8 },
    ]);
    expect(toError(errors).stack).toContain("price.adt:1:8: error[import-not-found]");
    expect(missingDependencies).toContain(folder.path("unit.adt"));
  });

  test("only warns of a declaration that it cannot write", () => {
    const { folder, session } = open({ ...CHAIN, "unit.adt.d.ts": "// Mine" });
    expect(session.load("unit.adt")).toMatchObject({
      code: expect.stringContaining("EUR"),
      warnings: [{ code: "foreign-file", severity: "warning" }],
    });
    expect(folder.read("unit.adt.d.ts")).toBe("// Mine");
  });
});

describe("cacheKey", () => {
  test("follows the content of imports at any depth, and declares them", () => {
    const { folder, session } = open();
    const before = session.cacheKey("order.adt");
    expect(folder.exists("unit.adt.d.ts")).toBe(true);
    folder.write({ "unit.adt": "enum Unit { EUR; USD; }\n" });
    expect(session.cacheKey("order.adt")).not.toBe(before);
    folder.write(CHAIN);
    expect(new Session({}, folder.root).cacheKey("order.adt")).toBe(before);
    expect(session.cacheKey("order.adt", { format: "cjs" })).not.toBe(before);
  });

  test("follows the options, wherever they are set", () => {
    const { folder, session } = open();
    const configs = ["{}", '{ "int64": "string" }', '{ "include": "x" }', '{ "emit": "cpp" }', "{"];
    const keys = configs.map(
      (text) => folder.write({ "adtproto.json": text }) && session.cacheKey(),
    );
    expect(new Set(keys).size).toBe(configs.length);
    folder.remove("adtproto.json");
    expect(new Session({ int64: "string" }, folder.root).cacheKey()).toBe(keys[1]);
  });
});

test("every schema is declared, also after edits, and a fault is a warning", async () => {
  const { folder, session } = open({ ...CHAIN, "bad.adt": "message Bad { Nope x; }" });
  expect(session.writeDeclarations()).toMatchObject([
    { severity: "warning", file: folder.path("bad.adt"), line: 1, column: 15 },
  ]);
  expect(folder.exists("order.adt.d.ts")).toBe(true);

  const warnings = [];
  const watcher = session.watchDeclarations({ warn: (text) => warnings.push(text) });
  folder.write({ "new.adt": "message Fresh {}" });
  await expect.poll(() => folder.peek("new.adt.d.ts")).toContain("Fresh");
  folder.write({ "new.adt": "message Fresh {" });
  await expect.poll(() => warnings.join()).toContain("new.adt:1:");
  await watcher.close();
});

test("the artifacts go to the host's folder, unless there is an outDir", () => {
  const { folder, session } = open(CHAIN, { emit: "proto" });
  const names = ["price.adt.proto", "unit.adt.proto"];
  expect(session.assets(["price.adt"], "dist").assets.map(({ name }) => name)).toEqual(names);
  expect([session.emit(["price.adt"]), folder.list()]).toEqual([[], Object.keys(CHAIN)]);
  expect([session.emit(["price.adt"], "dist"), folder.list("dist")]).toEqual([[], names]);

  folder.write({ "adtproto.json": '{ "outDir": "out" }', "out/order.adt.proto": "// Mine" });
  expect([session.emit(["unit.adt"], "other"), folder.exists("other")]).toEqual([[], false]);
  expect(folder.exists("out/unit.adt.proto")).toBe(true);
  expect(session.emit(["order.adt"])).toMatchObject([{ code: "foreign-file" }]);
});
