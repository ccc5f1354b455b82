// stored/ is a project as a user has it on disk, with the code that was generated for it then.

import { createRequire } from "node:module";
import { emitDescriptor } from "@adtproto/compiler";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, succeed } from "#testing/commands.js";
import { fromHex, schemaOf, toHex } from "#testing/schemas.js";
import { MESSAGES } from "./messages.js";
import { restoreProject } from "./restore.js";

const folder = restoreProject("stored");
const load = (name) => createRequire(import.meta.url)(folder.path(`${name}.js`));

beforeAll(() => succeed("node", [CLI, "build"], { cwd: folder.root }));

describe.each([
  ["today's code", "generated"],
  ["the stored code, on today's runtime,", "frozen"],
  ["the stored code that imports runtime/v2", "frozen-v2"],
])("%s", (_, place) => {
  test.each(MESSAGES)("reads and writes the stored $type", ({ file, type, value, hex }) => {
    const codec = load(`${place}/${file}`)[type];
    expect(codec.decode(fromHex(hex))).toEqual(value);
    expect(toHex(codec.encode(value))).toBe(hex);
  });
});

test.each([...new Set(MESSAGES.map(({ file }) => file))])("%s keeps its exports", (file) => {
  const stored = ["frozen", "frozen-v2"].flatMap((place) => Object.keys(load(`${place}/${file}`)));
  expect(Object.keys(load(`generated/${file}`))).toEqual(expect.arrayContaining(stored));
});

test("the .proto keeps every name and number", () => {
  const descriptorIn = (place) =>
    emitDescriptor(schemaOf({ "x.proto": folder.read(`${place}/store.adt.proto`) }));
  expect(descriptorIn("generated")).toEqual(descriptorIn("frozen"));
});
