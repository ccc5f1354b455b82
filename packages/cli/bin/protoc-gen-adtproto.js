#!/usr/bin/env node
// npm links a command only if its file exists, and in a fresh checkout dist/ does not yet.
import { run } from "../dist/protoc-plugin/main.js";

process.exitCode = await run(process.argv.slice(2));
