import { once } from "node:events";
import { promisify } from "node:util";
import * as grpc from "@grpc/grpc-js";
import { Status } from "nice-grpc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fromHex, generate, load } from "#testing/schemas.js";
import { evaluate, HANDLERS, known, number, SCHEMAS, sum, variable } from "./support/calculator.js";
import {
  collect,
  connect,
  connectThroughProxy,
  expectAllFourKinds,
  serve,
  spawnServer,
  streamOf,
} from "./support/grpc.js";

const folder = generate(SCHEMAS);
folder.install("nice-grpc");
const { Calculator } = folder.load();

test.each([
  ["calculator.adt", "plain.proto"],
  ["plain.proto", "calculator.adt"],
])("nice-grpc calls from %s to %s, in all four kinds", async (client, server) => {
  const address = await serve([folder.load(server).Calculator, HANDLERS]);
  await expectAllFourKinds(connect(folder.load(client).Calculator, address));
});

test("leaving the loop over a stream aborts the handler's signal", async () => {
  const count = vi.fn(HANDLERS.count);
  const client = connect(Calculator, await serve([Calculator, { ...HANDLERS, count }]));
  for await (const _ of client.count({ value: 2n ** 62n })) break;
  await expect.poll(() => count.mock.calls[0][1].signal.aborted).toBe(true);
});

describe("the callback API of @grpc/grpc-js", () => {
  async function servePlainly(definition, handlers) {
    const server = new grpc.Server();
    server.addService(definition, handlers);
    onTestFinished(() => server.forceShutdown());
    const credentials = grpc.ServerCredentials.createInsecure();
    return `127.0.0.1:${await promisify(server.bindAsync).call(server, "127.0.0.1:0", credentials)}`;
  }

  function connectPlainly(definition, address) {
    const Client = grpc.makeClientConstructor(definition, "Service");
    const client = new Client(address, grpc.credentials.createInsecure());
    onTestFinished(() => client.close());
    return client;
  }

  test("serves all four kinds", async () => {
    const address = await servePlainly(Calculator, {
      evaluate: ({ request }, reply) => reply(null, evaluate(request)),
      count(call) {
        for (let next = 0; next < call.request.value; next++) call.write(number(next));
        call.end();
      },
      total(call, reply) {
        const exprs = [];
        call.on("data", (expr) => exprs.push(expr));
        call.on("end", () => reply(null, { value: evaluate(sum(...exprs)).value }));
      },
      converse(call) {
        call.on("data", (expr) => call.write(evaluate(expr))).on("end", () => call.end());
      },
    });
    await expectAllFourKinds(connect(Calculator, address));
  });

  test("calls all four kinds", async () => {
    const client = connectPlainly(Calculator, await serve([Calculator, HANDLERS]));
    expect(await promisify(client.evaluate).call(client, number(2))).toEqual(known(2));
    expect(await collect(client.count({ value: 2n }))).toEqual([number(0), number(1)]);
    const total = promisify((done) => {
      const call = client.total(done);
      call.write(number(1));
      call.end(number(2));
    });
    expect(await total()).toEqual({ value: 3 });
    const call = client.converse();
    call.write(number(5));
    expect(await once(call, "data")).toEqual([known(5)]);
    expect(await collect(call.end())).toEqual([]);
  });

  test("calls an rpc named after each member of a client, which still closes", async () => {
    const members = Object.getOwnPropertyNames(grpc.Client.prototype);
    expect(members).toEqual(expect.arrayContaining(["close", "getChannel"]));
    const names = [...members, "then", "prototype", "name", "fullName", "methods"].map(
      (name) => name[0].toUpperCase() + name.slice(1),
    );
    const { Door } = load(`message Text { string text; }
      service Door { ${names.map((name) => `rpc ${name}(Text) returns (Text);`).join(" ")} }`);
    const keys = Object.keys(Door);
    const handler = (call, reply) => reply(null, { text: call.getPath() });
    const address = await servePlainly(Door, Object.fromEntries(keys.map((key) => [key, handler])));
    // Awaiting a client would call its `then`.
    const [plain, nice] = await Promise.all([
      connectPlainly(Door, address),
      connect(Door, address),
    ]);

    const expected = names.map((name) => ({ text: `/Door/${name}` }));
    const callAll = (call) => Promise.all(keys.map((key) => call(key, { text: "" })));
    expect(await callAll((key, text) => promisify(plain[key]).call(plain, text))).toEqual(expected);
    expect(await callAll((key, text) => nice[key](text))).toEqual(expected);
    plain.close();
    expect(plain.getChannel().getConnectivityState(false)).toBe(grpc.connectivityState.SHUTDOWN);
  });
});

/** The calculator of a peer that sends bytes as they are given, in requests or in replies. */
const careless = (serializer) =>
  Object.fromEntries(
    Object.entries(Calculator).map(([key, method]) => [
      key,
      {
        ...method,
        [serializer]: (value) => (value instanceof Uint8Array ? value : method[serializer](value)),
      },
    ]),
  );

/** `Sum` of one `Variable` that has no name. */
const NAMELESS = fromHex("08 01 1a 04 08 02 22 00");
const failure = (code, details = "") => ({ code, details: expect.stringContaining(details) });

describe.each([
  ["lacks a required field", NAMELESS, Status.INTERNAL],
  ["has an unknown branch", fromHex("08 09"), Status.INTERNAL],
  ["is cut short", fromHex("08 00 11 00"), Status.INTERNAL],
  ["is over 4 MiB", variable("x".repeat(4 * 2 ** 20)), Status.RESOURCE_EXHAUSTED],
])("a request that %s", (_, request, code) => {
  test("ends a unary call before the handler, and the server goes on", async () => {
    const handler = vi.fn(HANDLERS.evaluate);
    const address = await serve([Calculator, { ...HANDLERS, evaluate: handler }]);
    const client = connect(careless("requestSerialize"), address);
    await expect(client.evaluate(request)).rejects.toMatchObject({ code });
    expect(handler).not.toHaveBeenCalled();
    await expectAllFourKinds(client);
  });

  test("ends a stream, whose handler is cancelled and sees only what came before", async () => {
    const seen = [];
    async function* converse(exprs, { signal }) {
      try {
        for await (const expr of exprs) {
          seen.push(expr);
          yield evaluate(expr);
        }
      } finally {
        seen.push({ aborted: signal.aborted });
      }
    }
    const address = await serve([Calculator, { ...HANDLERS, converse }]);
    const client = connect(careless("requestSerialize"), address);
    async function* requests() {
      yield number(1);
      await expect.poll(() => seen).toHaveLength(1);
      yield* [request, number(2)];
    }
    await expect(collect(client.converse(requests()))).rejects.toMatchObject({ code });
    await expect.poll(() => seen).toEqual([number(1), { aborted: true }]);
    expect(await client.total(streamOf(number(3)))).toEqual({ value: 3 });
  });
});

test("a client does not send an ill-formed request, and names the field", async () => {
  const client = connect(Calculator, await serve([Calculator, HANDLERS]));
  await expect(client.evaluate(sum({ type: "Variable" }))).rejects.toMatchObject(
    failure(Status.INTERNAL, "Expr.value[0].name: required field is missing"),
  );
});

test.each([
  ["nice-grpc", connect],
  ["nice-grpc-web", connectThroughProxy],
])("in %s, an ill-formed reply is an error that names the path", async (_, open) => {
  const handlers = {
    ...HANDLERS,
    evaluate: async () => fromHex("08 01 1a 00"),
    count: () => streamOf(number(0), NAMELESS),
  };
  const client = await open(Calculator, await serve([careless("responseSerialize"), handlers]));
  await expect(client.evaluate(number(1))).rejects.toMatchObject({
    path: "/calculator.v1.Calculator/Evaluate",
    ...failure(Status.INTERNAL, "Outcome.name: required field is missing"),
  });
  await expect(collect(client.count({ value: 2n }))).rejects.toMatchObject(
    failure(Status.INTERNAL, "Expr.value[0].name: required field is missing"),
  );
});

describe("a server in a process of its own", () => {
  folder.write({
    "server.js": `import { createServer } from "nice-grpc";
      import { Calculator } from "./calculator.adt.js";
      const server = createServer();
      server.add(Calculator, {
        evaluate: async ({ type, value }) => type === "Number" ? { type: "Known", value } : { type: "Unbound" },
        async *count() { yield { type: "Number", value: 0 }; await new Promise(() => {}); },
        total: () => new Promise(() => {}),
        async *converse(exprs) { for await (const { value } of exprs) yield { type: "Known", value }; },
      });
      console.log(String(await server.listen("127.0.0.1:0")));`,
  });
  const start = (...flags) => spawnServer(process.execPath, [...flags, "server.js"], folder.root);
  const FAULT = "EncodeError: Outcome.name: required field is missing";

  test("warns of a reply that lacks a required field, by name, and stays up", async () => {
    const { address } = await start("--redirect-warnings=warnings.log");
    const client = connect(Calculator, address);
    await expect(client.evaluate(variable("x"))).rejects.toMatchObject({ code: Status.INTERNAL });
    await expect
      .poll(() => folder.peek("warnings.log"))
      .toContain(`IllFormedReply: /calculator.v1.Calculator/Evaluate: ${FAULT}`);
    expect(await client.evaluate(number(1))).toEqual(known(1));
  });

  test("names that field to the client too, if grpc-js is told to", async () => {
    vi.stubEnv("GRPC_NODE_DEBUG_SEND_ERROR_DETAILS", "true");
    onTestFinished(() => vi.unstubAllEnvs());
    const client = connect(Calculator, (await start("--no-warnings")).address);
    await expect(client.evaluate(variable("x"))).rejects.toMatchObject(
      failure(Status.INTERNAL, "Outcome.name: required field is missing"),
    );
  });

  async function* endless() {
    yield number(1);
    await new Promise(() => {});
  }

  async function signalOnReply(replies, child, signal) {
    for await (const _ of replies) child.kill(signal);
  }

  test("that is killed in mid-stream fails each kind of stream", async () => {
    const { child, address } = await start();
    const client = connect(Calculator, address);
    const replies = client.converse(endless())[Symbol.asyncIterator]();
    expect((await replies.next()).value).toEqual(known(1));
    const outcomes = await Promise.allSettled([
      replies.next(),
      client.total(endless()),
      signalOnReply(client.count({ value: 9n }), child, "SIGKILL"),
    ]);
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual(Array(3).fill(Status.UNAVAILABLE));
  });

  test("that falls silent in mid-stream is found out by keepalive", async () => {
    const { child, address } = await start();
    const options = { "grpc.keepalive_time_ms": 100, "grpc.keepalive_timeout_ms": 500 };
    const replies = connect(Calculator, address, options).count({ value: 9n });
    await expect(signalOnReply(replies, child, "SIGSTOP")).rejects.toMatchObject({
      code: Status.UNAVAILABLE,
    });
  });
});
