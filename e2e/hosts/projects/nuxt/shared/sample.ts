import type { Order } from "./order.adt";

export const sample: Order = { quantity: 3 };
