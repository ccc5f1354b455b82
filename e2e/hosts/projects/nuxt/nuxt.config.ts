import adtprotoForNitro from "adtproto/rollup";
import adtproto from "adtproto/vite";

export default defineNuxtConfig({
  vite: {
    plugins: [adtproto()],
    build: { rollupOptions: { makeAbsoluteExternalsRelative: false } },
  },
  nitro: { rollupConfig: { plugins: [adtprotoForNitro()] } },
});
