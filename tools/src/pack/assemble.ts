// The last step of `npm run build`: makes the checkout itself the all-in-one.

import { assembleAllInOne } from "./all-in-one.ts";
import { CHECKOUT, readPackages } from "./packages.ts";

assembleAllInOne(readPackages(), CHECKOUT);
