import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { PEER_ENTRIES } from "./peer-sizes.ts";
import { judge } from "./report.ts";
import { ADTPROTO, createScratch, node } from "./workspace.ts";

const BUDGETS = [
  { schema: "event.adt", type: "Event", encodes: false, limit: 2500 },
  { schema: "ast.adt", type: "Term", encodes: true, limit: 4000 },
];

/** In bytes, with the runtime: minified by esbuild, and gzipped at level 9. */
function sizeOf(folder: string, contents: string): number {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(`${outputFiles[0]?.text}`, { level: 9 }).length;
}

export function measureSizes(
  folder: string = createScratch(),
): { names: string; size: number; limit: number }[] {
  node(folder, ADTPROTO, "build", "--emit", "js,proto", ...BUDGETS.map(({ schema }) => schema));
  return BUDGETS.map(({ schema, type, encodes, limit }) => {
    const names = encodes ? `encode${type}, decode${type}` : `decode${type}`;
    return { names, limit, size: sizeOf(folder, `export { ${names} } from "./${schema}.js";`) };
  });
}

export function benchSize(): void {
  const folder = createScratch();
  console.log();
  for (const { names, size, limit } of measureSizes(folder))
    judge(`Bytes of ${names}`, size, "at most", limit);
  for (const [name, entry] of Object.entries(PEER_ENTRIES)) {
    const sizes = BUDGETS.map(({ schema, ...subject }) =>
      sizeOf(folder, entry(folder, { proto: `${schema}.proto`, ...subject })),
    );
    console.log(`The same with ${name}: ${sizes.join(" and ")}`);
  }
}
