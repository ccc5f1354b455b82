// Real git repositories, and `adtproto breaking` in them.

import { expect } from "vitest";
import { CLI, run, succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

export const OLD = "message M {\n  int a;\n  int b;\n}\n";
export const SWAPPED = "message M {\n  int b;\n  int a;\n}\n";
const IDENTITY = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];

export const plain = (files) => createFolder(files, { runtime: false });
export const git = (folder, ...args) =>
  succeed("git", [...IDENTITY, ...args], { cwd: folder.root });
export const breaking = (folder, args, { cwd = "", env } = {}) =>
  run(process.execPath, [CLI, "breaking", ...args], { cwd: folder.path(cwd), env });

export async function commit(folder) {
  await git(folder, "add", ".");
  await git(folder, "commit", "--no-gpg-sign", "-m", "Change");
  return folder;
}

export async function repository(files) {
  const folder = plain({ ".gitignore": "node_modules\nvendor\n", ...files });
  await git(folder, "init", "-b", "main");
  return commit(folder);
}

export async function codes(folder, args = ["--against", "main"], options = {}) {
  const { stdout, stderr } = await breaking(folder, [...args, "--format", "json"], options);
  expect(stderr).toBe("");
  return JSON.parse(stdout).map(({ code }) => code);
}
