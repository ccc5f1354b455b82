import { execFile } from "node:child_process";
import { join } from "node:path";
import { PROTOC } from "../dist/protoc.js";
import { CHECKOUT } from "./folders.js";

export const CLI = join(CHECKOUT, "packages/cli/bin/adtproto.js");
export const TSC = join(CHECKOUT, "node_modules/typescript/bin/tsc");

/** For tsc, on generated declarations. Without `skipLibCheck`, it checks them too. */
export const STRICT_OPTIONS = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noEmit: true,
  target: "es2022",
  lib: ["es2022"],
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
};

export { PROTOC };

/** The environment of a user's shell, without what npm and Vitest add for their own children. */
export function userEnvironment() {
  const added =
    /^(npm_(?!config_(registry|cache|userconfig|.*proxy|cafile))|VITEST|NODE_ENV$|NODE_PATH$|TEST$|MODE$|NX_|FORCE_COLOR$)/;
  const entries = Object.entries(process.env).filter(([name]) => !added.test(name));
  const PATH = process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":");
  return { ...Object.fromEntries(entries), PATH, NO_COLOR: "1" };
}

/** Never rejects for an exit status. `bytes` is the standard output undecoded. */
export function run(command, args, { cwd, input, env } = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      cwd,
      env: { ...userEnvironment(), ...env },
      encoding: "buffer",
      maxBuffer: 2 ** 30,
    };
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (error && typeof error.code !== "number") reject(error);
      else
        resolve({
          status: error?.code ?? 0,
          bytes: new Uint8Array(stdout),
          stdout: `${stdout}`,
          stderr: `${stderr}`,
        });
    });
    // A command that fails early closes its input, and its status says why.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Rejects, with all that the command printed, unless it succeeds. */
export async function succeed(command, args, options) {
  const result = await run(command, args, options);
  if (result.status === 0) return result;
  throw new Error(
    `${command} ${args.join(" ").slice(0, 300)} failed:\n${result.stdout}${result.stderr}`.slice(
      0,
      8000,
    ),
  );
}

/** Runs protoc, for which a warning is a failure too. */
export async function protoc(args, options, binary = PROTOC) {
  const result = await succeed(binary, args, options);
  if (result.stderr !== "") throw new Error(`protoc warned:\n${result.stderr}`);
  return result;
}

/** Runs the command's code in this process, where its work can be counted. */
export async function runInProcess(args, cwd) {
  const { run: main } = await import("@adtproto/cli");
  const [{ log, error }, previous] = [console, process.cwd()];
  let output = "";
  console.log = console.error = (line) => {
    output += `${line}\n`;
  };
  process.chdir(cwd);
  try {
    return { status: await main(args), output };
  } finally {
    process.chdir(previous);
    Object.assign(console, { log, error });
  }
}
