// A schema may come from anyone. Its text must stay text, and its imports must not steer our writes.

import { readFileSync } from "node:fs";
import { emitDescriptorSet } from "@adtproto/compiler";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { CLI, protoc, succeed } from "#testing/commands.js";
import { createFolder, openFolder } from "#testing/folders.js";
import { generate, schemaOf } from "#testing/schemas.js";
import { describeDifference, PROTOC_INCLUDE } from "../tools/dist/protoc.js";
import { REQUIREMENTS } from "../tools/dist/system.js";
import { evaluate } from "./fuzz/evaluate.js";
import { BUNDLERS } from "./support/bundlers.js";

describe("text stays text", () => {
  const TEXTS = [
    "*/ escaped(); /*",
    "*\\\n/ escaped();",
    ...["\n", "\r", "\u2028", "\u2029", "\u0085", "\f", "\0"].map((end) => `a${end}escaped();`),
    ...["\\", "\\ ", "??/"].map((end) => `continued ${end}`),
    ...['"', "'", "`", ">", '">'].map((quote) => `${quote}; escaped(); ${quote}`),
    "\\u000a escaped(); \\",
    "$" + "{escaped()} $& $` $'",
    '/ <reference path="escaped.ts" />',
    '<reference path="escaped.ts" />',
    "@ts-nocheck",
    "@ts-expect-error",
    "@__NO_SIDE_EFFECTS__",
    "@jsxImportSource escaped",
    "# sourceMappingURL=escaped.js",
  ];

  /** With `text` in every place that can hold some. */
  function filesWith(text) {
    const literal = (value) =>
      `"${Array.from(Buffer.from(value), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
    const string = literal(text);
    const comment = text.replaceAll("\0", "").replace(/[\r\n]/g, "\n// ");
    const doc = `\n// ${comment}\n`;
    // A rule's text is copied as it is written, so here only what a string cannot hold is escaped.
    const written = `"${text.replace(/["\\\r\n\0]/g, (each) => literal(each).slice(1, -1))}"`;
    const rule = (subject) => `check (${subject} != ${written} || ${subject}.contains(${string}))`;
    const name = `${text.replace(/[/\\\0]/g, "_")}.adt`;
    return {
      "x.adt": `${doc}\npackage p; import ${literal(`./${name}`)};
        import "google/protobuf/descriptor.proto";
        option go_package = ${string}; ${doc}
        message Note { optional string text; } ${doc}
        extend google.protobuf.FieldOptions { ${doc} Note note = 5000; string tip = 5001 [default = ${string}]; } ${doc}
        alias Id = string ${rule("this")}; ${doc}
        enum Kind { ${doc} ONE; } ${doc}
        data D { ${doc}
          branch Body { ${doc} bytes raw [default = ${string}]; } ${doc}
          branch Value = string [default = ${string}]; ${doc}
          branch Empty; ${doc}
          oneof choice { ${doc} Other other [(note) = { text: ${string} }, (tip) = ${string}]; } ${doc}
          ${rule("id")} ${string}; ${doc}
          check (body.raw != b${written} || id != ""); ${doc}
          map<Id, Id> ids; ${doc}
          optional Id id [json_name = ${literal(text.replace("\0", ""))}];
        } ${doc}
        service S { ${doc} rpc Call(D) returns (D); }`,
      [name]: `${doc}\npackage p; ${doc} message Other { int n; check cpp { return true; } }`,
    };
  }

  /** All that a script means, apart from what its strings and documentation say. */
  function shapeOfScript(name, code) {
    const file = ts.createSourceFile(name, code, ts.ScriptTarget.Latest);
    const nodes = [];
    const visit = (node) => {
      // A file's descriptor is named after the file, and bytes are a list of numbers.
      if (ts.isIdentifier(node)) nodes.push(node.text.replace(/^\$file_\w+$/, "$file"));
      else if (!ts.isNumericLiteral(node)) nodes.push(ts.SyntaxKind[node.kind]);
      ts.forEachChild(node, visit);
    };
    visit(file);
    return {
      nodes,
      errors: file.parseDiagnostics,
      directives: [...file.pragmas.keys(), ...(file.commentDirectives ?? [])],
      hints: code.match(/\/\*\*.*(# source|@__)/g),
    };
  }

  const artifactsOf = (folder, ...extensions) =>
    folder.names.flatMap((name) => extensions.map((each) => [each, folder.read(name + each)]));
  // Code for JSON has another shape where a key is an identifier, and where one holds a dollar sign.
  const harmless = ["plain text", "plain $"].map((text) => generate(filesWith(text)));

  describe.each(TEXTS)("%j", (text) => {
    const files = filesWith(text);
    const folder = generate(files);
    const plain = harmless[text.includes("$") ? 1 : 0];

    test("in JavaScript and declarations", () => {
      const shapes = (each) =>
        artifactsOf(each, ".js", ".d.ts").map(([name, code]) => shapeOfScript(`x${name}`, code));
      expect(shapes(folder)).toEqual(shapes(plain));
      expect(evaluate(schemaOf(files)).D.create({ type: "Value" }).value).toBe(text);
    });

    test("in the .proto", async () => {
      const args = ["-I.", "-I", PROTOC_INCLUDE, "--include_imports", "-o", "set", "x.adt.proto"];
      await protoc(args, { cwd: folder.root });
      const [ours, theirs] = [emitDescriptorSet(schemaOf(files)), readFileSync(folder.path("set"))];
      expect(describeDifference("FileDescriptorSet", ours, theirs)).toBeUndefined();
    });

    test.runIf(REQUIREMENTS.cpp.isMet())("in C++", async () => {
      async function preprocess(each) {
        const code = artifactsOf(each, ".h", ".cc").map(([, content]) => content);
        const input = code
          .join("")
          .replace(/^#include ("[^"\r\n]*"|<[^>\r\n]*>)$|^#pragma once$/gm, "");
        const flags = ["-std=c++14", "-trigraphs", "-Wno-bidi-chars", "-E", "-P", "-x", "c++", "-"];
        const { stdout } = await succeed("g++", flags, { input });
        // A literal that holds a NUL comes with its length.
        const literals = /::std::string\("(\\.|[^"\\\n])*", \d+\)|"(\\.|[^"\\\n])*"/g;
        return stdout.replace(literals, '""').split(/\s+/);
      }
      expect(await preprocess(folder)).toEqual(await preprocess(plain));
    });
  });
});

test("a file name stays a path where a specifier is a URL", async () => {
  const folder = createFolder({
    "package.json": '{ "type": "module" }',
    "c# 100%/what?\n.adt": "message Inner { int n; }",
    "x.adt": 'import "./c# 100%/what?\\n.adt"; message Outer { Inner inner; }',
    "main.js":
      'import { Outer } from "./x.adt.js"; console.log(...Outer.encode({ inner: { n: 1 } }));',
  });
  await succeed("node", [CLI, "build"], { cwd: folder.root });
  expect((await succeed("node", ["main.js"], { cwd: folder.root })).stdout).toBe("10 2 8 1\n");
});

describe("nothing is written outside the project or the output folder", () => {
  function createSandbox() {
    const sandbox = createFolder({
      "far/up.adt": "message Up {}",
      "far/absolute.adt": "message Absolute {}",
      "far/linked.adt": "message Linked {}",
      "far/exported.adt": "message Exported {}",
      "far/included.adt": "message Included {}",
      "far/theirs.proto": 'syntax = "proto3"; message Theirs {}',
      "named/package.json": '{ "name": "../../../escaped" }',
      "named/named.adt": "message Named {}",
      "a/app/node_modules/dep/package.json":
        '{ "exports": { "./x.adt": "./../../../../far/exported.adt" } }',
      "a/app/main.js": 'export * from "./app.adt";',
    });
    sandbox.link("a/app/link", sandbox.path("far"));
    sandbox.write({
      "a/app/adtproto.json": '{ "include": ["../../far"] }',
      "a/app/app.adt": `import "../../far/up.adt"; import "${sandbox.path("far/absolute.adt")}";
        import "./link/linked.adt"; import "dep/x.adt"; import "included.adt";
        import "theirs.proto"; import "..\\\\..\\\\named\\\\named.adt";
        message App { Up a; Absolute b; Linked c; Exported d; Included e; Theirs f; Named g; }`,
    });
    const before = new Set(sandbox.list());
    const foldersWritten = () => [
      ...new Set(
        sandbox
          .list()
          .filter((name) => !before.has(name))
          .map((name) => name.split("/").slice(0, 2).join("/")),
      ),
    ];
    return { app: openFolder(sandbox.path("a/app")), foldersWritten };
  }

  test.each([
    [["build"], ["a/app"]],
    [["app.adt"], ["a/app"]],
    [["build", "-o", "../out"], ["a/out"]],
    [["fmt"], []],
  ])("by adtproto %j", async (args, expected) => {
    const { app, foldersWritten } = createSandbox();
    await succeed("node", [CLI, ...args], { cwd: app.root });
    expect(foldersWritten()).toEqual(expected);
    expect(app.read("../../far/up.adt")).toBe("message Up {}");
  });

  test.each(BUNDLERS)(
    "by $name's plugin, which says why a schema has no declaration",
    async (bundler) => {
      const { app, foldersWritten } = createSandbox();
      const { errors, warnings } = await bundler.build(app, { emit: ["proto", "cpp"] });
      expect([errors, foldersWritten()]).toEqual([[], ["a/app"]]);
      expect(warnings.filter((text) => text.includes("outside the project"))).toHaveLength(6);
    },
  );

  test("unless the schemas option asks for it", async () => {
    const { app } = createSandbox();
    const { stderr } = await succeed("node", [CLI, "build"], { cwd: app.root });
    expect(stderr).toMatch(/up\.adt: warning\[outside-project\]/);
    app.write({ "adtproto.json": '{ "include": ["../../far"], "schemas": [".", "../../far"] }' });
    await succeed("node", [CLI, "build"], { cwd: app.root });
    expect(app.read("app.adt.js")).toContain('from "../../far/up.adt.js"');
    expect(app.exists("../../far/up.adt.js")).toBe(true);
  });
});
