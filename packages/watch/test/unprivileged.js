// A daemon for the tests of permissions, which do not hold for root. It prints a line of JSON for
// each build.
import { formatDiagnostic, watch } from "@adtproto/watch";

if (process.getuid() === 0) process.setuid(65534);
watch({
  ...JSON.parse(process.argv[2]),
  onBuild: ({ written, diagnostics }) =>
    console.log(JSON.stringify({ written, text: diagnostics.map(formatDiagnostic).join("\n") })),
});
