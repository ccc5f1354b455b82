// Drives grpc-peer.py.

import { fileURLToPath } from "node:url";
import { protoc, succeed } from "#testing/commands.js";
import { findCommand, SYSTEM_PYTHON } from "../../tools/dist/system.js";
import { spawnServer } from "./grpc.js";

const PEER = fileURLToPath(new URL("grpc-peer.py", import.meta.url));

/** With the system's protoc, since npm's writes for a newer library than the system's Python has. */
export function generateClasses(folder, names) {
  return protoc(["--python_out=.", ...names], { cwd: folder.root }, findCommand("protoc"));
}

/** Each call is `[method, requests]`, and gives a list of replies. */
export async function callFromPython(folder, module, address, calls) {
  const options = { cwd: folder.root, input: JSON.stringify(calls) };
  return JSON.parse(
    (await succeed(SYSTEM_PYTHON, [PEER, "call", module, address], options)).stdout,
  );
}

export function serveFromPython(folder, module) {
  return spawnServer(SYSTEM_PYTHON, [PEER, "serve", module], folder.root);
}
