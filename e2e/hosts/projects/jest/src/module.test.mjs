import { DecodeError } from "adtproto/runtime";
import { Order } from "../schemas/order.adt";

test("an order decodes in an ES module", () => {
  expect(Order.decode(Uint8Array.of(10, 2, 8, 7))).toEqual({ price: { cents: 7 } });
  expect(() => Order.decode(Uint8Array.of(10))).toThrow(DecodeError);
});
