import adtproto from "@adtproto/rollup";
import typescript from "@rollup/plugin-typescript";

export default {
  input: "src/main.ts",
  output: { dir: "dist" },
  // A service in C++ reads the same journal, so its .proto and its checker go into dist/ too.
  plugins: [adtproto({ emit: ["proto", "cpp"] }), typescript({ noEmitOnError: true })],
};
