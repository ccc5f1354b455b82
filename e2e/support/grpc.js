// Servers and clients on loopback, each of which ends with its test.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { PassThrough } from "node:stream";
import grpcWeb from "@grpc-web/middleware";
import { createChannel, createClient, createServer } from "nice-grpc";
import * as web from "nice-grpc-web";
import { expect, onTestFinished } from "vitest";
import { known, number, sum, variable } from "./calculator.js";

/** Starts a nice-grpc server of `[definition, handlers]` pairs, and gives its address. */
export async function serve(...services) {
  const server = createServer();
  for (const [definition, handlers] of services) server.add(definition, handlers);
  onTestFinished(() => server.forceShutdown());
  return `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
}

/** Starts a server whose first output is its port. */
export async function spawnServer(command, args, cwd) {
  const child = spawn(command, args, { cwd, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => child.kill("SIGKILL"));
  const [port] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  if (!Buffer.isBuffer(port)) throw new Error(`${command} ended before it listened`);
  return { child, address: `127.0.0.1:${Number.parseInt(port, 10)}` };
}

export function connect(definition, address, options) {
  const channel = createChannel(address, undefined, options);
  onTestFinished(() => channel.close());
  return createClient(definition, channel);
}

/** A nice-grpc-web client. */
export async function connectThroughProxy(definition, address) {
  const proxy = createHttpServer(grpcWeb(`http://${address}`));
  onTestFinished(() => proxy.close().closeAllConnections());
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return web.createClient(
    definition,
    web.createChannel(`http://127.0.0.1:${proxy.address().port}`),
  );
}

export async function* streamOf(...items) {
  yield* items;
}

export async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** Holds a nice-grpc client of the calculator, and its server, to all four kinds of call. */
export async function expectAllFourKinds(client) {
  expect(await client.evaluate(sum(number(1.5), sum(number(2))))).toEqual(known(3.5));
  expect(await collect(client.count({ value: 3n }))).toEqual([0, 1, 2].map(number));
  expect(await client.total(streamOf(number(1), sum(), number(4)))).toEqual({ value: 5 });

  // The second request waits for the first reply, so a side that waits for the end would hang.
  const requests = new PassThrough({ objectMode: true });
  requests.write(number(7));
  const replies = [];
  for await (const reply of client.converse(requests)) {
    if (replies.push(reply) === 1) requests.end(sum(variable("é")));
  }
  expect(replies).toEqual([known(7), { type: "Unbound", name: "é" }]);
}
