// `npm start`: builds and runs each example, and shows what was generated.

import { execSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));

function script(name: string, cwd: string): string {
  return execSync(`npm run --silent ${name}`, { cwd, encoding: "utf8", stdio: "pipe" });
}

function filesIn(example: string, folder: string): string[] {
  return readdirSync(join(example, folder), { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((name) => statSync(join(example, name)).isFile())
    .sort();
}

function section(title: string, lines: string[]): void {
  console.log(`\n${title}\n${lines.map((line) => `  ${line}`.trimEnd()).join("\n")}`);
}

for (const folder of ["vite", "rollup", "webpack", "esbuild", "route-guide"]) {
  const example = join(EXAMPLES, folder);
  rmSync(join(example, "dist"), { recursive: true, force: true });
  script("build", example);
  const sources = filesIn(example, "src");
  const generated = [
    ...sources.filter((name) => name.endsWith(".adt.d.ts")),
    ...filesIn(example, "dist"),
  ];
  section(`examples/${folder}: ${sources.filter((name) => name.endsWith(".adt")).join(", ")}`, [
    ...generated.map(
      (name) => `${name.padEnd(34)}${`${statSync(join(example, name)).size}`.padStart(7)} bytes`,
    ),
    ...script("start", example)
      .trimEnd()
      .split("\n")
      .map((line) => `> ${line}`),
  ]);
}

for (const name of ["src/ledger.adt", "dist/src/ledger.adt.proto", "dist/src/ledger.adt.h"]) {
  section(
    `examples/rollup/${name}`,
    readFileSync(join(EXAMPLES, "rollup", name), "utf8")
      .trimEnd()
      .split("\n"),
  );
}
console.log("\nTo edit a schema while its page runs: npm run dev -w examples/vite");
console.log("To see gRPC in a browser: npm run dev -w examples/route-guide");
console.log("To try the language in a browser: npm start -w examples/playground");
