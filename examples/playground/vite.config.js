import { readFileSync } from "node:fs";

// The worker starts from a blob, so it inherits this policy and cannot reach the network. It loads
// generated code from a blob too. CodeMirror writes a <style>, and draws underlines as data URLs.
const POLICY = [
  "default-src 'none'",
  "script-src 'self' blob:",
  "worker-src blob:",
  "style-src 'self' 'unsafe-inline'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types worker",
].join("; ");

/** In the page and not in a header, so that any static host will do. The dev server needs a socket. */
const contentSecurityPolicy = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n$&`),
};

/** Vite's `build.license` covers only what comes from node_modules. */
const ownLicences = {
  name: "own-licences",
  generateBundle() {
    const texts = ["LICENSE", "NOTICE"].map((name) =>
      readFileSync(new URL(`../../${name}`, import.meta.url), "utf8"),
    );
    this.emitFile({ type: "asset", fileName: "NOTICE.txt", source: texts.join("\n") });
  },
};

/**
 * Vite would build the worker apart, and `build.license` would then miss the compiler's dependencies.
 * As a chunk of the page's build, it is covered.
 */
const workerAsChunk = {
  name: "worker-as-chunk",
  apply: "build",
  enforce: "pre",
  load(id) {
    if (!id.endsWith("?worker&url")) return undefined;
    const chunk = this.emitFile({ type: "chunk", id: id.split("?")[0], name: "worker" });
    return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
  },
};

export default {
  base: "./",
  plugins: [contentSecurityPolicy, ownLicences, workerAsChunk],
  build: {
    license: { fileName: "licences.txt" },
    // Preloading needs a document, which the worker lacks.
    modulePreload: false,
    chunkSizeWarningLimit: 600,
  },
  optimizeDeps: { entries: ["index.html", "src/worker/main.ts"] },
  server: { host: "127.0.0.1" },
};
