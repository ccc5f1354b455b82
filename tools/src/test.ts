// `npm test` and `npm run test:hosts`: installs the system packages that it can, and runs Vitest
// with its arguments.

import { spawnSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { findCommand, HOST_REQUIREMENTS, REQUIREMENTS, type Requirement } from "./system.ts";

const vitestArguments = process.argv.slice(2);
const isForHosts = vitestArguments.includes("e2e/hosts/vitest.config.js");
const requirements = Object.values({ ...REQUIREMENTS, ...(isForHosts && HOST_REQUIREMENTS) });
const unmet = (): Requirement[] => requirements.filter((each) => !each.isMet());

function run(command: string, ...args: string[]): number {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return (
    spawnSync(command, args, { stdio: "inherit", env, shell: process.platform === "win32" })
      .status ?? 1
  );
}

const wanted = [...new Set(unmet().flatMap(({ debianPackages }) => debianPackages))];
if (wanted.length > 0 && process.getuid?.() === 0 && findCommand("apt-get")) {
  console.log("About to install these system packages, with apt-get:");
  for (const { purpose, debianPackages } of unmet())
    console.log(`  ${debianPackages.join(" ")}: for ${purpose}`);
  if (process.stdin.isTTY && !process.env.CI) {
    console.log("Starting in ten seconds. Press Ctrl-C to install nothing.");
    await setTimeout(10_000);
  }
  run("apt-get", "update", "-qq");
  run("apt-get", "install", "-y", "-qq", "--no-install-recommends", ...wanted);
}
for (const requirement of unmet()) requirement.prepare?.();

const status = run("vitest", "run", ...vitestArguments);
for (const { purpose, debianPackages } of unmet()) {
  console.log(`Skipped ${purpose}. On Debian they need: ${debianPackages.join(" ")}`);
}
process.exitCode = status;
