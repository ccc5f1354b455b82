import type { Workspace } from "../page/link.ts";
import expressionSchema from "./expression.adt?raw";
import expressionJson from "./expression.json?raw";
import genericsSchema from "./generics.adt?raw";
import genericsJson from "./generics.json?raw";
import paymentSchema from "./payment.adt?raw";
import paymentJson from "./payment.json?raw";
import rulesSchema from "./rules.adt?raw";
import rulesJson from "./rules.json?raw";
import wireSchema from "./wire.adt?raw";
import wireJson from "./wire.json?raw";

interface Sample extends Workspace {
  readonly title: string;
}

/** The page opens with the first. */
export const SAMPLES: readonly [Sample, ...Sample[]] = [
  { title: "Tagged unions", schema: paymentSchema, type: "Order", json: paymentJson },
  { title: "A syntax tree", schema: expressionSchema, type: "Expr", json: expressionJson },
  { title: "Generic types", schema: genericsSchema, type: "Users", json: genericsJson },
  { title: "Rules", schema: rulesSchema, type: "Booking", json: rulesJson },
  { title: "The wire format", schema: wireSchema, type: "Reading", json: wireJson },
];
