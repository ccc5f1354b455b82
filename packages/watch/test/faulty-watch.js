// Stands in for systems on which `fs.watch` does not work. Node is started with `--import` of this
// file, and FAULTY_WATCH says how: "silent" is a mount without events, "ENOSPC" refuses every
// folder with that code, and "ENOSPC /late" only those whose path has "/late" in it.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [fault, part = ""] = process.env.FAULTY_WATCH.split(" ");
const { watch } = fs;

fs.watch = (path, ...rest) => {
  if (!path.includes(part)) return watch(path, ...rest);
  if (fault !== "silent") {
    const error = new Error(`${fault}: watch '${path}'`);
    throw Object.assign(error, { code: fault, syscall: "watch", path });
  }
  const watcher = watch(path, typeof rest[0] === "object" ? rest[0] : {});
  watcher.emit = () => false;
  return watcher;
};
syncBuiltinESMExports();
