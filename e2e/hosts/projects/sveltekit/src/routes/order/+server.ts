import { Order } from "$lib/order.adt";

export const GET = (): Response => new Response(Order.encode({ price: { cents: 3 } }).join(" "));

// @ts-expect-error Cents are a number.
export const _wrong: Order = { price: { cents: "3" } };
