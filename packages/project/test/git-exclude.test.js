import { relative } from "node:path";
import { Selection } from "@adtproto/project/internal";
import { beforeAll, expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const folder = createFolder({}, { runtime: false });
const SETTINGS = ["user.name=Test", "user.email=test@example.com", "protocol.file.allow=always"];
const git = (cwd, ...args) =>
  succeed("git", [...SETTINGS.flatMap((each) => ["-c", each]), ...args], { cwd: folder.path(cwd) });

beforeAll(async () => {
  for (const name of ["main", "library"]) {
    await git("", "init", name);
    await git(name, "commit", "--allow-empty", "--no-gpg-sign", "-m", "Start");
  }
  await git("main", "worktree", "add", "../linked");
  await git("main", "submodule", "add", folder.path("library"), "sub");
  folder.write({
    "main/.git/info/exclude": "# Mine\r\n/scratch/\r\n/kept\r\n/app/old\r\n",
    "main/.gitignore": "!kept",
    "main/.git/modules/sub/info/exclude": "drafts",
  });
  for (const top of ["main", "linked", "main/sub"])
    for (const name of ["scratch", "kept", "drafts", "app/old", "app/new"])
      folder.write({ [`${top}/${name}/x.adt`]: "" });
});

const list = (base, patterns = ["."]) =>
  new Selection({ folder: folder.path(base), patterns })
    .list()
    .map((file) => relative(folder.path(base), file));

test.each(["main", "main/app", "linked", "main/sub"])(
  "a search from %s leaves out what git does",
  async (base) => {
    const untracked = async (cwd) => {
      const { stdout } = await git(cwd, "ls-files", "--others", "--exclude-standard", "*.adt");
      return stdout.trim().split("\n");
    };
    const inner = base === "main" ? (await untracked("main/sub")).map((path) => `sub/${path}`) : [];
    expect(list(base)).toEqual([...(await untracked(base)), ...inner]);
  },
);

test("an excluded folder can still be asked for by name", () => {
  expect(list("main", ["scratch"])).toEqual(["scratch/x.adt"]);
});
