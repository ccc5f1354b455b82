import { expect, test } from "vitest";
import { measureSizes } from "../tools/dist/bench/size.js";

test.each(measureSizes())("$names bundles to at most $limit bytes", ({ size, limit }) => {
  expect(size).toBeGreaterThan(limit / 2);
  expect(size).toBeLessThanOrEqual(limit);
});
