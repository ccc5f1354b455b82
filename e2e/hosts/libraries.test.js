// A library re-exports a schema's types, and is used by a project that knows nothing of schemas.

import { beforeAll, expect, test } from "vitest";
import { run, STRICT_OPTIONS, succeed, TSC } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { installProject } from "./support/projects.js";

const CONSUMER = `import { isCash, Money, Payment } from "payments";

const value: Money = Money.decode(Money.encode({ cents: 5n }));
const payment: Payment = { type: "Cash", value };
console.log(Payment.encode(payment).join(" "), isCash(payment));

export function mistakes() {
  // @ts-expect-error
  const money: Money = { cents: "5" };
  // @ts-expect-error
  Payment.encode({ type: "Cheque", value: money });
  // @ts-expect-error
  isCash({ type: "Deferred", value: { seconds: "soon", nanos: 0 } });
}
`;

let library;
beforeAll(async () => {
  library = await installProject("library");
});

/** As in a fresh clone. */
function clean() {
  for (const name of library.list())
    if (name.startsWith("dist/") || /^src\/.*\.d\.(adt\.)?ts$/.test(name)) library.remove(name);
}

/** Unpacks what npm would publish into a project that has no other package, and uses it. */
async function expectToServeConsumers() {
  const consumer = createFolder(
    {
      "package.json": '{ "type": "module" }',
      "main.ts": CONSUMER,
      "node_modules/payments/.keep": "",
    },
    { runtime: false },
  );
  const options = { cwd: consumer.root };
  await library.succeed("npm", ["pack", "--pack-destination", consumer.root]);
  const unpack = [
    "-xf",
    "payments-1.0.0.tgz",
    "--strip-components=1",
    "-C",
    "node_modules/payments",
  ];
  await succeed("tar", unpack, options);

  for (const [module, moduleResolution] of [
    ["esnext", "bundler"],
    ["nodenext", "nodenext"],
  ]) {
    const lib = ["es2022", "dom"];
    const compilerOptions = {
      ...STRICT_OPTIONS,
      module,
      moduleResolution,
      lib,
      noEmit: false,
      skipDefaultLibCheck: true,
    };
    consumer.write({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
    expect((await run("node", [TSC], options)).stdout).toBe("");
  }
  expect((await succeed("node", ["main.js"], options)).stdout).toBe("8 0 18 2 8 5 true\n");
}

test.each([
  ["tsdown", {}],
  ["tsdown", { declarations: "nodenext" }],
  ["vite build", {}],
])("%s, with the options %j, gives consumers the types", async (command, options) => {
  clean();
  library.write({ "adtproto.json": JSON.stringify(options) });
  await library.npx(...command.split(" "));
  await expectToServeConsumers();
});
