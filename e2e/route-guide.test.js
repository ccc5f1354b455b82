import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import adtproto from "@adtproto/vite";
import { fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import grpcWeb from "@grpc-web/middleware";
import { ServerError, Status } from "nice-grpc";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CLI, protoc, succeed } from "#testing/commands.js";
import { createEvents } from "#testing/events.js";
import { findChromium, REQUIREMENTS } from "../tools/dist/system.js";
import { copyExample } from "./support/examples.js";
import { callFromPython, generateClasses } from "./support/python.js";

/** What the tutorial's peers have. */
const USUAL = `syntax = "proto3";
  package routeguide;
  message Point { int32 latitude = 1; int32 longitude = 2; }
  message Rectangle { Point lo = 1; Point hi = 2; }
  message Feature { string name = 1; Point location = 2; }
  message RouteNote { Point location = 1; string message = 2; }
  message RouteSummary { int32 point_count = 1; int32 feature_count = 2; int32 distance = 3; int32 elapsed_time = 4; }
  service RouteGuide {
    rpc GetFeature(Point) returns (Feature);
    rpc ListFeatures(Rectangle) returns (stream Feature);
    rpc RecordRoute(stream Point) returns (RouteSummary);
    rpc RouteChat(stream RouteNote) returns (stream RouteNote);
  }`;

const folder = copyExample("route-guide")
  .install("@adtproto/vite", "@grpc-web/middleware", "nice-grpc", "nice-grpc-web")
  .write({ "usual.proto": USUAL });
const CONFIG = { root: folder.root, logLevel: "silent" };
const LOOPBACK = { host: "127.0.0.1", port: 0 };

beforeAll(() => build({ ...CONFIG, build: { ssr: "src/server.ts", outDir: "dist/server" } }));

async function startServer(pace) {
  const module = createRequire(import.meta.url)(folder.path("dist/server/server.js"));
  const { address, stop } = await module.startServer(pace);
  onTestFinished(stop);
  return address;
}

test("the schema has the usual messages and methods, and requires no field of them", async () => {
  const cwd = folder.root;
  await succeed("node", [CLI, "build", "--emit", "proto"], { cwd });
  async function shapeOf(name) {
    await protoc(["--descriptor_set_out=shape.binpb", name], { cwd });
    const { file } = fromBinary(FileDescriptorSetSchema, readFileSync(folder.path("shape.binpb")));
    const [{ messageType, service }] = file;
    return {
      service: `${file[0].package}.${service[0].name}`,
      parts: [...messageType, ...service[0].method],
    };
  }
  const usual = await shapeOf("usual.proto");
  expect(usual.parts).toHaveLength(9);
  expect(await shapeOf("src/route_guide.adt.proto")).toEqual({
    service: usual.service,
    parts: expect.arrayContaining(usual.parts),
  });
});

test.runIf(REQUIREMENTS.python.isMet())(
  "a proto3 client, which sends no zeros, is served",
  async () => {
    await generateClasses(folder, ["usual.proto"]);
    const well = { name: "Zero Well", location: {} };
    const beacon = { name: "Meridian Beacon", location: { latitude: 160_000 } };
    const replies = await callFromPython(folder, "usual_pb2", await startServer(), [
      ["GetFeature", [{ latitude: 0, longitude: 0 }]],
      ["GetFeature", [{ longitude: -1 }]],
      ["ListFeatures", [{ lo: { latitude: 160_000 } }]],
      ["RecordRoute", [{}, beacon.location, { latitude: 10_000_000 }]],
      ["RouteChat", [{ message: "first" }, { location: { latitude: 1 } }, { location: {} }]],
    ]);
    expect(replies).toEqual([
      [well],
      [{ location: { longitude: -1 } }],
      [well, beacon],
      // One degree of a great circle.
      [expect.objectContaining({ pointCount: 3, featureCount: 2, distance: 111_195 })],
      [{ message: "first" }],
    ]);
  },
);

describe.runIf(REQUIREMENTS.browser.isMet())("the page", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
  });
  afterAll(() => browser?.close());

  async function visit(server) {
    const page = await browser.newPage({ viewport: { width: 900, height: 700 } });
    onTestFinished(() => page.close().then(() => server.close()));
    await page.goto(`http://127.0.0.1:${server.httpServer.address().port}/`);
    return page;
  }

  test("under npm run dev lists the features, and locates a click", async () => {
    const page = await visit(await (await createServer({ ...CONFIG, server: LOOPBACK })).listen());
    await expect.poll(() => page.textContent("#progress")).toBe("9 features");
    for (const [x, y, words] of [
      [352, 200, /^(at|\d\d? m from) Zero Well$/],
      [5, 5, /^out of sight/],
      [352, 104, /^4\d\d m from Meridian Beacon$/],
    ]) {
      await page.click("svg", { position: { x, y } });
      await expect.poll(() => page.textContent("#whereabouts")).toMatch(words);
    }
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/route-guide.png` });
  });

  test("once built draws each feature before the next is sent, and shows a failure", async () => {
    const waiting = createEvents();
    const address = await startServer(
      () => new Promise((resolve, reject) => waiting.push({ resolve, reject })),
    );
    const proxy = {
      name: "proxy",
      configurePreviewServer({ middlewares }) {
        middlewares.use(grpcWeb(`http://${address}`));
      },
    };
    const config = {
      ...CONFIG,
      configFile: false,
      plugins: [adtproto(), proxy],
      preview: LOOPBACK,
    };
    await build({ ...config, build: { emptyOutDir: false } });
    const page = await visit(await preview(config));
    const names = ["Ferry Steps", "Salt Market", "Gannet Cliff"];
    for (const count of [1, 2, 3]) {
      (await waiting.next()).resolve();
      await expect
        .poll(() => page.locator("text").allTextContents())
        .toEqual(names.slice(0, count));
    }
    (await waiting.next()).reject(new ServerError(Status.UNAVAILABLE, "fog"));
    await expect.poll(() => page.textContent("#progress")).toContain("UNAVAILABLE: fog");
  });
});
