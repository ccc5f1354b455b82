const adtproto = require("@adtproto/webpack");

module.exports = {
  mode: "production",
  target: "node",
  entry: "./src/main.ts",
  output: { filename: "main.cjs", clean: true },
  module: { rules: [{ test: /\.ts$/, loader: "ts-loader" }] },
  plugins: [adtproto()],
};
