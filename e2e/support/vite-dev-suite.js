import { expect, onTestFinished, test } from "vitest";
import { createFolder } from "#testing/folders.js";
import { APP, DEPENDENCY_OUTPUT } from "./installed-schemas.js";

/** Tests of the dev server. By the time they run, `host` has a `vite` and our `adtproto`. */
export function testDevServer(host) {
  async function serve(folder, config, options) {
    const server = await host.vite.createServer({
      root: folder.root,
      configFile: false,
      logLevel: "silent",
      plugins: [host.adtproto(options)],
      server: { middlewareMode: true, ws: false },
      ...config,
    });
    onTestFinished(() => server.close());
    return server;
  }

  test("SSR in dev follows edits, errors, and a folder that is replaced", async () => {
    const folder = createFolder({ ...APP, "d/leaf.adt": "message Leaf { itn n; }" });
    const server = await serve(folder);
    const render = () =>
      server.ssrLoadModule("/entry.js").then(
        (module) => module.render(),
        (error) => error.message,
      );
    expect(await render()).toMatch(/leaf\.adt:1:16.*did you mean int\?/);

    folder.write({ "d/leaf.adt": "message Leaf { int n = 2; }" });
    await expect.poll(render).toBe(`2 ${DEPENDENCY_OUTPUT}`);
    folder.remove("d");
    await expect.poll(render).toMatch(/leaf\.adt/);
    for (const number of [3, 4]) {
      folder.write({ "d/leaf.adt": `message Leaf { int n = ${number}; }` });
      await expect.poll(render).toBe(`${number} ${DEPENDENCY_OUTPUT}`);
    }
  });

  test("the module runner gets hot updates", async () => {
    const folder = createFolder(APP);
    const runner = host.vite.createServerModuleRunner((await serve(folder)).environments.ssr, {
      hmr: { logger: false },
    });
    onTestFinished(() => runner.close());
    // An import that a reload overtakes may reject.
    const render = () =>
      runner.import("/entry.js").then(
        (module) => module.render(),
        (error) => error.message,
      );
    expect(await render()).toBe(`1 ${DEPENDENCY_OUTPUT}`);
    folder.write({ "d/leaf.adt": "message Leaf { int n = 2; }" });
    await expect.poll(render).toBe(`2 ${DEPENDENCY_OUTPUT}`);
  });

  test("a dev server keeps all declarations before any request, also after a restart", async () => {
    const folder = createFolder(APP);
    const server = await serve(folder);
    expect(folder.read("top.adt.d.ts")).toContain("interface Top");
    await server.restart();
    folder.remove("top.adt.d.ts");
    folder.write({ "fresh.adt": "message Fresh {}" });
    await expect
      .poll(() => folder.peek("top.adt.d.ts") + folder.peek("fresh.adt.d.ts"))
      .toMatch(/interface Top.*interface Fresh/s);
  });

  test("?raw and ?url stay Vite's, and outDir is written in dev", async () => {
    const folder = createFolder({
      ...APP,
      "entry.js":
        'export { default as raw } from "./top.adt?raw"; export { default as url } from "./top.adt?url"; export { default as proto } from "./top.adt?proto";',
    });
    const server = await serve(folder, {}, { emit: ["proto"], outDir: "protos" });
    expect({ ...(await server.ssrLoadModule("/entry.js")) }).toEqual({
      raw: APP["top.adt"],
      url: "/top.adt",
      proto: folder.read("protos/top.adt.proto"),
    });
  });

  test.each([
    ["a server environment not named ssr", "edge", { environments: { edge: {} } }],
    ["ssr.optimizeDeps", "ssr", { ssr: { optimizeDeps: { include: ["tokens"] } } }],
    [
      "the optimizeDeps of another",
      "edge",
      { environments: { edge: { optimizeDeps: { include: ["tokens"] } } } },
    ],
  ])("a dependency imports its own schema in %s", async (title, name, config) => {
    const folder = createFolder(APP);
    const server = await serve(folder, config);
    const runner = host.vite.createServerModuleRunner(server.environments[name], { hmr: false });
    onTestFinished(() => runner.close());
    expect((await runner.import("/entry.js")).render()).toBe(`1 ${DEPENDENCY_OUTPUT}`);
    expect(
      folder.peek(`node_modules/.vite/deps_${name}/tokens.js`).includes("serializeToken"),
    ).toBe(title.includes("optimizeDeps"));
  });

  /** Vite's root is app/, of which only src/ is allowed. Gives a function that requests a URL. */
  async function serveRestricted(files, fs) {
    const folder = createFolder(files);
    const server = await serve(folder, {
      root: folder.path("app"),
      // Vite 6 never closes if a request is still waiting for the optimizer.
      optimizeDeps: { noDiscovery: true },
      server: {
        fs: { allow: ["src"], deny: ["**/private/**", "*.secret.*"], ...fs },
      },
    });
    // Not `server.listen`, since Vite 6 takes port 0 for 5173.
    await new Promise((resolve) => server.httpServer.listen(0, "127.0.0.1", resolve));
    const origin = `http://127.0.0.1:${server.httpServer.address().port}`;
    const get = async (url) => {
      const response = await fetch(origin + url);
      return { url, status: response.status, isShown: /field_?name/i.test(await response.text()) };
    };
    return { folder, get };
  }

  const SCHEMAS = {
    adt: "message M { int field_name; }",
    proto: 'syntax = "proto3"; message M { int32 field_name = 1; }',
  };

  test.each(Object.entries(SCHEMAS))(
    "server.fs refuses an .%s with every query",
    async (extension, text) => {
      const names = ["app/o", "outside", "app/src/private/p", "app/src/a.secret", "app/src/open"];
      const { folder, get } = await serveRestricted(
        Object.fromEntries(names.map((name) => [`${name}.${extension}`, text])),
      );
      folder.write({ [`app/broken.${extension}`]: `${text} oops` });
      const refused = [
        "/o",
        "/broken",
        "/src/private/p",
        "/src/a.secret",
        `/@fs${folder.path("outside")}`,
        `/@fs${folder.path("app/o")}`,
      ];
      const indirect = [folder.path("outside"), `/@id/${folder.path("outside")}`, "/src/..%2Fo"];
      for (const query of ["", "&proto", "&cpp", "&h", "&t=1", "&worker_file&type=module"]) {
        const suffix = `.${extension}?import${query}`;
        expect(await get(`/src/open${suffix}`)).toMatchObject({ status: 200 });
        for (const url of refused.map((path) => path + suffix))
          expect(await get(url)).toEqual({ url, status: 403, isShown: false });
        // Vite's file server does not know these paths, so the status varies.
        for (const url of indirect.map((path) => path + suffix))
          expect(await get(url)).toMatchObject({ url, isShown: false });
      }
      expect(await get(`/src/open.${extension}?import&proto`)).toMatchObject({ isShown: true });
      expect(folder.exists(`outside.${extension}.d.ts`)).toBe(false);
    },
  );

  test("a schema that the app imports is served from outside server.fs.allow, unless it is denied", async () => {
    const { folder, get } = await serveRestricted({
      "app/src/main.js":
        'import "../top.adt"; import "../text.adt?proto"; import "./private/p.adt";',
      "app/top.adt": 'import "../deep.adt"; message Top { M field_name; }',
      "deep.adt": SCHEMAS.adt,
      "app/text.adt": SCHEMAS.adt,
      "app/unused.adt": SCHEMAS.adt,
      "app/src/private/p.adt": SCHEMAS.adt,
    });
    expect((await get("/top.adt?import")).status).toBe(403);
    expect((await get("/src/main.js")).status).toBe(200);
    for (const url of [
      "/top.adt?import",
      `/@fs${folder.path("deep.adt")}?import`,
      "/text.adt?import&proto",
    ])
      expect(await get(url)).toEqual({ url, status: 200, isShown: true });
    for (const url of ["/unused.adt?import", "/src/private/p.adt?import"])
      expect(await get(url)).toEqual({ url, status: 403, isShown: false });
  });

  test("without server.fs.strict, any schema is served", async () => {
    const { get } = await serveRestricted({ "app/o.adt": SCHEMAS.adt }, { strict: false });
    expect(await get("/o.adt?import&proto")).toMatchObject({ status: 200, isShown: true });
  });
}
