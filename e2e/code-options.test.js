// `optimize` and `unknownFields`, from each place where they can be set to the code that comes out.

import { gzipSync } from "node:zlib";
import adtproto from "@adtproto/esbuild";
import { build } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { CLI, run, succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { BUNDLERS } from "./support/bundlers.js";

const APP = {
  "package.json": '{ "type": "module" }',
  "user.adt": `import "google/protobuf/timestamp.proto";
    message User { string name; optional google.protobuf.Timestamp seen; }
    message Unused { map<string, double> scores; }`,
  "main.js": `import { decodeUser, encodeUser } from "./user.adt";
    console.log(encodeUser(decodeUser(Uint8Array.of(10, 1, 97, 120, 1))).join());`,
};
const [KEPT, DROPPED] = ["10,1,97,120,1\n", "10,1,97\n"];
const outputOf = async (file) => (await succeed("node", [file])).stdout;

test("the command takes them from its flags, and else from adtproto.json", async () => {
  const folder = createFolder({
    ...APP,
    "main.js": APP["main.js"].replace(".adt", ".adt.js"),
    "adtproto.json": '{ "emit": "js", "optimize": "size", "unknownFields": "drop" }',
  });
  const built = async (...flags) => {
    await succeed("node", [CLI, "build", ...flags], { cwd: folder.root });
    return [
      folder.read("user.adt.js").includes("$parseUser"),
      await outputOf(folder.path("main.js")),
    ];
  };
  expect(await built()).toEqual([false, DROPPED]);
  expect(await built("--optimize", "speed", "--unknown-fields", "keep")).toEqual([true, KEPT]);
  const { status, stderr } = await run("node", [CLI, "build", "--optimize", "sise"], {
    cwd: folder.root,
  });
  expect(status).toBe(2);
  expect(stderr).toContain('optimize takes "speed", "size", not "sise"; did you mean size?');
});

test.each(BUNDLERS)("$name takes them", async (bundler) => {
  const folder = createFolder(APP);
  expect((await bundler.build(folder, { optimize: "size", unknownFields: "drop" })).errors).toEqual(
    [],
  );
  expect(await outputOf(folder.path("dist/main.mjs"))).toBe(DROPPED);
  expect(folder.read("dist/main.mjs")).not.toContain("utf8Slice");
});

test("a bundle holds only what its types need, and for size nothing of the generated code", async () => {
  const folder = createFolder(APP);
  const bundle = async (optimize) => {
    const { outputFiles, metafile } = await build({
      absWorkingDir: folder.root,
      entryPoints: ["main.js"],
      plugins: [adtproto({ optimize })],
      ...{ bundle: true, minify: true, write: false, metafile: true },
    });
    const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
    const files = inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? path : []));
    return { files: files.join(), size: gzipSync(outputFiles[0].contents).length };
  };
  const [speed, size] = [await bundle("speed"), await bundle("size")];
  expect(speed.files).toContain("/fast/");
  expect(size.files).not.toContain("/fast/");
  for (const { files } of [speed, size])
    expect(files).not.toMatch(/legacy|maps|unions|oneofs|pack\.js/);
  expect(size.size).toBeLessThan(0.8 * speed.size);
});

test("the runtime's main entry marks all but its errors as deprecated", async () => {
  const names = Object.keys(await import("@adtproto/runtime"));
  const folder = createFolder({
    "main.ts": `import { ${names} } from "@adtproto/runtime"; export default [${names}];`,
  });
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.Preserve, types: [], noLib: true }),
    getScriptFileNames: () => [folder.path("main.ts")],
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const struckOut = service
    .getSuggestionDiagnostics(folder.path("main.ts"))
    .filter(({ reportsDeprecated }) => reportsDeprecated)
    .map(({ start, length }) => folder.read("main.ts").substr(start, length));
  expect(names.filter((name) => !struckOut.includes(name)).sort()).toEqual([
    "DecodeError",
    "EncodeError",
  ]);
});
