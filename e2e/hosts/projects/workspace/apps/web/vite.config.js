import adtproto from "adtproto/vite";

export default {
  plugins: [adtproto()],
  build: { lib: { entry: "src/main.ts", formats: ["es"], fileName: "main" } },
};
