import { spawn } from "node:child_process";
import { once } from "node:events";
import { succeed, userEnvironment } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";

const OPEN = { access: "$all", publish: "$all" };

/** Verdaccio on loopback. It has no uplink, and neither takes nor serves any name but ours. */
export async function startRegistry() {
  const folder = createFolder({ "package.json": "{}" }, { runtime: false });
  const flags = ["--prefer-offline", "--no-audit", "--ignore-scripts"];
  await succeed("npm", ["install", ...flags, "verdaccio@6.8.0"], { cwd: folder.root });
  const config = {
    self_path: folder.root,
    storage: folder.path("storage"),
    uplinks: {},
    packages: { adtproto: OPEN, "@adtproto/*": OPEN },
    web: { enable: false },
    middlewares: { audit: { enabled: false } },
    log: { type: "stdout", level: "fatal" },
  };
  folder.write({
    "serve.cjs": `require("verdaccio").runServer(${JSON.stringify(config)}).then((server) =>
      server.listen(0, "127.0.0.1", () => process.send(server.address().port)));`,
  });
  const child = spawn("node", ["serve.cjs"], {
    cwd: folder.root,
    env: userEnvironment(),
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const [port] = await Promise.race([
    once(child, "message"),
    once(child, "exit").then(([status]) => Promise.reject(new Error(`Verdaccio: exit ${status}`))),
  ]);
  const url = `http://127.0.0.1:${port}/`;
  // npm publishes only with a token, which this registry does not check.
  folder.write({ npmrc: `//127.0.0.1:${port}/:_authToken=none\n@adtproto:registry=${url}\n` });
  return {
    url,
    /** Under this, npm knows of no other registry, and of none of the user's tokens. */
    env: {
      npm_config_registry: url,
      npm_config_userconfig: folder.path("npmrc"),
      npm_config_globalconfig: folder.path("no-npmrc"),
      npm_config_audit: "false",
      npm_config_update_notifier: "false",
    },
    stop: () => child.kill(),
  };
}
