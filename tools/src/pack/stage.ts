// `npm run stage`: writes the folders that `nx release` publishes.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./packages.ts";
import { stagePackages } from "./staging.ts";

const folder = join(CHECKOUT, ".release");
rmSync(folder, { recursive: true, force: true });
stagePackages(folder, "registry");
