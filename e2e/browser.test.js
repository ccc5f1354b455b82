import adtproto from "@adtproto/vite";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createFolder } from "#testing/folders.js";
import { findChromium, REQUIREMENTS } from "../tools/dist/system.js";
import { BUNDLERS } from "./support/bundlers.js";
import { copyExample } from "./support/examples.js";
import { DEPENDENCY_OUTPUT, WITH_DEPENDENCY } from "./support/installed-schemas.js";

const LOOPBACK = { host: "127.0.0.1", port: 0 };
const configFor = (folder) => ({
  root: folder.root,
  configFile: false,
  logLevel: "silent",
  plugins: [adtproto()],
});

describe.runIf(REQUIREMENTS.browser.isMet())("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
  });
  afterAll(() => browser?.close());

  /** Opens the server's page. Its readers give undefined while the page is reloading. */
  async function open(server) {
    const page = await browser.newPage({ viewport: { width: 900, height: 700 } });
    onTestFinished(async () => {
      await page.close();
      await server.close();
    });
    const log = [];
    page
      .on("console", (message) => log.push(message.text()))
      .on("pageerror", (error) => log.push(`${error}`));
    await page.goto(`http://127.0.0.1:${server.httpServer.address().port}/`);
    const read = (action) => page.evaluate(action).catch(() => undefined);
    return {
      page,
      log,
      text: () => read(() => document.body.textContent),
      overlay: () =>
        read(
          () =>
            document.querySelector("vite-error-overlay")?.shadowRoot.querySelector(".window")
              .textContent ?? "none",
        ),
      /** A page that has reloaded misses what the server sends before it has connected again. */
      connected: () =>
        expect
          .poll(() => log.findLast((line) => line.startsWith("[vite] connect")))
          .toBe("[vite] connected."),
      /** With SCREENSHOTS set to a folder, for people to look at. */
      capture: (name) =>
        process.env.SCREENSHOTS &&
        page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` }),
    };
  }

  const openDev = async (folder) =>
    open(await (await createServer({ ...configFor(folder), server: LOOPBACK })).listen());

  const serveBuilt = async (folder) =>
    open(
      await preview({
        ...configFor(folder),
        preview: { ...LOOPBACK, headers: { "Content-Security-Policy": "script-src 'self'" } },
      }),
    );

  async function openBuilt(folder) {
    await build(configFor(folder));
    return serveBuilt(folder);
  }

  test("the example follows edits of an imported schema, a typo and its undo, without a reload", async () => {
    const folder = copyExample("vite");
    const sound = folder.read("src/value.adt");
    const { page, text, overlay, connected, capture } = await openDev(folder);
    await expect.poll(text).toContain("Found: Venus, Earth");
    await connected();
    await capture("1-running");
    await page.fill("#radius", "6100");

    folder.write({ "src/value.adt": sound.replace("GREATER; LESS;", "LESS; GREATER;") });
    await expect.poll(text).toContain("Found: Mercury, Venus, Mars");
    await capture("2-edited");

    folder.write({ "src/value.adt": sound.replace("= double", "= duoble") });
    await expect.poll(overlay).toContain("unknown type duoble; did you mean double?");
    expect(await overlay()).toMatch(/value\.adt:5:19.*> 5 \| +branch Number = duoble;\n.*\^{6}/s);
    await capture("3-typo");

    folder.write({ "src/value.adt": sound });
    await expect.poll(overlay).toBe("none");
    await expect.poll(text).toContain("Found: Earth");
    // What was typed is still there, so each change came as a hot update.
    expect(await page.inputValue("#radius")).toBe("6100");
    await capture("4-undone");
  });

  test.each([
    ["an error", (folder, sound) => folder.write({ "src/value.adt": `${sound} oops` })],
    ["a missing import", (folder) => folder.remove("src/value.adt")],
  ])("a page that starts with %s recovers", async (_, damage) => {
    const folder = copyExample("vite");
    const sound = folder.read("src/value.adt");
    damage(folder, sound);
    const { text, overlay, connected } = await openDev(folder);
    await expect.poll(overlay).toContain("value.adt");
    await connected();
    folder.write({ "src/value.adt": sound });
    await expect.poll(text).toContain("Found: Venus, Earth");
    expect(await overlay()).toBe("none");
  });

  test("bundledDev follows an imported schema through an edit, an error and a replaced folder", async () => {
    const folder = createFolder({
      "index.html":
        '<link rel="icon" href="data:,"><body><script type="module" src="/main.js"></script>',
      "main.js": `import { Top } from "./top.adt";
        document.body.textContent = typeof Top.decode(Uint8Array.of(8, 1)).id;`,
      "top.adt": 'import "./d/id.adt"; message Top { Id id; }',
      "d/id.adt": "alias Id = int32;",
    });
    const config = { ...configFor(folder), server: LOOPBACK, experimental: { bundledDev: true } };
    const { text, overlay, connected } = await open(await (await createServer(config)).listen());
    await expect.poll(text).toBe("number");
    await connected();
    folder.write({ "d/id.adt": "alias Id = int64;" });
    await expect.poll(text).toBe("bigint");
    await connected();
    folder.remove("d");
    await expect.poll(overlay).toContain("id.adt");
    folder.write({ "d/id.adt": "alias Id = bool;", "fresh.adt": "message Fresh {}" });
    await expect.poll(text).toBe("boolean");
    await expect.poll(() => folder.peek("fresh.adt.d.ts")).toContain("interface Fresh");
  });

  test("the built example runs under script-src 'self'", async () => {
    const { page, text, log, capture } = await openBuilt(copyExample("vite"));
    await expect.poll(text).toContain("Found: Venus, Earth");
    expect(log).toEqual([]);
    await capture("5-built");
    // The policy is in force: it stops what it should.
    await expect(page.addScriptTag({ content: "1" })).rejects.toThrow(/Content Security Policy/);
  });

  test("text decodes from a resizable buffer, of which TextDecoder takes no view", async () => {
    const folder = createFolder({
      "index.html": '<meta charset="utf-8"><body><script type="module" src="/main.js"></script>',
      "text.adt": "message Text { string s; }",
      "main.js": `import { Text } from "./text.adt";
        const bytes = new Uint8Array(new ArrayBuffer(4, { maxByteLength: 8 }));
        bytes.set(Text.encode({ s: "é" }));
        document.body.textContent = Text.decode(bytes).s;`,
    });
    await expect.poll((await openBuilt(folder)).text).toBe("é");
  });

  const WORKER = {
    "main.js": `import { Job } from "./job.adt";
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => { document.body.textContent = data; };
      const { buffer } = Job.encode({ type: "Square", value: 7 });
      worker.postMessage(buffer, [buffer]);`,
    "worker.js": `import { Job } from "./job.adt";
      onmessage = ({ data }) => postMessage("result " + Job.decode(new Uint8Array(data)).value ** 2);`,
    "job.adt": "data Job { branch Square = int; }",
    "index.html":
      '<link rel="icon" href="data:,"><body><script type="module" src="/main.js"></script>',
  };

  describe.each([
    ["dev", openDev],
    ["the build", openBuilt],
  ])("in Vite's %s", (_, openPage) => {
    test("a web worker imports a schema", async () => {
      await expect.poll((await openPage(createFolder(WORKER))).text).toBe("result 49");
    });

    test("a dependency imports its own schema", async () => {
      const main =
        'import { describe } from "tokens"; import { Token } from "tokens/token.adt"; document.body.textContent = describe() + " " + Token.typeName;';
      const folder = createFolder({
        ...WITH_DEPENDENCY,
        "index.html": WORKER["index.html"],
        "main.js": main,
      });
      await expect.poll((await openPage(folder)).text).toBe(`${DEPENDENCY_OUTPUT} Token`);
      if (openPage === openDev)
        expect(folder.read("node_modules/.vite/deps/tokens.js")).toContain("$serializeToken");
    });
  });

  test("a web worker imports a schema under webpack", async () => {
    const folder = createFolder({
      ...WORKER,
      "dist/index.html": '<body><script src="/main.mjs"></script>',
    });
    expect((await BUNDLERS.find(({ name }) => name === "webpack").build(folder)).errors).toEqual(
      [],
    );
    await expect.poll((await serveBuilt(folder)).text).toBe("result 49");
  });
});
