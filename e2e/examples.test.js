import { expect, test } from "vitest";
import { succeed } from "#testing/commands.js";
import { CHECKOUT } from "#testing/folders.js";

test("npm start builds and runs each example", async () => {
  const { stdout } = await succeed("npm", ["start"], { cwd: CHECKOUT });
  const expected = [
    "> A query of 71 bytes finds Venus and Earth.",
    "> A journal of 63 bytes leaves cash -85000, rent 85000.",
    "> Members: ada, grace",
    "> Refused: Request: the payload of Say is missing",
    "> Not sent: Request.room: a room's name starts with #",
    "> A drawing of 62 bytes is 113 characters of SVG.",
    "> RouteChat: at the well, someone wrote: Bring a rope.",
    "src/query.adt.d.ts",
    "optional Transfer transfer = 4;",
    "bool well_formed(const Entry& self);",
  ];
  for (const text of expected) expect(stdout).toContain(text);
});
