import { Money } from "@shop/schemas/money.adt";
import { Order } from "./order.adt";

const total: Money = Money.create({ cents: 5 });
console.log(Order.encode({ total }).join(" "));

// @ts-expect-error: this fails unless the package's declaration, and its runtime, were found.
export const wrongMoney = () => Money.encode({ cents: "5" });
// @ts-expect-error: the same for the app's own schema.
export const wrongOrder = () => Order.encode({ total: 5 });
