// Watches as a plugin does, with the options in its argument. It prints a line once it is ready.
import { BundlerSession } from "@adtproto/project/internal";
import { watchDeclarations } from "@adtproto/watch/internal";

// The bundler would keep the process alive.
process.stdin.resume();
const session = new BundlerSession(process.cwd(), {});
await watchDeclarations(session, console.error, JSON.parse(process.argv[2])).ready;
console.log("ready");
