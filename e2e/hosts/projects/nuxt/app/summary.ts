import { Order } from "#shared/order.adt";
import { sample } from "#shared/sample";
import { Cart } from "./cart.adt";

export const summary = (): string =>
  `${Order.encode(sample).join(" ")} in ${Cart.encode({ orders: [sample] }).join(" ")}`;

// @ts-expect-error A quantity is a number.
export const wrong: Order = { quantity: "3" };
