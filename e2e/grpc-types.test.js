import adtproto from "@adtproto/esbuild";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { CLI, run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { SCHEMAS } from "./support/calculator.js";

/** Gives what tsc prints. A `@ts-expect-error` above a line that has none is an error too. */
async function typeCheck(files, packages, compilerOptions) {
  const folder = createFolder({
    ...SCHEMAS,
    ...files,
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...STRICT_OPTIONS, ...compilerOptions } }),
  }).install(...packages);
  const schemas = Object.keys(SCHEMAS);
  await succeed("node", [CLI, "build", "--emit", "dts", ...schemas], { cwd: folder.root });
  return (await run("node", [TSC, "--pretty", "false"], { cwd: folder.root })).stdout;
}

const prelude = (schema = "calculator.adt") => `
  import { Calculator } from "./${schema}";
  import type { Expr } from "./terms/expr.adt";
  import type { Outcome } from "./terms/outcome.adt";

  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  /** Takes only a value of just that type, which \`any\` is not. */
  declare function exactly<Wanted>(): <Found>(value: Found, ...proof: Same<Found, Wanted> extends true ? [] : [never]) => void;
  declare const expr: Expr;
  declare const exprs: AsyncIterable<Expr>;`;

const client = (library, schema) => `${prelude(schema)}
  import { createChannel, createClient } from "${library}";
  const client = createClient(Calculator, createChannel(""));
  exactly<Promise<Outcome>>()(client.evaluate({ type: "Sum", value: [expr] }));
  exactly<AsyncIterable<Expr>>()(client.count({ value: 1n }));
  exactly<number>()((await client.total(exprs)).value);
  exactly<AsyncIterable<Outcome>>()(client.converse(exprs));
  // @ts-expect-error: the payload is missing
  client.evaluate({ type: "Number" });
  // @ts-expect-error: an int64 is a bigint
  client.count({ value: 1 });
  // @ts-expect-error: not a stream
  client.total(expr);
  // @ts-expect-error: a stream
  client.evaluate(exprs);
  // @ts-expect-error: no such method
  client.divide(expr);`;

const NICE_SERVER = `${prelude()}
  import { createServer, type ServiceImplementation } from "nice-grpc";
  createServer().add(Calculator, {
    async evaluate(request) { exactly<Expr>()(request); return { type: "Known", value: 1 }; },
    async *count(request) { exactly<bigint>()(request.value); yield expr; },
    async total(requests) { exactly<AsyncIterable<Expr>>()(requests); return { value: 1 }; },
    async *converse(requests) { exactly<AsyncIterable<Expr>>()(requests); yield { type: "Unbound", name: "x" }; },
  });
  declare const sound: ServiceImplementation<Calculator>;
  createServer().add(Calculator, sound);
  // @ts-expect-error: methods are missing
  createServer().add(Calculator, { evaluate: sound.evaluate });
  // @ts-expect-error: the reply lacks a field
  createServer().add(Calculator, { ...sound, evaluate: async () => ({ type: "Unbound" }) });
  // @ts-expect-error: one reply where a stream is due
  createServer().add(Calculator, { ...sound, count: async () => expr });`;

const PLAIN = `${prelude()}
  import * as grpc from "@grpc/grpc-js";
  const definition: grpc.ServiceDefinition = Calculator;
  const handle: grpc.handleUnaryCall<Expr, Outcome> = (_call, reply) => reply(null, { type: "Known", value: 1 });
  new grpc.Server().addService(Calculator, { evaluate: handle });
  const client = new (grpc.makeClientConstructor(Calculator, "Calculator"))("", grpc.credentials.createInsecure());
  const { evaluate, count, total, converse } = Calculator;
  exactly<Buffer<ArrayBuffer>>()(evaluate.requestSerialize(expr));
  client.makeUnaryRequest(evaluate.path, evaluate.requestSerialize, evaluate.responseDeserialize, expr,
    (_error, reply) => exactly<Outcome | undefined>()(reply));
  exactly<grpc.ClientReadableStream<Expr>>()(
    client.makeServerStreamRequest(count.path, count.requestSerialize, count.responseDeserialize, { value: 1n }));
  exactly<grpc.ClientWritableStream<Expr>>()(
    client.makeClientStreamRequest(total.path, total.requestSerialize, total.responseDeserialize, () => {}));
  exactly<grpc.ClientDuplexStream<Expr, Outcome>>()(
    client.makeBidiStreamRequest(converse.path, converse.requestSerialize, converse.responseDeserialize));
  // @ts-expect-error: the request of another method
  client.makeServerStreamRequest(count.path, count.requestSerialize, count.responseDeserialize, expr);
  // @ts-expect-error: request and reply are swapped
  const swapped: grpc.MethodDefinition<Outcome, Expr> = evaluate;`;

/** A server and a client of all four kinds of call. It is both type-checked and run. */
const TYPED = `import type { Readable, Writable } from "node:stream";
  import { promisify } from "node:util";
  import type { GrpcClient, GrpcHandlers } from "@adtproto/runtime/grpc";
  import * as grpc from "@grpc/grpc-js";
  ${prelude()}
  const one = { type: "Number", value: 1 } as const;
  const size = (expr: Expr) => (expr.type === "Sum" ? expr.value.length : 1);

  const handlers: GrpcHandlers<Calculator> = {
    evaluate: (call, reply) => reply(null, { type: "Known", value: size(call.request) }),
    count(call) {
      for (let value = 0; value < call.request.value; value++) call.write({ type: "Number", value });
      call.end(call.metadata);
    },
    total(call, reply) {
      let value = 0;
      call.on("data", (expr) => { value += size(expr); }).on("end", () => reply(null, { value }));
    },
    converse(call) {
      call.on("data", ({ type }) => call.write({ type: "Unbound", name: type })).on("end", () => call.end());
    },
  };
  const server = new grpc.Server();
  server.addService(Calculator, handlers);
  const port = await promisify(server.bindAsync.bind(server))("127.0.0.1:0", grpc.ServerCredentials.createInsecure());
  const Client = grpc.makeClientConstructor(Calculator, "Calculator");
  const client = new Client("127.0.0.1:" + port, grpc.credentials.createInsecure()) as unknown as GrpcClient<Calculator>;

  const seen: unknown[] = [await promisify(client.evaluate.bind(client))({ type: "Sum", value: [one, one] } as const)];
  for await (const each of client.count({ value: 2n }, new grpc.Metadata(), { deadline: Infinity })) seen.push(each);
  await new Promise((resolve) => {
    const call = client.total({ deadline: Infinity }, (_error, total) => resolve(seen.push(total?.value)));
    call.write(one);
    call.end();
  });
  const conversation = client.converse();
  conversation.write(one);
  conversation.end();
  for await (const outcome of conversation) seen.push(outcome);
  client.close();
  server.forceShutdown();
  console.log(JSON.stringify(seen));

  export async function neverCalled() {
    client.evaluate(expr, new grpc.Metadata(), {}, (_error, reply) => exactly<Outcome | undefined>()(reply));
    for await (const each of client.count({ value: 1n })) exactly<Expr>()(each);
    for await (const each of client.converse()) exactly<Outcome>()(each);
    const streams: [Readable, Writable, grpc.ClientDuplexStream<Expr, Outcome>] = [client.converse(), client.converse(), client.converse()];
    handlers.total = async (call) => { for await (const each of call) exactly<Expr>()(each); };
    handlers.converse = (call) => call.on("data", (each) => exactly<Expr>()(each));
    // @ts-expect-error: the callback is missing
    client.evaluate(expr);
    // @ts-expect-error: the request of another method
    client.count(expr);
    // @ts-expect-error: no such method
    client.divide(expr, () => {});
    // @ts-expect-error: a reply where a request is due
    client.converse().write({ type: "Known", value: 1 });
    // @ts-expect-error: likewise
    client.total(() => {}).end({ type: "Known", value: 1 });
    // @ts-expect-error: a request where a reply is due
    handlers.evaluate = (call, reply) => reply(null, call.request);
    // @ts-expect-error: likewise
    handlers.count = (call) => call.write(call.request);
    // @ts-expect-error: methods are missing
    const few: GrpcHandlers<Calculator> = { evaluate: handlers.evaluate };
  }`;

test("a server and a client that are written to GrpcHandlers and GrpcClient talk", async () => {
  const folder = createFolder({ ...SCHEMAS, "main.ts": TYPED }).install("@grpc/grpc-js");
  await build({
    absWorkingDir: folder.root,
    entryPoints: ["main.ts"],
    outfile: "main.mjs",
    bundle: true,
    format: "esm",
    external: ["node:*", "@grpc/grpc-js"],
    plugins: [adtproto()],
  });
  const { stdout } = await succeed("node", ["main.mjs"], { cwd: folder.root });
  expect(JSON.parse(stdout)).toEqual([
    { type: "Known", value: 2 },
    { type: "Number", value: 0 },
    { type: "Number", value: 1 },
    1,
    { type: "Unbound", name: "Number" },
  ]);
});

test("nice-grpc and @grpc/grpc-js infer every type", async () => {
  const files = {
    "client.ts": client("nice-grpc"),
    "proto-client.ts": client("nice-grpc", "plain.proto"),
    "server.ts": NICE_SERVER,
    "callbacks.ts": PLAIN,
    "typed.ts": TYPED,
  };
  const packages = ["nice-grpc", "@grpc/grpc-js", "@types/node"];
  // Node's types are slow to check. The next test checks our declarations.
  expect(await typeCheck(files, packages, { types: ["node"], skipLibCheck: true })).toBe("");
});

test("so does nice-grpc-web, without Node's types", async () => {
  const main = `${client("nice-grpc-web")}
    exactly<Uint8Array<ArrayBuffer>>()(Calculator.evaluate.requestSerialize(expr));
    // @ts-expect-error: Node's types did not come in by another way
    Buffer;`;
  const options = { lib: ["es2022", "dom"], skipDefaultLibCheck: true };
  expect(await typeCheck({ "main.ts": main }, ["nice-grpc-web"], options)).toBe("");
});
