#!/usr/bin/env node
// Bun links a git dependency's commands before it builds dist/, and skips those that are missing.
import "../dist/cli/bin/protoc-gen-adtproto.js";
