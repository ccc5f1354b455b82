import { describe } from "tokens";
import { expect, test } from "vitest";
import { circleBytes } from "./src/circle.ts";

test("schemas load, in the project and in a dependency", () => {
  expect(circleBytes()).toBe("8 0 18 2 8 3");
  expect(describe()).toBe("8 7 Inner");
});
