import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll } from "vitest";
import { succeed, userEnvironment } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const PINNED = { pnpm: "pnpm@10.34.10", yarn: "@yarnpkg/cli-dist@4.18.1", bun: "bun@1.5.0" };

const LOCKFILES = {
  npm: "package-lock.json",
  pnpm: "pnpm-lock.yaml",
  yarn: "yarn.lock",
  bun: "bun.lock",
};

/** Stands in for the registry of a scope. It has no packages, and records what it is asked for. */
const requests = [];
const server = createServer((request, response) => {
  requests.push(decodeURIComponent(request.url));
  response.writeHead(404).end("{}");
});
afterAll(() => server.close());

/** Installs these package managers. The result puts a project under one of them, or under npm. */
export async function installManagers(names) {
  const home = createFolder(
    { "package.json": '{ "allowScripts": { "bun": true } }' },
    { runtime: false },
  );
  const pinned = names.map((name) => PINNED[name]);
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", ...pinned], {
    cwd: home.root,
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const mock = `http://127.0.0.1:${server.address().port}`;
  const env = {
    PATH: `${home.path("node_modules/.bin")}:${userEnvironment().PATH}`,
    npm_config_audit: "false",
    npm_config_prefer_offline: "true",
    npm_config_update_notifier: "false",
    YARN_NPM_REGISTRY_SERVER: (await succeed("npm", ["config", "get", "registry"])).stdout.trim(),
    YARN_NPM_MINIMAL_AGE_GATE: "0",
    // It would ask a search service about each added package.
    YARN_TS_ENABLE_AUTO_TYPES: "0",
    // Under CI, Yarn refuses to write a first lockfile.
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_ENABLE_HARDENED_MODE: "0",
  };
  const npmrc = (scope = "adtproto") => `@${scope}:registry=${mock}\n`;

  function manage(manager, project, { scope = "adtproto", env: more } = {}) {
    const append = (file, text) => project.write({ [file]: project.peek(file) + text });
    append(".npmrc", npmrc(scope));
    if (manager === "yarn") {
      append(".yarnrc.yml", `npmScopes: { ${scope}: { npmRegistryServer: "${mock}" } }\n`);
      append(".yarnrc.yml", "unsafeHttpWhitelist: [127.0.0.1]\n");
      append("yarn.lock", "");
    }
    const withEnvironment = (call) => (command, args, options) =>
      call(command, args, { ...options, env: { ...env, ...more, ...options?.env } });
    const [run, pass] = [project.run, project.succeed].map(withEnvironment);
    return {
      ...project,
      append,
      run,
      succeed: pass,
      /** Runs a line as a script of package.json would: with its commands, and Plug'n'Play. */
      exec(line, options) {
        const start = { npm: ["exec", "-c"], pnpm: ["-c", "exec"], yarn: ["exec"] }[manager];
        if (start) return pass(manager, [...start, line], options);
        return pass("sh", ["-c", `PATH="$PWD/node_modules/.bin:$PATH"; ${line}`], options);
      },
      lockfile: () => project.read(LOCKFILES[manager]),
    };
  }
  return { manage, npmrc, takeRequests: () => requests.splice(0) };
}
