import adtproto from "adtproto/webpack";

export default {
  mode: "production",
  entry: "./src/main.js",
  plugins: [adtproto()],
};
