// `npm run corpus [-- part of a path]`: our descriptors against protoc's, for google-proto-files.

import { compareFiles, type Verdict } from "./compare.ts";
import { CORPUS, listCorpus } from "./files.ts";

const filter = process.argv[2] ?? "";
const files = listCorpus().filter((file) => file.includes(filter));
const counts: Record<Verdict, number> = {
  equal: 0,
  "refused by both": 0,
  "unsupported edition": 0,
  mismatch: 0,
};

for (const { file, verdict, detail } of compareFiles(CORPUS, files)) {
  counts[verdict]++;
  if (detail !== undefined) console.log(`${file}: ${verdict}\n${detail.replace(/^/gm, "    ")}`);
}

console.log(`\n${files.length} files, in ${process.uptime().toFixed(0)} s`);
for (const [verdict, count] of Object.entries(counts))
  console.log(`${`${count}`.padStart(6)}  ${verdict}`);
if (counts.mismatch > 0 || files.length === 0) process.exitCode = 1;
