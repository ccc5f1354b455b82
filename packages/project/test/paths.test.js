import { specifierAsUrl, specifierBetween } from "@adtproto/project/internal";
import { expect, test } from "vitest";
import { createFolder } from "#testing/folders.js";

// e2e/hosts/windows.test.js has the cases that need drive letters.

test.each([
  ["store/deep/lib/a.adt", "store/deep/lib/sub/b.adt", "./sub/b.adt"],
  ["link/a.adt", "store/deep/lib/sub/b.adt", "./sub/b.adt"],
  // From the link, `../c.adt` is another file.
  ["link/a.adt", "store/deep/c.adt", "../store/deep/c.adt"],
])("%s imports %s as %s", (from, to, specifier) => {
  const folder = createFolder({ "store/deep/lib/a.adt": "", [to]: "", "c.adt": "" });
  folder.link("link", folder.path("store/deep/lib"));
  expect(specifierBetween(folder.path(from), folder.path(to))).toBe(specifier);
});

test.each([
  ["../c# 100%/a.adt", "../c%23 100%25/a.adt"],
  ["/c#/a.adt", "file:///c%23/a.adt"],
  ["@adtproto/runtime", "@adtproto/runtime"],
])("%s is the URL %s", (specifier, url) => {
  expect(specifierAsUrl(specifier)).toBe(url);
});
