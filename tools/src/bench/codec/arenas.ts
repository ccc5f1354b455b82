// The places where bundles run: a process of its own for each, in Node or in Chromium.

import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { findChromium } from "../../system.ts";
import type { Request } from "./contender.ts";

/** Rejects if the library throws. */
export type Ask = (request: Request) => Promise<unknown>;

export interface Arena {
  readonly name: string;
  readonly platform: "node" | "browser";
  /** `code` sets the global `answer`. */
  start(code: string, folder: string): Promise<Ask>;
  close(): Promise<void>;
}

export function nodeArena(): Arena {
  const stops: (() => void)[] = [];
  return {
    name: `Node ${process.versions.node}`,
    platform: "node",
    async start(code, folder) {
      const file = join(folder, `contender${stops.length}.cjs`);
      const listen = `process.on("message", (request) => {
        try { process.send({ result: answer(request) }); } catch (error) { process.send({ error: String(error) }); }
      });`;
      writeFileSync(file, `${code}\n${listen}`);
      const child = fork(file, { execArgv: [] });
      stops.push(() => child.kill());
      return async (request) => {
        child.send(request);
        const [{ result, error }] = await once(child, "message");
        if (error !== undefined) throw new Error(error);
        return result;
      };
    },
    async close() {
      for (const stop of stops) stop();
    },
  };
}

export async function chromiumArena(): Promise<Arena> {
  const executablePath = findChromium();
  if (executablePath === undefined) throw new Error("Chromium is not on the PATH; set CHROMIUM");
  const browser = await chromium.launch({ executablePath });
  return {
    name: `Chromium ${browser.version()}`,
    platform: "browser",
    async start(content) {
      const page = await browser.newPage();
      await page.addScriptTag({ content });
      return (request) => page.evaluate(`answer(${JSON.stringify(request)})`);
    },
    close: () => browser.close(),
  };
}
