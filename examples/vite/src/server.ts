import { Term } from "./query.adt";
import type { Value } from "./value.adt";

type Row = Record<string, number | string>;

const PLANETS: Row[] = [
  { name: "Mercury", kind: "rock", radius: 2440 },
  { name: "Venus", kind: "rock", radius: 6052 },
  { name: "Earth", kind: "rock", radius: 6371 },
  { name: "Mars", kind: "rock", radius: 3390 },
  { name: "Jupiter", kind: "gas", radius: 69911 },
  { name: "Saturn", kind: "gas", radius: 58232 },
];

/** The names of the planets that match. Bytes that are no well-formed query throw. */
export function answer(request: Uint8Array): string[] {
  const query = Term.decode(request);
  return PLANETS.filter((row) => evaluate(query, row)).map((row) => `${row.name}`);
}

// Add a branch to Term, and this stops compiling until it is handled.
function evaluate(term: Term, row: Row): Value["value"] {
  switch (term.type) {
    case "Literal":
      return term.value.value;
    case "Column":
      return row[term.value];
    case "All":
      return term.value.every((part) => evaluate(part, row));
    case "Compare": {
      const left = evaluate(term.left, row);
      const right = evaluate(term.right, row);
      return { GREATER: left > right, LESS: left < right, EQUAL: left === right }[term.operator];
    }
  }
}
