import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { succeed } from "#testing/commands.js";
import { CHECKOUT, createFolder } from "#testing/folders.js";

/**
 * A git repository of the checkout's files as they are now, committed or not. With `env`, a build
 * of it starts from a copy of the checkout's Nx cache, which saves a minute for each install.
 */
export async function createSnapshot(npmrc) {
  const repository = createFolder({}, { runtime: false });
  const isSource = (path) =>
    !/\/(\.git|\.nx|\.release|dist|node_modules|tarballs)$/.test(path.slice(CHECKOUT.length - 1));
  cpSync(CHECKOUT, repository.root, { recursive: true, filter: isSource });
  repository.write({ ".npmrc": repository.read(".npmrc") + npmrc });
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const git = (...args) =>
    succeed("git", [...settings.flatMap((each) => ["-c", each]), ...args], {
      cwd: repository.root,
    });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]]) await git(...args);

  const nx = createFolder({}, { runtime: false });
  if (existsSync(join(CHECKOUT, ".nx")))
    cpSync(join(CHECKOUT, ".nx"), nx.root, { recursive: true });
  return {
    repository,
    url: `git+file://${repository.root}`,
    commit: (await git("rev-parse", "HEAD")).stdout.trim(),
    env: {
      NX_CACHE_DIRECTORY: nx.path("cache"),
      NX_WORKSPACE_DATA_DIRECTORY: nx.path("workspace-data"),
    },
  };
}
