import { Term } from "./query.adt";
import type { Operator, Value } from "./value.adt";

/** Asks for the rocky planets whose radius compares so to `kilometres`. */
export function request(operator: Operator, kilometres: number): Uint8Array {
  return Term.encode({
    type: "All",
    value: [
      compare("kind", "EQUAL", { type: "Text", value: "rock" }),
      compare("radius", operator, { type: "Number", value: kilometres }),
    ],
  });
}

function compare(column: string, operator: Operator, value: Value): Term {
  return {
    type: "Compare",
    left: { type: "Column", value: column },
    operator,
    right: { type: "Literal", value },
  };
}
