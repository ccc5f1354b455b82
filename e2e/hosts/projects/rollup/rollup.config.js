import adtproto from "adtproto/rollup";

export default {
  input: "src/main.js",
  output: { dir: "dist" },
  plugins: [adtproto()],
};
