// The first step of `npm run lint`: checks the imports of every project, or of those in one folder.

import { CHECKOUT } from "../pack/packages.ts";
import { checkImports } from "./check.ts";

const violations = checkImports(CHECKOUT, process.argv[2]);
for (const line of violations) console.error(line);
process.exitCode = violations.length > 0 ? 1 : 0;
