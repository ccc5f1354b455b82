// Turns on V8's block counters. V8 puts them only into functions that it compiles from here on, so
// a test file that counts work imports this module before any other.

import { Session } from "node:inspector/promises";
import { setFlagsFromString } from "node:v8";

// Optimized code does not count its calls, and when V8 optimizes depends on timing.
setFlagsFromString("--no-opt");
setFlagsFromString("--no-maglev");

export const profiler = new Session();
profiler.connect();
await profiler.post("Profiler.enable");
await profiler.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
