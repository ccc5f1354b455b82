// The tests of linear work are only as good as the counting.

import "#testing/start-counting.js";

import { expect, test } from "vitest";
import { expectLinearWork } from "#testing/work.js";

/** Takes the step once for each element of a list. */
const countSteps = (step) =>
  expectLinearWork(60, (size) => {
    const list = Array.from({ length: size }, (_, at) => (at * 7919) % size);
    return () => {
      for (const each of list) step(list, each);
    };
  });

function scan(list) {
  let sum = 0;
  for (let at = 0; at < list.length; at++) sum += list[at];
  return sum;
}

test.each([
  ["a loop", scan, "scan at offset"],
  ["a search", (list, each) => list.indexOf(each), "Array.indexOf"],
  ["a spread", (list) => [...list], "ArrayIterator.next"],
  ["a copy of bytes", (list) => new Uint8Array(list.length * 8).slice(), "TypedArray.slice"],
])("%s for each element is found, and named", (_, step, name) =>
  expect(countSteps(step)).rejects.toThrow(name),
);

test("one sort passes", () =>
  countSteps((list, each) => each === 0 && list.toSorted((first, second) => first - second)));

test("an action that ignores its input fails", () =>
  expect(expectLinearWork(60, () => () => {})).rejects.toThrow("the larger input adds"));
