// `npm run pack [-- folder]`

import { resolve } from "node:path";
import { CHECKOUT } from "./packages.ts";
import { writeTarballs } from "./tarballs.ts";

// npm runs a script in the checkout, wherever it was typed.
const [folder = resolve(CHECKOUT, "tarballs")] = process.argv.slice(2);
for (const path of writeTarballs(resolve(process.env.INIT_CWD ?? ".", folder))) console.log(path);
