import { Term } from "./query.adt";

console.log(Term.encode({ type: "Literal", value: { number: 5 } }).join(" "));
