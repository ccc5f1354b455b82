import { join } from "node:path";
import { descriptorSet } from "@adtproto/runtime/reflect";
import { ServerReflection, ServerReflectionService } from "nice-grpc-server-reflection";
import { beforeAll, describe, expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { CHECKOUT } from "#testing/folders.js";
import { generate } from "#testing/schemas.js";
import { REQUIREMENTS } from "../tools/dist/system.js";
import { HANDLERS, SCHEMAS } from "./support/calculator.js";
import { connect, expectAllFourKinds, serve } from "./support/grpc.js";
import { callFromPython, generateClasses, serveFromPython } from "./support/python.js";

const folder = generate(SCHEMAS);
const { Calculator, CalculatorSchema } = folder.load();

// What peers see is the lowered message, here as ProtoJSON.
const number = (value) => ({ type: "NUMBER", number: value });
const known = (value) => ({ type: "KNOWN", known: value });
const CALLS = [
  ["Evaluate", [{ type: "SUM", sum: [number(1.5), number(2)] }], [known(3.5)]],
  ["Count", ["3"], [0, 1, 2].map(number)],
  ["Total", [number(1), { type: "SUM" }, number(4)], [5]],
  [
    "Converse",
    [number(0), { type: "VARIABLE", variable: { name: "é" } }],
    [known(0), { type: "UNBOUND", unbound: { name: "é" } }],
  ],
];

describe.runIf(REQUIREMENTS.python.isMet())("Python, with classes from our .proto,", () => {
  const MODULE = "calculator.adt_pb2";
  beforeAll(() => {
    const schemas = folder.names.filter((name) => name.endsWith(".adt"));
    return generateClasses(
      folder,
      schemas.map((name) => `${name}.proto`),
    );
  });

  test("calls our server in all four kinds", async () => {
    const address = await serve([Calculator, HANDLERS]);
    const calls = CALLS.map(([method, requests]) => [method, requests]);
    expect(await callFromPython(folder, MODULE, address, calls)).toEqual(
      CALLS.map(([, , replies]) => replies),
    );
  });

  test("serves our client in all four kinds", async () => {
    const { address } = await serveFromPython(folder, MODULE);
    await expectAllFourKinds(connect(Calculator, address));
  });
});

describe("buf curl, knowing only what reflection tells it,", () => {
  const BUF = join(CHECKOUT, "node_modules/@bufbuild/buf/bin/buf");

  async function curl(path, flags, input) {
    const reflection = ServerReflection(descriptorSet(CalculatorSchema), [
      CalculatorSchema.typeName,
    ]);
    const address = await serve([Calculator, HANDLERS], [ServerReflectionService, reflection]);
    const args = ["curl", "--protocol=grpc", "--http2-prior-knowledge", ...flags];
    const options = { cwd: folder.root, input, env: { BUF_CACHE_DIR: folder.path("buf") } };
    return (await succeed("node", [BUF, ...args, `http://${address}${path}`], options)).stdout;
  }

  test("lists the methods", async () => {
    expect((await curl("", ["--list-methods"])).trim().split("\n").sort()).toEqual(
      CALLS.map(([method]) => `calculator.v1.Calculator/${method}`).sort(),
    );
  });

  test.each(CALLS)("calls %s", async (method, requests, replies) => {
    const input = requests.map((request) => JSON.stringify(request)).join("\n");
    const printed = await curl(`/calculator.v1.Calculator/${method}`, ["--data=@-"], input);
    // Each reply is indented JSON, so only its last line ends at the margin.
    const texts = printed.trim().split(/(?<=^\})\n/m);
    expect(texts.map((text) => JSON.parse(text))).toEqual(replies);
  });
});
