import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { userEnvironment } from "#testing/commands.js";
import { findChromium } from "../../../tools/dist/system.js";
import { NO_TELEMETRY } from "./projects.js";

const NEXT = "node_modules/next/dist/bin/next";
const PRELOAD = fileURLToPath(new URL("./loopback-fetch.cjs", import.meta.url));

const ENVIRONMENT = {
  ...NO_TELEMETRY,
  // These two stop it asking a registry for security upgrades and for other platforms' binaries.
  CI: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
  NODE_OPTIONS: `--require "${PRELOAD}"`,
};

/** Runs a command of Next.js to its end. */
export async function runNext(project, args, options) {
  const { status, stdout, stderr } = await project.run("node", [project.path(NEXT), ...args], {
    env: ENVIRONMENT,
    ...options,
  });
  return { status, output: stdout + stderr };
}

/** Runs `next dev` or `next start` until the test ends, and gives its URL. */
export async function serveNext(project, args) {
  const child = spawn("node", [NEXT, ...args, "-H", "127.0.0.1", "-p", "0"], {
    cwd: project.root,
    env: { ...userEnvironment(), ...ENVIRONMENT },
    stdio: ["ignore", "pipe", "pipe"],
    // A process group of its own, so that its workers stop with it.
    detached: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const closed = once(child, "close");
  onTestFinished(async ({ task }) => {
    if (task.result.state === "fail") console.log(output);
    if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    await closed;
  });
  await expect.poll(() => output).toContain("Ready in");
  return /http:\/\/127\.0\.0\.1:\d+/.exec(output)[0];
}

/** Opens a page in Chromium until the test ends. */
export async function openPage(url) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1000, height: 600 } });
  page.setDefaultTimeout(180_000);
  const elsewhere = [];
  await page.route(
    ({ origin }) => origin !== url,
    (route) => {
      elsewhere.push(route.request().url());
      return route.abort();
    },
  );
  await page.goto(url);
  return {
    page,
    /** What the page asked of other servers, in vain. */
    elsewhere,
    /** Undefined if nothing matches, or while the page is reloading. */
    async text(selector) {
      const texts = page.locator(selector).allInnerTexts();
      return (await texts.catch(() => []))[0];
    },
    /** With SCREENSHOTS set to a folder, for people to look at. */
    capture: (name) =>
      process.env.SCREENSHOTS &&
      page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, animations: "disabled" }),
  };
}
