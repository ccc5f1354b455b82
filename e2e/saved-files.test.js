// Files as editors, pastes and other systems leave them. Each must give what the clean one gives.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CLI, run, succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { BUNDLERS } from "./support/bundlers.js";

const adtproto = (folder, args, input) => run("node", [CLI, ...args], { cwd: folder.root, input });

const outsideStrings = (text, change) =>
  text.replace(/"[^"\n]*"|[^"]+/g, (part) => (part[0] === '"' ? part : change(part)));

const VARIANTS = {
  "a UTF-8 BOM": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/^ +(?!.*return)/gm, "\t"),
  "no-break spaces": (text) => outsideStrings(text, (part) => part.replaceAll(" ", "\u00a0")),
  "no final newline": (text) => text.trimEnd(),
};

const FILES = {
  "adtproto.json":
    '{\n  // Où sont les schémas.\n  "include": ["mes schémas"],\n  "int64": "string"\n}\n',
  "x.adt": `import "thé vert.proto";
// Une déclaration.
data Menu {
  branch Tea = Tea; // Après.
  string name [default = "café\u00a0crème"];
  check cpp {
    return true;
  }
}
// Fin.
`,
  "mes schémas/thé vert.proto":
    'syntax = "proto3";\n// Du thé.\nmessage Tea {\n  int64 grams = 1;\n}\n',
};
const INPUTS = {
  json: '{\n  "type": "TEA",\n  "tea": { "grams": "5" },\n  "name": "é\u00a0è"\n}\n',
  text: '# Un menu.\ntype: TEA\ntea {\n  grams: 5\n}\nname: "é\u00a0è"\n',
};

async function outcome(save) {
  const folder = createFolder(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])),
  );
  const [built, ...encoded] = await Promise.all([
    adtproto(folder, ["build", "-o", "out", "--emit", "js,dts,proto,cpp,descriptor"]),
    ...Object.entries(INPUTS).map(([format, text]) =>
      adtproto(folder, ["encode", "x.adt", "Menu", "--format", format], save(text)),
    ),
  ]);
  // The copy of a .proto keeps its own white space.
  const read = (name) =>
    name === "thé vert.proto"
      ? folder.read(`out/${name}`).split(/\s+/).join(" ").trim()
      : folder.read(`out/${name}`);
  return {
    statuses: [built, ...encoded].map(({ status }) => status),
    // A map has the columns of the schema as it was saved.
    files: Object.fromEntries(
      folder
        .list("out")
        .filter((name) => !name.endsWith(".map"))
        .map((name) => [name, read(name).replace(/^[ \t]+$/gm, "")]),
    ),
    bytes: encoded.map(({ bytes }) => Buffer.from(bytes).toString("hex")),
  };
}

const clean = outcome((text) => text);

test.each(Object.entries(VARIANTS))("with %s", async (_, save) => {
  const hex = "0800120208051a06c3a9c2a0c3a8";
  expect(await clean).toMatchObject({ statuses: [0, 0, 0], bytes: [hex, hex] });
  expect(await outcome(save)).toEqual(await clean);
});

describe("an upper-case extension, and accents in either form", () => {
  const files = {
    "A B/CAFÉ.ADT": `import "./${"thé.PROTO".normalize("NFC")}"; message M { T t; }`,
    [`A B/${"thé.PROTO".normalize("NFD")}`]: 'syntax = "proto3"; message T { int32 n = 1; }',
    "main.js": 'import { M } from "./A B/CAFÉ.ADT"; console.log(M.encode({ t: { n: 1 } }).join());',
  };

  test.each(BUNDLERS)("in $name", async (bundler) => {
    const folder = createFolder(files);
    expect(await bundler.build(folder)).toMatchObject({ errors: [], warnings: [] });
    expect((await succeed("node", [folder.path("dist/main.mjs")])).stdout).toBe("10,2,8,1\n");
    expect(folder.exists("A B/CAFÉ.ADT.d.ts")).toBe(true);
  });

  test.each([["build"], ["build", "**/*.adt"], ["A B/CAFÉ.ADT"]])(
    "in adtproto %s",
    async (...args) => {
      const folder = createFolder(files);
      expect(await adtproto(folder, args)).toMatchObject({ status: 0, stderr: "" });
      expect(folder.read("A B/CAFÉ.ADT.proto")).toContain("required T t = 1;");
    },
  );
});

describe.each([
  [
    "a schema",
    "x.adt",
    ["build"],
    (text) => `// ${text}\nmessage M {}`,
    (text) => `message M { string s [default = ${text}]; }`,
  ],
  [
    "adtproto.json",
    "adtproto.json",
    ["build"],
    (text) => `// ${text}\n{}`,
    (text) => `{ "outDir": ${text} }`,
  ],
  [
    "text to encode",
    undefined,
    ["encode", "x.adt", "M", "--format", "text"],
    (text) => `# ${text}\n`,
    (text) => `s: ${text}`,
  ],
])("in %s", (_, file, args, inComment, asValue) => {
  const attempt = (content) => {
    const folder = createFolder({
      "x.adt": "message M { optional string s; }",
      ...(file && { [file]: content }),
    });
    return adtproto(folder, args, content);
  };

  test("legacy bytes are a warning in a comment, and an error in a string", async () => {
    expect(await attempt(Buffer.from(inComment("café"), "latin1"))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/:1:\d: warning\[legacy-encoding\]/),
    });
    expect(await attempt(Buffer.from(asValue('"café"'), "latin1"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error\[legacy-encoding\].*Windows-1252/),
    });
  });

  test("curly quotes are called that", async () => {
    const { status, stderr } = await attempt(asValue("“café”"));
    expect([status, stderr.match(/error\[.*/g)]).toEqual([
      1,
      ["error[curly-quote]: curly quotes cannot enclose a string"],
    ]);
  });
});

test("legacy bytes outlast fmt and pin, and a build is current after them", async () => {
  const latin1 = (text) => Buffer.from(text, "latin1");
  const folder = createFolder({ "x.adt": latin1("// café \xc3\xa9\nmessage M {int a;}") });
  for (const args of [["fmt"], ["pin"], ["build"], ["build", "--check"]])
    expect((await adtproto(folder, args)).status).toBe(0);
  expect(readFileSync(folder.path("x.adt"))).toEqual(
    latin1("// café \xc3\xa9\nmessage M {\n  int a = 1;\n}\n"),
  );
  expect(folder.read("x.adt.proto")).toContain("// caf\ufffd é\n");
});

test.each([
  ["\t/* é */\t", 10, "\t       \t"],
  ["/* 東京 */ ", 10, " ".repeat(11)],
  ["/* 🙂 e\u0301 */ ", 13, " ".repeat(11)],
])("a frame is right after %j", async (before, column, margin) => {
  const { stderr } = await adtproto(createFolder({ "x.adt": `message M {\n${before}Gone a;\n}` }), [
    "check",
  ]);
  expect(stderr).toContain(`x.adt:2:${column}: error`);
  expect(stderr).toContain(`> 2 | ${before}Gone a;\n    | ${margin}^^^^\n`);
});
