import { EventEmitter, once } from "node:events";
import { rmSync } from "node:fs";
import { watch } from "@adtproto/watch";
import { createProject, saveLeaf } from "./project.ts";

/** Until then the engine is still compiling the daemon's code. */
const WARM_UP_EDITS = 200;
const EDITS = 1000;

/** The live heap, in bytes, of a daemon on 1,000 schemas before and after the edits. */
export async function measureMemory(): Promise<{ before: number; after: number }> {
  const collect = globalThis.gc;
  if (collect === undefined) throw new Error("run Node with --expose-gc");
  const cwd = createProject(1000);
  const builds = new EventEmitter();
  const watcher = watch({
    cwd,
    onBuild: ({ written }) => written.length > 0 && builds.emit("written"),
  });
  await watcher.ready;

  let revision = 0;
  const heapAfter = async (edits: number): Promise<number> => {
    for (let edit = 0; edit < edits; edit++) {
      saveLeaf(cwd, edit % 100, ++revision);
      await once(builds, "written");
    }
    collect();
    return process.memoryUsage().heapUsed;
  };
  const heap = { before: await heapAfter(WARM_UP_EDITS), after: await heapAfter(EDITS) };
  await watcher.close();
  rmSync(cwd, { recursive: true });
  return heap;
}
