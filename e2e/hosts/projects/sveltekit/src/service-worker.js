import { Ping } from "./lib/ping.adt.js";

self.addEventListener("message", ({ source }) => source.postMessage(Ping.encode({ count: 1 })));
