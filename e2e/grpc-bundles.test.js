import { expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { createFolder } from "#testing/folders.js";
import { BUNDLERS } from "./support/bundlers.js";

const SCHEMAS = {
  "shop.adt": `import "./receipt.adt"; import "google/protobuf/timestamp.proto";
    message Item { string label; }
    service Till { rpc Pay(Item) returns (Receipt); rpc Clock(Item) returns (stream google.protobuf.Timestamp); }
    service Stock { rpc Order(Item) returns (Item); }`,
  "receipt.adt": "message Receipt { int amount_paid; }",
};
/** What only a service, or a type that only a service uses, leaves in a bundle. */
const TRACES = ["/Till/Pay", "amountPaid", "nanos", "/Stock/Order", "requestSerialize"];

test.each(BUNDLERS)("$name keeps only the services that are used", async ({ build }) => {
  async function bundle(name, expression) {
    const main = `import { ${name} } from "./shop.adt"; console.log(${expression});`;
    const folder = createFolder({ ...SCHEMAS, "main.js": main });
    expect((await build(folder, { declarations: false })).errors).toEqual([]);
    const { stdout } = await succeed("node", [folder.path("dist/main.mjs")]);
    return [stdout.trim(), TRACES.filter((trace) => folder.read("dist/main.mjs").includes(trace))];
  }
  expect(await bundle("Item", 'Item.encode({ label: "a" }).length')).toEqual(["3", []]);
  expect(await bundle("Stock", 'Object.values(Stock)[0].requestSerialize({ label: "a" })')).toEqual(
    ["<Buffer 0a 01 61>", ["/Stock/Order", "requestSerialize"]],
  );
  expect(await bundle("Till", "Object.keys(Till).join()")).toEqual([
    "pay,clock",
    TRACES.filter((trace) => trace !== "/Stock/Order"),
  ]);
});
