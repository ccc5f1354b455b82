import { expect, test } from "@jest/globals";
import type { Note } from "../schemas/note.adt";
import { Order } from "../schemas/order.adt";

test("an order has its type", () => {
  // @ts-expect-error
  const wrong: Order = { price: { cents: true } };
  const note: Note = { text: "Order.price.cents" };
  expect(() => Order.encode(wrong)).toThrow(note.text);
});
