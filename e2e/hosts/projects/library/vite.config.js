import adtproto from "adtproto/vite";
import dts from "vite-plugin-dts";

export default {
  plugins: [
    adtproto(),
    dts({ copyDtsFiles: true, rollupTypes: true, bundledPackages: ["adtproto"] }),
  ],
  build: {
    lib: { entry: "src/index.ts", formats: ["es"], fileName: "index" },
  },
};
