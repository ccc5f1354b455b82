import { Order } from "./order.adt";
import { Money } from "./sub/money.adt";

console.log(JSON.stringify(Order.decode(Order.encode({ total: Money.create({ cents: 5 }) }))));
