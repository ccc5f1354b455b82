import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { userEnvironment } from "#testing/commands.js";
import { installProject, NO_TELEMETRY } from "./support/projects.js";

/** Neither server can be told to pick a port and say which. */
async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Starts a built server, and gives a function that gets the text of one of its paths. */
async function start(project, script) {
  const port = await freePort();
  const child = spawn("node", [script], {
    cwd: project.root,
    env: { ...userEnvironment(), ...NO_TELEMETRY, HOST: "127.0.0.1", PORT: `${port}` },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const [line] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const origin = `http://127.0.0.1:${port}`;
  expect(`${line}`).toContain(`Listening on ${origin}`);
  return async (path) => (await fetch(origin + path)).text();
}

const textOf = (project, folder) =>
  project
    .list(folder)
    .map((name) => project.read(`${folder}/${name}`))
    .join();

test("SvelteKit has schemas in a page, an endpoint and the service worker", async () => {
  const project = await installProject("sveltekit", { packages: ["vite", "cli"] });
  await project.npx("adtproto", "build", "--emit", "js", "src/lib/ping.adt");
  project.write({ "adtproto.json": '{ "emit": ["proto"] }' });
  await project.npx("vite", "build");
  await project.npx("tsc");

  const get = await start(project, "build/index.js");
  expect(await get("/")).toContain("<output>5 cents</output>");
  expect(await get("/order")).toBe("10 2 8 3");
  expect(await get("/service-worker.js")).toContain("Ping");
  expect(await get("/src/lib/order.adt.proto")).toContain("message Order");
});

test("Nuxt has schemas in app/, shared/ and server/", async () => {
  const project = await installProject("nuxt", { packages: ["vite", "rollup"] });
  // As after an install. With .nuxt in place, Nuxt builds in another, deeper folder.
  await project.npx("nuxt", "prepare");
  await project.npx("nuxt", "build");
  for (const part of ["app", "server"])
    await project.npx("tsc", "-p", `.nuxt/tsconfig.${part}.json`);

  const get = await start(project, ".output/server/index.mjs");
  expect(await get("/")).toContain("<output>8 3 in 10 2 8 3</output>");
  expect(await get("/api/receipt")).toBe("10 2 8 3");
  expect(textOf(project, ".output/public")).toContain("Cart");
});
