import { Payment } from "./payment.adt";

console.log(Payment.encode({ type: "Cash", value: { cents: 5n } }).join(" "));

// @ts-expect-error: cents is a bigint.
export const mistake = () => Payment.encode({ type: "Cash", value: { cents: "5" } });
