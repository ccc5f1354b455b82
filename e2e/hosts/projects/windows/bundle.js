// Bundles an entry from the current folder, as it is spelled, and prints what webpack made of it.
import adtproto from "@adtproto/webpack";
import webpack from "webpack";

const [entry, options = "{}"] = process.argv.slice(2);
const config = {
  mode: "none",
  target: "node",
  entry,
  output: { filename: "main.cjs" },
  plugins: [adtproto(JSON.parse(options))],
};

webpack(config, (error, stats) => {
  if (error) throw error;
  const { errors, warnings, modules } = stats.compilation;
  const faults = [...errors, ...warnings].map(({ message }) => message);
  const files = [...modules].flatMap(({ resource }) => resource ?? []);
  console.log(JSON.stringify({ faults, schemas: files.filter((file) => file.endsWith(".adt")) }));
});
