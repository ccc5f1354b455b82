import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

const roots = [];
afterAll(() => {
  for (const root of roots) rmSync(root, { recursive: true, force: true, maxRetries: 5 });
});

/** A folder outside the checkout, with the runtime installed unless `runtime` is false. */
export function createFolder(files = {}, { runtime = true } = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "adtproto-test-")));
  roots.push(root);
  const folder = openFolder(root).write(files);
  if (runtime) folder.link("node_modules/@adtproto/runtime", join(CHECKOUT, "packages/runtime"));
  return folder;
}

export function openFolder(root) {
  const path = (name = "") => join(root, name);
  const prepare = (name) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    return path(name);
  };
  const folder = {
    root,
    path,
    exists: (name) => statSync(path(name), { throwIfNoEntry: false }) !== undefined,
    read: (name) => readFileSync(path(name), "utf8"),
    /** Empty if there is no such file, for polling. */
    peek(name) {
      try {
        return folder.read(name);
      } catch {
        return "";
      }
    },
    write(files) {
      for (const [name, content] of Object.entries(files)) writeFileSync(prepare(name), content);
      return folder;
    },
    /** As editors save: to another name, and then over the file. */
    saveByRename(name, content) {
      writeFileSync(prepare(`${name}.swap`), content);
      renameSync(path(`${name}.swap`), path(name));
    },
    move: (from, to) => renameSync(path(from), prepare(to)),
    remove: (name) => rmSync(path(name), { recursive: true }),
    link: (name, target) => symlinkSync(target, prepare(name)),
    /** Makes packages that the checkout has installed importable from here. */
    install(...names) {
      for (const name of names)
        folder.link(`node_modules/${name}`, join(CHECKOUT, "node_modules", name));
      return folder;
    },
    /** The files at any depth, apart from links and node_modules. */
    list(name = "") {
      return readdirSync(path(name), { withFileTypes: true })
        .flatMap((entry) => {
          if (entry.isFile()) return [entry.name];
          if (!entry.isDirectory() || entry.name === "node_modules") return [];
          return folder.list(join(name, entry.name)).map((inner) => `${entry.name}/${inner}`);
        })
        .sort();
    },
    snapshot: () => Object.fromEntries(folder.list().map((name) => [name, folder.read(name)])),
  };
  return folder;
}
