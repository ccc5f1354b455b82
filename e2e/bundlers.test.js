import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { protoc, succeed } from "#testing/commands.js";
import { createFolder, openFolder } from "#testing/folders.js";
import { thrownBy } from "#testing/schemas.js";
import { AWKWARD, HAZARD } from "./support/awkward.js";
import { BUNDLERS, LOADERS } from "./support/bundlers.js";

const CLEAN = { errors: [], warnings: [] };

const APP = {
  "main.js": `import { Term } from "./schemas/query.adt";
    const bytes = Term.encode({ type: "Not", value: { type: "Literal", value: { big: 5n } } });
    console.log(bytes.join(" "), typeof Term.decode(bytes).value.value.big);`,
  "schemas/query.adt":
    'import "../common types/value.adt";\ndata Term {\n  branch Literal = Value;\n  branch Not = Term;\n}',
  "common types/value.adt": "message Value {\n  int64 big;\n}",
};
const APP_OUTPUT = "8 1 26 6 8 0 18 2 8 5 bigint\n";

const JSON_CODE = /duplicate object key|ignoreUnknownFields|useProtoFieldName/;

const execute = async (folder) => (await succeed("node", [folder.path("dist/main.mjs")])).stdout;

async function persistentCache(bundler, folder) {
  // Files that are as new as a build are not trusted by its cache.
  await succeed("find", [".", "-type", "f", "-exec", "touch", "-t", "202001010000", "{}", "+"], {
    cwd: folder.root,
  });
  const directory = folder.path("node_modules/.cache");
  return bundler.name === "webpack"
    ? { type: "filesystem", cacheDirectory: directory }
    : { type: "persistent", storage: { type: "filesystem", directory } };
}

describe.each([...BUNDLERS, ...LOADERS])("$name", (bundler) => {
  async function bundle(files, options) {
    const folder = createFolder(files);
    expect(await bundler.build(folder, options)).toMatchObject(CLEAN);
    return folder;
  }

  test("bundles an import, and writes only declarations beside the schemas", async () => {
    const folder = await bundle(APP);
    expect(await execute(folder)).toBe(APP_OUTPUT);
    expect(folder.list().filter((name) => !(name in APP))).toEqual([
      "common types/value.adt.d.ts",
      "common types/value.adt.d.ts.map",
      "dist/main.mjs",
      "dist/main.mjs.map",
      "schemas/query.adt.d.ts",
      "schemas/query.adt.d.ts.map",
    ]);
    expect(folder.read("schemas/query.adt.d.ts")).toContain('from "../common types/value.adt.js"');
  });

  test("leaves out all types but one, and the encoder of one that is only decoded", async () => {
    const types = Array.from(
      // webpack takes many seconds over a hundred.
      { length: bundler.name.startsWith("webpack") ? 10 : 100 },
      (_, n) =>
        `data Type${n}x { enum E { LEVEL${n}x; } branch Body { E field${n}x; repeated int list; } }`,
    );
    const main = (code) => ({ "many.adt": types.join("\n"), "main.js": code });
    const whole = await bundle(
      main('import { Type4x } from "./many.adt"; console.log(Type4x.typeName);'),
    );
    expect(new Set(whole.read("dist/main.mjs").match(/(?<=Type|LEVEL|field)\d+x/g))).toEqual(
      new Set(["4x"]),
    );
    expect(whole.read("dist/main.mjs")).toContain("EncodeError");
    expect(whole.read("dist/main.mjs")).not.toMatch(JSON_CODE);

    const half = await bundle(
      main(
        'import { decodeType4x } from "./many.adt"; console.log(decodeType4x(Uint8Array.of(8, 0, 18, 2, 8, 0)).field4x);',
      ),
    );
    expect(await execute(half)).toBe("LEVEL4x\n");
    expect(half.read("dist/main.mjs")).not.toMatch(/EncodeError|new Text(En|De)coder/);
  });

  test("emits the assets named in emit, which protoc takes, and serves them as text", async () => {
    const main = `${["proto", "cpp", "h"].map((kind) => `import ${kind} from "./schemas/query.adt?${kind}";`).join("")} console.log(JSON.stringify([proto, cpp, h]));`;
    const folder = await bundle({ ...APP, "main.js": main }, { emit: ["proto", "cpp"] });
    const assets = ["common types/value", "schemas/query"].flatMap((base) =>
      ["cc", "h", "proto"].map((kind) => `${base}.adt.${kind}`),
    );
    expect(folder.list("dist").filter((name) => name.includes(".adt"))).toEqual(assets);
    expect(JSON.parse(await execute(folder))).toEqual(
      ["proto", "cc", "h"].map((kind) => folder.read(`dist/schemas/query.adt.${kind}`)),
    );
    await protoc(["-o", "set.binpb", "schemas/query.adt.proto"], { cwd: folder.path("dist") });
  });

  test("reads adtproto.json, which its options override", async () => {
    const config = {
      include: ["lib"],
      int64: "string",
      emit: ["proto"],
      outDir: "generated",
      declarations: false,
    };
    const folder = await bundle(
      {
        "adtproto.json": JSON.stringify(config),
        "main.js":
          'import { A } from "./a.adt?v=1"; console.log(JSON.stringify(A.decode(Uint8Array.of(10, 2, 8, 7))));',
        "a.adt": 'import "deep/b.adt"; message A { B b; }',
        "lib/deep/b.adt": "message B { int64 n; }",
      },
      { int64: "number" },
    );
    expect(await execute(folder)).toBe('{"b":{"n":7}}\n');
    expect(folder.list().filter((name) => name.includes(".adt."))).toEqual([
      "generated/a.adt.proto",
      "generated/deep/b.adt.proto",
    ]);
  });

  test("maps the bundle back to the schema", async () => {
    const folder = await bundle(APP);
    const map = new TraceMap(folder.read("dist/main.mjs.map"));
    const lines = folder.read("dist/main.mjs").split("\n");
    const line = lines.findIndex((text) => /["`]big["`]/.test(text));
    const origin = originalPositionFor(map, {
      line: line + 1,
      column: lines[line].search(/["`]big["`]/),
    });
    expect([decodeURI(origin.source), origin.line]).toEqual([
      expect.stringMatching(/\/common types\/value\.adt$/),
      2,
    ]);
    expect(map.sourcesContent).toContain(APP["common types/value.adt"]);
  });

  test("reports every error of an imported schema at its place, and changes no file", async () => {
    const folder = await bundle(APP);
    const declarations = () =>
      ["schemas/query.adt.d.ts", "common types/value.adt.d.ts"].map(folder.read);
    const before = declarations();
    folder.write({
      "common types/value.adt": "message Value {\n  Vlaue big;\n  int small = 0;\n}",
    });
    const { errors } = await bundler.build(folder);
    expect(errors[0]).toMatch(/^(common )?types\/value\.adt:2:3 /);
    for (const text of [
      "unknown type Vlaue; did you mean Value?",
      "unknown-type",
      "  Vlaue big;",
      "field number 0 is out of range",
      "It must be from 1 to",
    ]) {
      expect(errors.join()).toContain(text);
    }
    expect(errors.join()).not.toMatch(/\n\s+at .*\.js/);
    expect(declarations()).toEqual(before);
  });

  test("shows a fault of an instance at its use, and in the generic type's file", async () => {
    const folder = createFolder({
      ...APP,
      "common types/range.adt": "message Range<T> { T low; check (low > 0); }",
      "common types/value.adt": 'import "./range.adt";\nmessage Value { Range<string> big; }',
    });
    const { errors } = await bundler.build(folder);
    expect(errors[0]).toMatch(/^(common )?types\/value\.adt:2:17 /);
    for (const text of ["range.adt:1:34", "T low; check (low > 0);"])
      expect(errors.join()).toContain(text);
  });

  test("reports a warning once, at its place", async () => {
    const folder = createFolder({
      ...APP,
      "common types/value.adt": "message Value {\n  int64 big; check {}\n}",
    });
    expect(await bundler.build(folder)).toMatchObject({
      errors: [],
      warnings: [
        expect.stringMatching(
          /^(common )?types\/value\.adt:2:14 .*JavaScript does not enforce it/s,
        ),
      ],
    });
  });

  test.each([
    [
      "a file in the way",
      { "schemas/query.adt.d.ts": "// mine" },
      /query\.adt\.d\.ts.*not generated by adtproto/,
    ],
    [
      "a misspelt option",
      { "adtproto.json": '{ "incldue": [] }' },
      /adtproto\.json:1:3.*did you mean include\?/s,
    ],
  ])("fails for %s, and names it", async (_, files, message) => {
    const folder = createFolder({ ...APP, ...files });
    expect((await bundler.build(folder)).errors.join()).toMatch(message);
    expect(folder.snapshot()).toMatchObject(files);
  });

  test("says what to install where no runtime resolves", async () => {
    const { errors } = await bundler.build(createFolder(APP, { runtime: false }));
    expect(errors.join()).toContain("Install @adtproto/runtime");
  });

  test("runs awkward names and text", async () => {
    // Rspack puts a module's path into a line comment of its own, where U+2028 ends the line.
    const tame = (text) =>
      bundler.name.startsWith("Rspack") ? text.replace("\u2028.adt", ".adt") : text;
    const folder = await bundle(
      {
        ...Object.fromEntries(Object.entries(AWKWARD).map((entry) => entry.map(tame))),
        "main.js": `import { Object as Thing } from "./globals.adt"; import { Id } from "./b/id.adt"; import { Commented } from "./text.adt";
        const thing = Thing.decode(Thing.encode({ map: new Map([["k", {}]]), data: new Uint8Array(), error: {} }));
        console.log(JSON.stringify([thing.map.size, Id.encode({ x: { a: 1 }, named: { s: "" } }).length, Commented.create().quoted]));`,
      },
      { schemas: [] },
    );
    expect(JSON.parse(await execute(folder))).toEqual([1, 8, `"\\${HAZARD}??/</script>\n`]);
  });

  test("takes schemas from an installed package and from a linked one", async () => {
    const linked = createFolder(
      { "package.json": '{ "name": "@team/linked" }', "linked.adt": "message Linked { int n; }" },
      { runtime: false },
    );
    const folder = createFolder({
      "node_modules/dep/package.json":
        '{ "name": "dep", "type": "module", "exports": { "./dep.adt": "./schemas/dep.adt" } }',
      "node_modules/dep/schemas/dep.adt": "message Dep { int n; }",
      "app.adt":
        'import "dep/dep.adt"; import "@team/linked/linked.adt"; message App { Dep dep; Linked linked; }',
      "main.js": `import { App } from "./app.adt"; import { Dep } from "dep/dep.adt";
        console.log(App.encode({ dep: { n: 1 }, linked: { n: 2 } }).join(" "), Dep.typeName);`,
    });
    folder.link("node_modules/@team/linked", linked.root);
    expect(await bundler.build(folder, { emit: "proto" })).toMatchObject(CLEAN);
    expect(await execute(folder)).toBe("10 2 8 1 18 2 8 2 Dep\n");
    expect(folder.list("node_modules/dep")).toEqual(["package.json", "schemas/dep.adt"]);
    expect(linked.list()).toEqual(["linked.adt", "package.json"]);
    // Nothing may be written for either schema, so their types are copied in.
    expect(folder.read("app.adt.d.ts")).toMatch(/^interface Dep \{/m);
    expect(folder.read("app.adt.d.ts")).toMatch(/^interface Linked \{/m);
    await protoc(
      [
        "-o",
        "set.binpb",
        "app.adt.proto",
        "dep/schemas/dep.adt.proto",
        "@team/linked/linked.adt.proto",
      ].map((arg) => arg.replace(/^@/, "./@")),
      { cwd: folder.path("dist") },
    );
  });
});

describe.each(BUNDLERS)("$name's plugin", (bundler) => {
  test("declares schemas that no code imports, and only warns of their faults", async () => {
    const folder = createFolder({
      ...APP,
      "later.adt": "message Later {}",
      "draft.adt": "message Draft { Nope n; }",
    });
    expect(await bundler.build(folder)).toMatchObject({
      errors: [],
      warnings: [expect.stringMatching(/^draft\.adt:1:17 .*unknown type Nope/s)],
    });
    expect(folder.read("later.adt.d.ts")).toContain("interface Later");
  });

  test.each(["speed", "size"])(
    "has JSON for %s only of the types that a TJson reaches",
    async (optimize) => {
      const files = {
        "used.adt": `import "other.adt";
        message Outer1x { Inner2x field1x; }
        message Unused3x { Unused4x field3x; }`,
        "other.adt": `import "google/protobuf/duration.proto";
        data Inner2x { branch Body { int64 field2x; } }
        message Unused4x { google.protobuf.Duration field4x; }`,
        "main.js": `import { Outer1xJson as json } from "./used.adt";
        console.log(json.stringify(json.parse('{"field1x":{"type":"BODY","body":{"field2x":7}}}')));`,
      };
      const folder = createFolder(files);
      expect(await bundler.build(folder, { optimize })).toMatchObject(CLEAN);
      expect(await execute(folder)).toBe('{"field1x":{"type":"BODY","body":{"field2x":"7"}}}\n');
      const code = folder.read("dist/main.mjs");
      expect(code).toMatch(JSON_CODE);
      expect(code).not.toMatch(/Unused\dx|field[34]x|10,000 years|FileDescriptorProto/);
      // A descriptor holds the file's name, and would be in base64.
      const literals = code.match(/[\w+/]{40,}/g) ?? [];
      expect(literals.filter((each) => Buffer.from(each, "base64").includes(".adt"))).toEqual([]);
    },
  );

  test("reports a fault once, however many schemas import it", async () => {
    const files = {
      "a.adt": 'import public "c.adt";',
      "b.adt": 'import public "c.adt";',
      "c.adt": "message C { Nope n; }",
    };
    const main = Object.keys(files)
      .map((name) => `export * from "./${name}";`)
      .join("");
    const { errors, warnings } = await bundler.build(createFolder({ ...files, "main.js": main }));
    expect([errors.length, warnings]).toEqual([1, []]);
  });

  test("refuses imports that conflict in protobuf only where it emits that", async () => {
    const folder = createFolder({
      "a.adt": 'import "b.adt"; import "c.adt"; message A { B b; C c; }',
      "b.adt": "enum B { NONE; }",
      "c.adt": "enum C { NONE; }",
      "main.js":
        'import { A } from "./a.adt"; console.log(A.encode({ b: "NONE", c: "NONE" }).join());',
    });
    expect(await bundler.build(folder)).toMatchObject(CLEAN);
    expect(await execute(folder)).toBe("8,0,16,0\n");
    expect((await bundler.build(folder, { emit: "proto" })).errors.join()).toContain(
      "protobuf-conflict",
    );
  });

  test("never takes a left-over x.adt.js for a deleted x.adt", async () => {
    const folder = createFolder({
      "main.js": 'import { X } from "./x.adt"; console.log(X);',
      "x.adt.js": "export const X = 1;",
    });
    expect((await bundler.build(folder)).errors.join()).toMatch(
      /x\.adt.*(no such file|does not exist)/,
    );
  });
});

test.each(["vite", "rollup", "webpack", "esbuild"])(
  "@adtproto/%s refuses an unknown option at once",
  async (name) => {
    const { default: adtproto } = await import(`@adtproto/${name}`);
    // webpack's command line prints only the stack.
    const text = expect.stringContaining("unknown option outdir; did you mean outDir?");
    expect(thrownBy(() => adtproto({ outdir: "x" }))).toMatchObject({ message: text, stack: text });
  },
);

describe.each(BUNDLERS.filter(({ name }) => /webpack|Rspack/.test(name)))("$name", (bundler) => {
  test("leaves ?raw to the user's rule", async () => {
    const folder = createFolder({
      "x.adt": "message X {}",
      "main.js": 'import text from "./x.adt?raw"; console.log(text);',
    });
    expect(
      await bundler.build(
        folder,
        {},
        { module: { rules: [{ resourceQuery: /raw/, type: "asset/source" }] } },
      ),
    ).toMatchObject(CLEAN);
    expect(await execute(folder)).toBe("message X {}\n");
  });

  test("output.clean spares an outDir inside the output folder", async () => {
    const folder = createFolder(APP);
    await bundler.build(
      folder,
      { emit: "proto", outDir: "dist/proto" },
      { output: { path: folder.path("dist"), clean: true } },
    );
    expect(folder.list("dist/proto")).toHaveLength(2);
  });

  test("a new option, or a new adtproto.json above the root, is a miss of its persistent cache", async () => {
    const outer = createFolder(
      Object.fromEntries(Object.entries(APP).map(([name, text]) => [`web/${name}`, text])),
    );
    const folder = openFolder(outer.path("web"));
    const cache = await persistentCache(bundler, folder);
    const usesNumbers = async (options) => {
      await bundler.build(folder, options, { cache, mode: "development" });
      return /\.asNumber\(/.test(folder.read("dist/main.mjs"));
    };
    expect([
      await usesNumbers({}),
      await usesNumbers({ int64: "number" }),
      await usesNumbers({}),
    ]).toEqual([false, true, false]);
    outer.write({ "adtproto.json": '{ "int64": "number" }' });
    expect(await usesNumbers({})).toBe(true);
  });

  test("brings back a deleted declaration and the assets on a hit of its persistent cache", async () => {
    // The schemas option selects nothing, so that only the bundle's own modules lead to them.
    const options = { schemas: [], emit: ["proto"] };
    const folder = createFolder(APP);
    const cache = await persistentCache(bundler, folder);
    await bundler.build(folder, options, { cache, mode: "development" });
    for (const name of ["schemas/query.adt.d.ts", "dist"]) folder.remove(name);
    const { modules, ...result } = await bundler.build(folder, options, {
      cache,
      mode: "development",
    });
    expect(result).toEqual(CLEAN);
    expect(modules.filter(({ name }) => name?.endsWith(".adt")).map(({ built }) => built)).toEqual([
      false,
      false,
    ]);
    expect(["schemas/query.adt.d.ts", "dist/schemas/query.adt.proto"].map(folder.exists)).toEqual([
      true,
      true,
    ]);
  });
});

test("esbuild takes no left-over x.adt.js through tsconfig's paths either", async () => {
  const folder = createFolder({
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    "main.js": 'export * from "@/x.adt";',
    "src/x.adt.js": "export const X = 1;",
  });
  const { errors } = await BUNDLERS.find(({ name }) => name === "esbuild").build(folder);
  expect(errors.join()).toMatch(/src\/x\.adt.*no such file/);
});
