import { execFileSync, spawn } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { median } from "../statistics.ts";
import { ADTPROTO } from "../workspace.ts";
import { createProject, saveLeaf } from "./project.ts";

const ROUNDS = 41;
/** Between saves, as a person would leave. */
const PAUSE_MS = 100;

interface Subject {
  /** Saves the leaf, and returns the milliseconds until its artifacts are written. */
  measure(revision: number): Promise<number>;
  close(): void;
}

async function timed(folder: string, revision: number, build: () => unknown): Promise<number> {
  const start = performance.now();
  saveLeaf(folder, 0, revision);
  await build();
  const elapsed = performance.now() - start;
  for (const kind of ["js", "d.ts", "proto", "cc"]) {
    if (!readFileSync(join(folder, `s0.adt.${kind}`), "utf8").includes(`revision${revision}`)) {
      throw new Error(`s0.adt.${kind} is stale`);
    }
  }
  return elapsed;
}

async function daemon(schemas: number): Promise<Subject> {
  const cwd = createProject(schemas);
  const child = spawn(process.execPath, [ADTPROTO, "watch"], {
    cwd,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  await lines.next();
  return {
    measure: (revision) => timed(cwd, revision, () => lines.next()),
    close: () => void child.once("exit", () => rmSync(cwd, { recursive: true })).kill(),
  };
}

function coldBuild(): Subject {
  const cwd = createProject(10);
  const build = (): unknown =>
    execFileSync(process.execPath, [ADTPROTO, "build", "s0.adt"], { cwd, stdio: "ignore" });
  return {
    measure: (revision) => timed(cwd, revision, build),
    close: () => rmSync(cwd, { recursive: true }),
  };
}

/** Median milliseconds. The three take turns, so that a busy moment weighs on each alike. */
export async function measureLatency(): Promise<{ small: number; large: number; cold: number }> {
  const subjects = [await daemon(10), await daemon(1000), coldBuild()];
  const samples = subjects.map((): number[] => []);
  try {
    for (let revision = 1; revision <= ROUNDS; revision++) {
      for (const [index, subject] of subjects.entries()) {
        await setTimeout(PAUSE_MS);
        samples[index]?.push(await subject.measure(revision));
      }
    }
  } finally {
    for (const subject of subjects) subject.close();
  }
  const [small = NaN, large = NaN, cold = NaN] = samples.map(median);
  return { small, large, cold };
}
