import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import {
  build,
  ProjectLoader,
  removeGenerated,
  replaceFile,
  stampOf,
} from "@adtproto/project/internal";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createFolder } from "#testing/folders.js";

/** The clock, which only the pauses between attempts move. */
let now = 0;

beforeEach(() => {
  now += 60_000;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  vi.spyOn(Atomics, "wait").mockImplementation((_array, _index, _value, pause) => {
    now += pause;
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** Makes the next calls of `fs[name]` on a path with this ending fail. */
function lock(name, ending, { code = "EPERM", times = Infinity, onFailure } = {}) {
  const original = fs[name];
  let left = times;
  vi.spyOn(fs, name).mockImplementation((...paths) => {
    if (!paths.at(-1).endsWith(ending) || left-- <= 0) return original(...paths);
    onFailure?.();
    throw Object.assign(new Error(code), { code });
  });
  syncBuiltinESMExports();
}

const buildIn = ({ root }) => build(new ProjectLoader(root, { emit: ["js", "dts"] }).load());
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message);

function replace(folder) {
  const path = folder.path("x.adt");
  return replaceFile(path, stampOf(fs.statSync(path)), () => Buffer.from("new"));
}

test.each(["EPERM", "EBUSY", "EACCES"])("a passing %s fails no write or deletion", (code) => {
  const folder = createFolder({ "x.adt": "message X {}" });
  lock("renameSync", ".d.ts", { code, times: 3 });
  lock("unlinkSync", ".js", { code, times: 3 });
  expect(messagesOf(buildIn(folder))).toEqual([]);
  expect(messagesOf(removeGenerated([folder.path("x.adt.js")]))).toEqual([]);
  expect(folder.list()).toEqual(["x.adt", "x.adt.d.ts", "x.adt.d.ts.map"]);
});

test("a schema is rewritten once it is free", () => {
  const folder = createFolder({ "x.adt": "old" });
  lock("renameSync", "x.adt", { times: 1 });
  expect(replace(folder)).toBeUndefined();
  expect(folder.snapshot()).toEqual({ "x.adt": "new" });
});

test("a schema that was saved during the wait is kept", () => {
  const folder = createFolder({ "x.adt": "old" });
  lock("renameSync", "x.adt", { times: 1, onFailure: () => folder.write({ "x.adt": "saved" }) });
  expect(replace(folder).message).toContain("it changed in the meantime");
  expect(folder.snapshot()).toEqual({ "x.adt": "saved" });
});

test("a lasting failure is reported, also if the temporary files cannot be deleted", () => {
  lock("renameSync", ".js");
  lock("unlinkSync", ".tmp", { code: "EBUSY" });
  const folder = createFolder({ "x.adt": "" });
  expect(messagesOf(buildIn(folder))).toEqual(["cannot write this file: EPERM"]);
});

test("the long wait is not repeated for each of many files", () => {
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${n}.adt`, ""]));
  const { written } = buildIn(createFolder(files));
  lock("unlinkSync", "", { code: "EACCES" });
  const start = now;
  expect(removeGenerated(written).diagnostics).toHaveLength(40);
  expect(now - start).toBeLessThan(2000);
});

test("another error is reported without a wait", () => {
  lock("renameSync", ".js", { code: "EROFS", times: 1 });
  const folder = createFolder({ "x.adt": "" });
  expect(messagesOf(buildIn(folder))).toEqual(["cannot write this file: EROFS"]);
  expect(folder.list()).toEqual(["x.adt"]);
});
