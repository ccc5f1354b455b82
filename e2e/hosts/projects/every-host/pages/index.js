import { Term } from "../query.adt";

export default function Page() {
  return Term.encode({ type: "Literal", value: { number: 5 } }).join(" ");
}
