import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import {
  CodeGeneratorRequestSchema,
  CodeGeneratorResponseSchema,
  Edition,
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
} from "@bufbuild/protobuf/wkt";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, PROTOC, run, succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder, openFolder } from "#testing/folders.js";
import { PROTOC_INCLUDE } from "../../../tools/dist/protoc.js";
import { respond } from "../dist/protoc-plugin/main.js";

const PLUGIN = join(CHECKOUT, "packages/cli/bin/protoc-gen-adtproto.js");
const BUF = join(CHECKOUT, "node_modules/@bufbuild/buf/bin/buf");

const SHOP = openFolder(join(CHECKOUT, "packages/cli/test/protoc-plugin")).snapshot();
const GOOGLE = [
  "google/example/library/v1/library.proto",
  "google/longrunning/operations.proto",
  "google/rpc/error_details.proto",
  "google/type/color.proto",
];

/** A project with the shop's schemas in `proto`, and these of Google's with all that they import. */
function createProject(google = []) {
  const folder = createFolder({
    "package.json": '{ "type": "module" }',
    "money.js":
      "export const money = { toWire: (cents) => ({ cents }), fromWire: (m) => m.cents };",
    ...Object.fromEntries(Object.entries(SHOP).map(([name, text]) => [`proto/${name}`, text])),
  });
  const names = new Set(google);
  for (const name of names) {
    const file = join(CHECKOUT, "node_modules/google-proto-files", name);
    cpSync(file, folder.path(`proto/${name}`));
    const imports = readFileSync(file, "utf8").matchAll(/^import "(?!google\/protobuf)(.*)"/gm);
    for (const [, imported] of imports) names.add(imported);
  }
  return folder;
}

function runProtoc(folder, out, parameter, files) {
  folder.write({ [`${out}/.keep`]: "" }).remove(`${out}/.keep`);
  const plugin = [`--plugin=protoc-gen-adtproto=${PLUGIN}`, `--adtproto_out=${out}`];
  const args = ["-Iproto", `-I${PROTOC_INCLUDE}`, ...plugin, `--adtproto_opt=${parameter}`];
  return run(PROTOC, [...args, ...files], { cwd: folder.root });
}

function runBuf(folder, plugin, rest) {
  const template = { version: "v2", plugins: [{ local: PLUGIN, ...plugin }], ...rest };
  const env = { BUF_CACHE_DIR: folder.path("node_modules/.cache") };
  const args = ["generate", "proto", "--template", JSON.stringify(template)];
  return run("node", [BUF, ...args], { cwd: folder.root, env });
}

const filesIn = (folder, name) => openFolder(folder.path(name)).snapshot();

/** What the command writes, without the maps. */
async function built(folder, ...flags) {
  const args = [CLI, "build", "proto/**/*.proto", "-I", "proto", "--out-dir", "built", ...flags];
  await succeed("node", args, { cwd: folder.root });
  const files = Object.entries(filesIn(folder, "built"));
  return Object.fromEntries(files.filter(([name]) => !name.endsWith(".map")));
}

describe("the output equals that of adtproto build", () => {
  let folder;
  let expected;
  beforeAll(async () => {
    folder = createProject(GOOGLE);
    expected = await built(folder, "--emit", "js,dts");
    expect(expected["google/api/http.proto.d.ts"]).toContain("gRPC Transcoding");
  });

  test("under protoc", async () => {
    const result = await runProtoc(folder, "a", "includeImports", [
      ...Object.keys(SHOP),
      ...GOOGLE,
    ]);
    expect([result.status, result.stderr]).toEqual([0, ""]);
    expect(filesIn(folder, "a")).toEqual(expected);
  });

  test("under buf", async () => {
    const result = await runBuf(folder, { out: "b", strategy: "all" });
    expect([result.status, result.stderr]).toEqual([0, ""]);
    expect(filesIn(folder, "b")).toEqual(expected);
  });

  test("under buf with a request for each folder", async () => {
    const shop = createProject();
    const result = await runBuf(shop, { out: "gen" });
    expect([result.status, result.stderr]).toEqual([0, ""]);
    const own = Object.entries(expected).filter(([name]) => !name.startsWith("google/"));
    expect(filesIn(shop, "gen")).toEqual(Object.fromEntries(own));
  });

  test("with every option, and it runs", async () => {
    const shop = createProject();
    const choices = "int64=string,optimize=size,maps=object,unknownFields=drop,wellKnown=native";
    const parameter = `${choices},emit=js,dts+cjs,declarations=nodenext,required=shop.Order.total,types=base.Money=../money.js#money`;
    const [files, result] = await Promise.all([
      built(
        shop,
        ...choices.split(",").map((each) => `--${each.replace(/[A-Z]/, "-$&").toLowerCase()}`),
        ...["--emit=js,dts,cjs", "--declarations=nodenext", "--required=shop.Order.total"],
        "--types=base.Money=./money.js#money",
      ),
      runProtoc(shop, "gen", parameter, Object.keys(SHOP)),
    ]);
    expect([result.status, result.stderr]).toEqual([0, ""]);
    expect(filesIn(shop, "gen")).toEqual(files);
    const script = `import { Order } from "./gen/shop/order.proto.js";
      const order = Order.from({ total: "250", labels: { a: "b" } });
      const { total, labels } = Order.decode(Order.encode(order));
      console.log(total, labels.a);`;
    shop.write({ "main.js": script });
    expect((await succeed("node", ["main.js"], { cwd: shop.root })).stdout).toBe("250 b\n");
  });
});

test("buf's managed options reach the descriptors, and another folder's name only warns", async () => {
  const folder = createProject();
  const managed = { enabled: true, override: [{ file_option: "go_package_prefix", value: "x" }] };
  const result = await runBuf(
    folder,
    { out: "gen", opt: "required=shop.Order.total" },
    { managed },
  );
  expect(result.status).toBe(0);
  expect(result.stderr).toMatch(/warning\[unknown-name\].*shop.Order.total.*\n.*strategy: all/);
  expect(folder.read("gen/shop/order.proto.d.ts")).toContain("  total: Money;");
  expect(descriptorIn(folder.read("gen/shop/order.proto.js")).options.goPackage).toBe("x/shop");
});

test("protoc prints the response's error, and writes nothing", async () => {
  const folder = createProject();
  const result = await runProtoc(folder, "gen", "optimise=size", ["shop/order.proto"]);
  expect(result.status).toBe(1);
  expect(result.stderr).toMatch(/^--adtproto_out: .*optimise; did you mean optimize\?/);
  expect(folder.list("gen")).toEqual([]);
});

test("the program answers damaged input in a response, and a wrong call with its usage", async () => {
  const [damaged, wrong] = await Promise.all([
    run("node", [PLUGIN], { input: 'syntax = "proto3";' }),
    run("node", [PLUGIN, "order.proto"]),
  ]);
  expect(damaged.status).toBe(0);
  expect(fromBinary(CodeGeneratorResponseSchema, damaged.bytes)).toMatchObject({
    error: expect.stringContaining("standard input is not a CodeGeneratorRequest"),
    supportedFeatures: 3n,
    minimumEdition: Edition.EDITION_PROTO2,
    maximumEdition: Edition.EDITION_2024,
  });
  expect([wrong.status, wrong.stderr]).toEqual([2, expect.stringContaining("--adtproto_out")]);
});

function descriptorIn(code) {
  const [, base64] = /descriptor: "(.*)"/.exec(code);
  return fromBinary(FileDescriptorProtoSchema, Buffer.from(base64, "base64"));
}

describe("a request, with no schema on disk,", () => {
  let set;
  beforeAll(async () => {
    const folder = createProject();
    const flags = ["--include_imports", "--include_source_info", "--retain_options", "-oset.binpb"];
    const args = ["-Iproto", `-I${PROTOC_INCLUDE}`, ...flags, ...Object.keys(SHOP)];
    await succeed(PROTOC, args, { cwd: folder.root });
    set = readFileSync(folder.path("set.binpb"));
  });

  /** `change` gets the descriptor of shop/order.proto, and the request. */
  function ask(parameter, change = () => {}) {
    const request = create(CodeGeneratorRequestSchema, {
      parameter,
      protoFile: fromBinary(FileDescriptorSetSchema, set).file,
      fileToGenerate: ["shop/order.proto"],
      compilerVersion: { major: 7 },
    });
    change(
      request.protoFile.find(({ name }) => name === "shop/order.proto"),
      request,
    );
    const { response, warnings } = respond(toBinary(CodeGeneratorRequestSchema, request));
    return { ...fromBinary(CodeGeneratorResponseSchema, response), warnings };
  }

  test("gives files only for what it names, which import the rest", () => {
    const { file } = ask("runtime=adtproto/runtime");
    expect(file.map(({ name }) => name)).toEqual(["shop/order.proto.js", "shop/order.proto.d.ts"]);
    for (const specifier of ["../base/money.proto.js", "adtproto/runtime/wkt"])
      expect(file[0].content).toContain(`from "${specifier}"`);
  });

  test("gives files for the imports too with includeImports, apart from the well-known", () => {
    expect(ask("emit=js,includeImports").file.map(({ name }) => name)).toEqual(
      ["shop/order", "base/all", "base/money", "base/options"].map((name) => `${name}.proto.js`),
    );
  });

  test("gives a well-known file a module if it names it", () => {
    const name = "google/protobuf/timestamp.proto";
    const { file } = ask("emit=js", (_, request) => request.fileToGenerate.push(name));
    expect(file[0].content).toContain(`from "../${name}.js"`);
    expect(file[1].name).toBe(`${name}.js`);
  });

  test("gives the same descriptors without source info", () => {
    const descriptors = (isBare) =>
      ask("emit=js", (_, request) => {
        request.fileToGenerate = Object.keys(SHOP);
        for (const file of isBare ? request.protoFile : []) file.sourceCodeInfo = undefined;
      }).file.map(({ content }) => descriptorIn(content));
    expect(descriptors(true)).toEqual(descriptors(false));
    expect(descriptors(true)).toHaveLength(Object.keys(SHOP).length);
  });

  test("warns of an option that nothing declares", () => {
    const { file, warnings } = ask("", ({ options }) => {
      options.$unknown = [{ no: 7777, wireType: 0, data: Uint8Array.of(1) }];
    });
    expect(warnings).toEqual([expect.stringMatching(/field 7777 of google.protobuf.FileOptions/)]);
    expect(file).toHaveLength(2);
  });

  test.for([
    ["maps=objekt", 'not "objekt"; did you mean object?'],
    ["unknown_fields=drop", "did you mean unknownFields?"],
    ["emit=js,optimise", "unknown parameter optimise; did you mean optimize?"],
    ["emit=js,dst", 'not "dst"'],
    ["emit=cpp", "adtproto build --emit cpp"],
    ["int64", "int64 needs a value"],
    ["maps=Map,maps=object", "maps is set twice"],
    ["includeImports=yes", "takes true or false"],
    ["outDir=gen", "--adtproto_out"],
    ["runtime=./runtime", "takes a package's specifier"],
    ["types=base.Money", "NAME=MODULE#EXPORT"],
    ["types=base.Money=/money.js#money", "has an absolute path"],
    ["types=base.Money=./a.js#a,base.Mony=./b.js#b", "did you mean base.Money?"],
    ["required=shop.Order.totl", "did you mean shop.Order.total?"],
    ["required=shop.Order.labels", "which is a map"],
  ])("refuses %s", ([parameter, message]) => {
    expect(ask(parameter)).toMatchObject({ error: expect.stringContaining(message), file: [] });
  });

  test("places a schema's fault in the user's file", () => {
    const line = SHOP["shop/order.proto"].split("\n").findIndex((each) => / total /.test(each)) + 1;
    const { error } = ask("", ({ messageType: [order] }) => {
      order.field.find(({ name }) => name === "total").typeName = ".base.Gone";
    });
    expect(error).toMatch(`shop/order.proto:${line}:3: error[unknown-type]`);
  });

  test("is refused for a missing file, and a later edition", () => {
    expect(ask("", (_, request) => request.fileToGenerate.push("gone.proto")).error).toMatch(
      /^gone.proto: .*the request has no descriptor/,
    );
    const later = { syntax: "editions", edition: Edition.EDITION_99997_TEST_ONLY };
    expect(ask("", (order) => Object.assign(order, later)).error).toContain("99997");
  });
});
