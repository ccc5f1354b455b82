import type { Payment } from "./payment.adt";

export * from "./money.adt";
export { Payment } from "./payment.adt";

export const isCash = (payment: Payment): boolean => payment.type === "Cash";
