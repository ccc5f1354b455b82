// `module.register` runs these hooks on a thread of their own.

import type { MessagePort } from "node:worker_threads";
import { type Options, Session } from "@adtproto/plugin";
import { Loader, type LoadHook } from "./loader.ts";

export { resolve } from "./resolve.ts";

export interface ThreadData {
  readonly options: Options;
  readonly root: string;
  /** Carries each `LoadReport` to the main thread. */
  readonly port: MessagePort;
}

let loader: Loader;

export function initialize({ options, root, port }: ThreadData): void {
  loader = new Loader(new Session(options, root), (report) => port.postMessage(report));
}

export const load: LoadHook = (...parameters) => loader.load(...parameters);
