import { readdirSync, readFileSync } from "node:fs";

/** The licence of each package in a bundle. esbuild names each module's file in a comment. */
export function noticesOf(bundle: string): string {
  const folders = new Set(bundle.match(/(?<=^\/\/ )\S*node_modules\/(@[^/]+\/)?[^/]+\//gm));
  const notices = [...folders].sort().map((path) => {
    const folder = new URL(`../../${path}`, import.meta.url);
    const read = (name: string): string => readFileSync(new URL(name, folder), "utf8");
    const { name, version } = JSON.parse(read("package.json"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (licence === undefined) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name} ${version}\n\n${read(licence).trim()}\n`;
  });
  return ["This extension includes these packages.\n", ...notices].join(`\n${"-".repeat(80)}\n`);
}
