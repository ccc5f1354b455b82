import adtproto from "@adtproto/esbuild";
import { build, context } from "esbuild";

const options = {
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  logLevel: "info",
  plugins: [adtproto()],
};

if (process.argv.includes("--watch")) await (await context(options)).watch();
else await build(options);
