import { expect, onTestFinished, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { createEvents } from "#testing/events.js";
import { createFolder } from "#testing/folders.js";
import { APP, DEPENDENCY_OUTPUT } from "./installed-schemas.js";

/** Tests of `vite build`. By the time they run, `host` has a `vite` and our `adtproto`. */
export function testBuild(host) {
  const configFor = (folder, options) => ({
    root: folder.root,
    configFile: false,
    logLevel: "silent",
    plugins: [host.adtproto(options)],
  });

  test("an SSR build runs in Node", async () => {
    const folder = createFolder(APP);
    await host.vite.build({ ...configFor(folder), build: { ssr: "entry.js" } });
    const script = 'import("./dist/entry.js").then(({ render }) => console.log(render()))';
    expect((await succeed("node", ["-e", script], { cwd: folder.root })).stdout).toBe(
      `1 ${DEPENDENCY_OUTPUT}\n`,
    );
  });

  test("a build that stays in memory leaves outDir alone", async () => {
    const folder = createFolder(APP);
    for (const write of [false, true]) {
      const config = configFor(folder, { emit: "proto", outDir: "protos" });
      await host.vite.build({ ...config, build: { ssr: "entry.js", write } });
      expect(folder.exists("protos/top.adt.proto")).toBe(write);
    }
  });

  test("an alias leads to a schema, and never to its left-over x.adt.js", async () => {
    const folder = createFolder({
      "entry.js": 'export * from "@/x.adt";',
      "src/x.adt": "message X {}",
      "src/x.adt.js": "export const stale = 1;",
    });
    const bundle = () =>
      host.vite.build({
        ...configFor(folder),
        resolve: { alias: { "@": folder.path("src") } },
        build: { ssr: "entry.js" },
      });
    await bundle();
    expect(
      folder
        .list("dist")
        .map((name) => folder.read(`dist/${name}`))
        .join(),
    ).toContain("encodeX");
    folder.remove("src/x.adt");
    await expect(bundle()).rejects.toThrow(/x\.adt.*no such file/);
  });

  test("a watched build keeps the assets of a worker's schemas", async () => {
    const main = (version) =>
      `console.log("version${version}", new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));`;
    const folder = createFolder({
      "main.js": main(1),
      "worker.js": 'import { Job } from "./job.adt"; postMessage(Job.typeName);',
      "job.adt": "message Job {}",
    });
    const rollupOptions = { input: folder.path("main.js"), output: { entryFileNames: "main.js" } };
    const watcher = await host.vite.build({
      ...configFor(folder, { emit: "proto" }),
      build: { watch: {}, rollupOptions },
    });
    onTestFinished(() => watcher.close());
    const outputs = createEvents();
    watcher.on(
      "event",
      ({ code }) =>
        code === "END" &&
        outputs.push(folder.peek("dist/main.js") + folder.peek("dist/job.adt.proto")),
    );
    expect(await outputs.next()).toMatch(/version1.*message Job/s);
    folder.write({ "job.adt": "message Job { int id; }" });
    await outputs.next((text) => text.includes("int32 id"));
    folder.write({ "main.js": main(2) });
    await outputs.next((text) => /version2.*int32 id/s.test(text));
  });

  test.each([
    ["a config each", {}],
    ["one config", { sharedConfigBuild: true }],
    ["shared plugins", { sharedPlugins: true }],
  ])("environments that build at once from %s emit their own files", async (_, builder) => {
    const use = (name) => `import { M } from "./${name}.adt"; console.log(M.typeName);`;
    const start = (name) =>
      `console.log(new Worker(new URL("./${name}.js", import.meta.url), { type: "module" }));`;
    const names = ["page", "worker", "nested", "inline", "server", "edge"];
    const folder = createFolder({
      ...APP,
      ...Object.fromEntries(names.map((name) => [`${name}.adt`, "message M {}"])),
      ...Object.fromEntries(names.map((name) => [`${name}.js`, use(name)])),
      "page.js": `${use("page")} ${start("worker")} import Inline from "./inline.js?worker&inline"; new Inline();`,
      "worker.js": use("worker") + start("nested"),
      "edge.js": `${use("edge")} import { describe } from "tokens"; console.log(describe());`,
    });
    const environment = (name) => ({
      build: { outDir: `dist/${name}`, rollupOptions: { input: folder.path(`${name}.js`) } },
    });
    // The client goes on once all have loaded their schemas. The servers wait for its output, since
    // Vite 6 and 7 give the workers of a shared config to the first environment that ends.
    const ended = createEvents();
    const written = createEvents();
    const allEnded = ended.next(() => ended.all.length === 3);
    const clientWritten = written.next();
    const barrier = {
      name: "barrier",
      buildEnd() {
        ended.push();
        return this.environment.name === "client" ? allEnded : clientWritten;
      },
      writeBundle: () => written.push(),
    };
    const { plugins, ...config } = configFor(folder, { emit: "proto" });
    const app = await host.vite.createBuilder({
      ...config,
      plugins: [plugins, barrier],
      builder,
      environments: {
        client: environment("page"),
        ssr: environment("server"),
        edge: environment("edge"),
      },
    });
    await Promise.all(Object.values(app.environments).map((each) => app.build(each)));
    expect(folder.list("dist").filter((name) => name.endsWith(".proto"))).toEqual([
      "edge/edge.adt.proto",
      "edge/inner/inner.adt.proto",
      "edge/tokens/token.adt.proto",
      "page/inline.adt.proto",
      "page/nested.adt.proto",
      "page/page.adt.proto",
      "page/worker.adt.proto",
      "server/server.adt.proto",
    ]);
  });
}
