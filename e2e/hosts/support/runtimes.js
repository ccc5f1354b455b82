// For the projects node, jest and bun. In each, order.adt imports price.adt, which imports
// cents.adt. That holds only an alias, so no generated code imports it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { beforeEach, onTestFinished } from "vitest";
import { userEnvironment } from "#testing/commands.js";
import { NO_TELEMETRY } from "./projects.js";

const CENTS = "schemas/shop/cents.adt";

export const WIDE_CENTS = { [CENTS]: "alias Cents = int64;\n" };
export const FAULTY_CENTS = { [CENTS]: "\nalias Cents = itn;\n" };
export const FAULT = "cents.adt:2:15: error[";

/** A package that imports its own schema. */
export const PACKAGED = {
  "node_modules/tags/package.json": '{ "name": "tags", "version": "1.0.0" }',
  "node_modules/tags/index.js": 'exports.Tag = require("./tag.adt").Tag;',
  "node_modules/tags/tag.adt": "message Tag { string name; }",
};

/** Gives each test the project's files as they were installed, and so no declarations. */
export function restoreBeforeEach(getProject) {
  let installed;
  beforeEach(() => {
    const project = getProject();
    installed ??= project.snapshot();
    for (const name of project.list()) if (!(name in installed)) project.remove(name);
    project.write(installed);
  });
}

/** Starts a command that goes on until the test ends. */
export function start(project, command, args) {
  const env = { ...userEnvironment(), ...NO_TELEMETRY };
  const child = spawn(command, args, { cwd: project.root, env, detached: true });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const closed = once(child, "close");
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    await closed;
  });

  /**
   * Waits for a text. No host says when it has begun to watch a file, so an edit that has no
   * effect is made again.
   */
  return async function printed(text, edit = () => {}) {
    for (let patience = 4000; patience < 100_000 && child.exitCode === null; patience *= 2) {
      edit();
      for (const end = Date.now() + patience; Date.now() < end; await setTimeout(20)) {
        if (!output.includes(text)) continue;
        output = output.slice(output.indexOf(text) + text.length);
        return;
      }
    }
    throw new Error(`"${text}" was not printed after:\n${output}`);
  };
}

/** Starts with an error at the deepest import, mends it, and then edits that file and an option. */
export async function followEdits(project, command, args) {
  const config = { ...JSON.parse(project.read("adtproto.json")), int64: "string" };
  const narrow = project.read(CENTS);
  project.write(FAULTY_CENTS);
  const printed = start(project, command, args);
  await printed(FAULT);
  await printed("7 as a number", () => project.write({ [CENTS]: narrow }));
  await printed("7 as a bigint", () => project.saveByRename(CENTS, WIDE_CENTS[CENTS]));
  await printed("7 as a string", () => project.write({ "adtproto.json": JSON.stringify(config) }));
}
