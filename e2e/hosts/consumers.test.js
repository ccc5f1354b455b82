// Libraries that take our values and codecs, and engines that lack parts of the web platform.

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { generate, load } from "#testing/schemas.js";
import { installProject } from "./support/projects.js";

let project;
let require;
beforeAll(async () => {
  project = await installProject("consumers", { packages: [], flags: ["--ignore-scripts"] });
  require = createRequire(project.path("package.json"));
});

const schemaNamed = (name) => ({ [name]: project.read(`schemas/${name}`) });

let copies = 0;
/** The path of a copy of a script in `src`, beside the module of its schema under these options. */
function withOptions(script, schema, options) {
  const folder = `copy-${copies++}`;
  project.write({
    [`${folder}/${script}`]: project.read(`src/${script}`),
    [`${folder}/${schema}.js`]: generate(schemaNamed(schema), options).read(`${schema}.js`),
  });
  return project.path(`${folder}/${script}`);
}

const importWith = (script, options) =>
  import(pathToFileURL(withOptions(script, "user.adt", options)).href);

const PLAIN_DATA = { int64: "string", maps: "object", unknownFields: "drop" };
const ANN = { name: "Ann", id: "7", scores: { chess: 3 } };

describe.each(["speed", "size"])("optimized for %s", (optimize) => {
  test("tRPC takes a codec for a validator", async () => {
    const { greet } = await importWith("trpc.js", { ...PLAIN_DATA, optimize });
    expect(await greet(ANN)).toMatchObject({ status: 200, result: { data: "Hello, Ann" } });
    expect(await greet({ ...ANN, name: 42 })).toMatchObject({
      status: 400,
      error: { message: expect.stringContaining("expected a string, got 42") },
    });
  });

  test("RTK Query takes a codec for a Standard Schema", async () => {
    const { query } = await importWith("redux.js", { ...PLAIN_DATA, optimize });
    expect((await query(ANN)).data).toEqual(ANN);
    const { data, error } = await query({ ...ANN, scores: { chess: "3" } });
    expect([data, error.issues]).toMatchObject([undefined, [{ path: ["scores", "chess"] }]]);
  });

  test.each([
    [{}, undefined],
    [{ int64: "number" }, undefined],
    [{ int64: "bigint" }, "payload.id"],
    [{ maps: "Map" }, "payload.scores"],
    [{ unknownFields: "keep" }, "payload.$unknown"],
  ])("with plain data but for %j, Redux Toolkit complains of %s", async (changes, path) => {
    const { keep } = await importWith("redux.js", { ...PLAIN_DATA, ...changes, optimize });
    const { User } = load(schemaNamed("user.adt"));
    const fromNewerServer = Uint8Array.of(...User.encode(User.from(ANN)), 0x78, 1);
    const complain = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => complain.mockRestore());
    expect(keep(fromNewerServer)).toMatchObject([{ name: "Ann" }]);
    expect(complain.mock.calls[0]?.[0].match(/path: `(.*?)`/)[1]).toBe(path);
  });
});

// The codec goes different ways by a string's length and by its first letter outside ASCII.
const PIECES = ["a", "é", "€", "😀", "aé€😀", "\ud83d", "\ude00", "\ude00\ud83d", "\ufeff", "\0"];
const INPUT = {
  texts: ["", ...PIECES, `${"a".repeat(70)}é`, "a".repeat(20_000)].concat(
    [2, 9, 49, 130, 700].flatMap((count) => PIECES.map((piece) => piece.repeat(count))),
  ),
  invalid: [
    [0xff],
    [0xc3],
    [0xc0, 0x80],
    [0xed, 0xa0, 0x80],
    [0xf4, 0x90, 0x80, 0x80],
    [...Array(90).fill(97), 0xe2, 0x82, 97],
  ],
  numbers: {
    signed: "-9223372036854775808",
    fixed: ["18446744073709551615", "9007199254740993", "1"],
    totals: { é: "-4294967297", b: "9223372036854775807" },
    ratio: 0.1,
  },
};

const HERMES = {
  linux: "linux64-bin/hermes",
  darwin: "osx-bin/hermes",
  win32: "win64-bin/hermes.exe",
};

const ENGINES = {
  jsdom(code) {
    const { window } = new (require("jsdom").JSDOM)("", { runScripts: "outside-only" });
    window.print = vi.fn();
    window.eval(code);
    return window.print.mock.calls[0][0];
  },
  async Hermes(code) {
    // It has no classes and no block scope, which React Native's Babel preset transforms too.
    const plugins = ["classes", "block-scoping"].map((name) =>
      require(`@babel/plugin-transform-${name}`),
    );
    const lowered = require("@babel/core").transformSync(code, {
      plugins,
      configFile: false,
      sourceType: "script",
    });
    project.write({ "hermes.js": lowered.code });
    const hermes = project.path(`node_modules/hermes-engine-cli/${HERMES[process.platform]}`);
    return (await project.succeed(hermes, ["-w", "hermes.js"])).stdout;
  },
};

describe.each(Object.keys(ENGINES))("in %s", (engine) => {
  test.each(["speed", "size"])(
    "strings, numbers and errors are Node's, for %s",
    async (optimize) => {
      const { outputFiles } = await build({
        entryPoints: [withOptions("engine.js", "samples.proto", { optimize })],
        define: { INPUT: JSON.stringify(INPUT) },
        bundle: true,
        write: false,
        target: engine === "Hermes" ? "es2016" : "es2022",
        supported: { bigint: true },
      });
      const report = JSON.parse(await ENGINES[engine](outputFiles[0].text));

      const { Sample } = load(schemaNamed("samples.proto"));
      const bytesOf = (input) => Sample.encode(Sample.from(input)).join();
      const failure = (name, code, path) => ({ is: [name, "Error"], code, path });
      expect(report).toEqual({
        globals: ["undefined", "undefined", "undefined"],
        texts: INPUT.texts.map((strict) => ({
          bytes: bytesOf({ strict }),
          text: strict.toWellFormed(),
        })),
        strict: INPUT.invalid.map(() => failure("DecodeError", "invalid-value", "Sample.strict")),
        lenient: INPUT.invalid.map((bytes) => new TextDecoder().decode(Uint8Array.from(bytes))),
        numbers: { bytes: bytesOf(INPUT.numbers), value: INPUT.numbers },
        errors: [
          failure("EncodeError", "unknown-key", "Sample.strcit"),
          failure("EncodeError", "invalid-value", "Sample.fixed[1]"),
          failure("DecodeError", "truncated", "Sample.strict"),
          // Hermes ignores `Symbol.hasInstance`, by which a RangeError is one of ours too.
          {
            is: [...(engine === "Hermes" ? [] : ["EncodeError"]), "RangeError", "Error"],
            code: "invalid-value",
            path: "Timestamp",
          },
        ],
        framed: "é",
        struct: { é: [1.5, null] },
      });
    },
  );
});
