import { request } from "./client";
import { answer } from "./server";

const bytes = request("GREATER", 5000);
console.log(`A query of ${bytes.length} bytes finds ${answer(bytes).join(" and ")}.`);
