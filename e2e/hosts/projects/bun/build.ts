import adtproto from "adtproto/bun";

await Bun.build({
  entrypoints: ["src/app.ts"],
  outdir: "dist",
  plugins: [adtproto({ emit: "proto" })],
});
