import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { judge } from "./report.ts";
import { ADTPROTO, createScratch, node } from "./workspace.ts";

const BUDGETS = [
  { schema: "event.adt", names: "decodeEvent", limit: 2500 },
  { schema: "ast.adt", names: "encodeTerm, decodeTerm", limit: 4000 },
];

/** In bytes, with the runtime: minified by esbuild, and gzipped at level 9. */
export function measureSizes(): { names: string; size: number; limit: number }[] {
  const folder = createScratch();
  node(folder, ADTPROTO, "build", "--emit", "js", ...BUDGETS.map(({ schema }) => schema));
  return BUDGETS.map(({ schema, names, limit }) => {
    const { outputFiles } = buildSync({
      stdin: { contents: `export { ${names} } from "./${schema}.js";`, resolveDir: folder },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    return { names, limit, size: gzipSync(`${outputFiles[0]?.text}`, { level: 9 }).length };
  });
}

export function benchSize(): void {
  console.log();
  for (const { names, size, limit } of measureSizes())
    judge(`Bytes of ${names}`, size, "at most", limit);
}
