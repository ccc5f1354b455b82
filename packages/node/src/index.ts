import Module, { createRequire } from "node:module";
import { isMainThread, MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { checkHostVersion, isSchema, type Options, printWarnings, Session } from "@adtproto/plugin";
import type { ThreadData } from "./hooks-thread.ts";
import { Loader, type LoadReport } from "./loader.ts";
import { resolve } from "./resolve.ts";

export type { Options };

const NODE = { name: "Node", lowest: "20.19.0", below: "27.0.0" };

/** `node --watch` sets this for the process that it runs. */
const IS_WATCHED = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

/** Lets Node import and require .adt and .proto schemas, in the modules that it loads from now on. */
export function register(options: Options = {}): void {
  checkHostVersion(NODE, process.versions.node);
  const session = new Session(options);
  // Workers inherit `--import`, and the main thread has done this for them.
  if (isMainThread) printWarnings(session.writeDeclarations());
  if (isMainThread && IS_WATCHED) session.watchDeclarations();

  const loader = new Loader(session, report);
  const { registerHooks } = Module as { registerHooks?(hooks: object): void };
  if (registerHooks && hasWorkingSyncHooks()) {
    registerHooks({ resolve, load: loader.load });
  } else {
    hookImport(options);
    hookRequire(loader);
  }
}

function report({ warnings, filesToWatch }: LoadReport): void {
  printWarnings(warnings);
  // Node has no API for this, so send what its own loader does. One file in each message, since
  // Node drops the rest of a list after a file that it cannot watch.
  if (IS_WATCHED) for (const file of filesToWatch) process.send?.({ "watch:require": [file] });
}

/** In earlier versions, `registerHooks` breaks CommonJS for tools that use `module.register`. */
function hasWorkingSyncHooks(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major >= 26 || (major === 24 && minor >= 12) || (major === 22 && minor >= 23);
}

function hookImport(options: Options): void {
  const { port1, port2: port } = new MessageChannel();
  const data: ThreadData = { options, root: process.cwd(), port };
  Module.register("./hooks-thread.js", import.meta.url, { data, transferList: [port] });
  port1.on("message", report).unref();
  // A failed import ends the process before the message about it is delivered.
  process.on("exit", () => {
    for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1))
      report(next.message);
  });
}

interface Compilable extends Module {
  _compile(code: string, file: string): void;
}

/**
 * Node gives files of unknown extensions to the handler of .js. A handler of .proto would make
 * `require("./x")` prefer x.proto to x/index.js.
 */
function hookRequire(loader: Loader): void {
  const { extensions } = createRequire(import.meta.url);
  const next = extensions[".js"];
  const showToNextHook = (file: string): unknown =>
    next(Object.assign(new Module(file), { _compile() {} }), file);
  extensions[".js"] = (module, file) =>
    isSchema(file)
      ? (module as Compilable)._compile(loader.compile(file, "cjs", showToNextHook), file)
      : next(module, file);
}
