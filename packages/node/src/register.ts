// For `node --import @adtproto/node/register`.

import { setImmediate } from "node:timers/promises";
import { register } from "./index.ts";

register();

// `tsx watch` learns of files over a socket, which takes a whole turn of the event loop to connect.
// With synchronous hooks a faulty schema would end the process first, and never be watched.
await setImmediate();
await setImmediate();
