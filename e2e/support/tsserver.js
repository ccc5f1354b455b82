import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { CHECKOUT } from "#testing/folders.js";

const TSSERVER = join(CHECKOUT, "node_modules/typescript/lib/tsserver.js");

/** TypeScript's server, as an editor runs it, on a folder from `createFolder`. */
export function startTsserver(folder) {
  const child = spawn("node", [TSSERVER, "--disableAutomaticTypingAcquisition"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const waiting = new Map();
  let sequence = 0;
  createInterface(child.stdout).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message);
  });

  async function request(command, args) {
    const seq = ++sequence;
    child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    const { success, message, body } = await new Promise((resolve) => waiting.set(seq, resolve));
    if (!success) throw new Error(`${command}: ${message}`);
    return body;
  }

  return {
    /** Opens the file, or replaces its text as typing would. */
    open: (name, fileContent = folder.read(name)) =>
      request("updateOpen", { openFiles: [{ file: folder.path(name), fileContent }] }),
    /** Asks about the place that `^` marks in `excerpt`, such as `User.^encode`. */
    ask(command, name, excerpt) {
      const text = folder.read(name);
      const start = text.indexOf(excerpt.replace("^", ""));
      if (start < 0) throw new Error(`${name} lacks ${excerpt}`);
      const lines = text.slice(0, start + excerpt.indexOf("^")).split("\n");
      const place = { line: lines.length, offset: lines.at(-1).length + 1 };
      return request(command, { file: folder.path(name), ...place });
    },
    stop() {
      child.stdin.end();
      return once(child, "exit");
    },
  };
}
