#!/usr/bin/env node
// npm links a command only if its file exists, and in a fresh checkout dist/ does not yet.
import { run } from "../dist/types-command.js";

process.exitCode = run(process.argv.slice(2));
