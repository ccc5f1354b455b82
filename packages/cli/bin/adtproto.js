#!/usr/bin/env node
// npm links a command only if its file exists, and in a fresh checkout dist/ does not yet.
import { existsSync } from "node:fs";

// The VS Code extension also starts this file in the all-in-one, which keeps the code elsewhere.
const own = new URL("../dist/index.js", import.meta.url);
const { run } = await import(existsSync(own) ? own.href : "../../../dist/cli/dist/index.js");

process.exitCode = await run(process.argv.slice(2));
