import { expect, test } from "bun:test";
import { Order } from "../schemas/order.adt";

test("an order decodes", () => {
  const { cents } = Order.decode(Uint8Array.of(10, 2, 8, 7)).price;
  expect(Number(cents)).toBe(7);
  console.log(`${cents} as a ${typeof cents}`);
});
