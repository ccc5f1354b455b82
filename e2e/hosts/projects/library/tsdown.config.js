import adtproto from "adtproto/rollup";

export default {
  entry: "src/index.ts",
  platform: "neutral",
  dts: true,
  plugins: [adtproto()],
};
