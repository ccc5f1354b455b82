// The first step of a package's build. It runs before anything is built, and so is plain JavaScript.

import { rmSync } from "node:fs";

for (const folder of ["dist", "scripts/dist"]) rmSync(folder, { recursive: true, force: true });
