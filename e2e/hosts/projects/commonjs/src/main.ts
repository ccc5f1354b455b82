import type { AddressInfo } from "node:net";
import { toJsonString } from "adtproto/runtime/reflect";
import { encodeDelimited } from "adtproto/runtime/stream";
import { timestampFromDate } from "adtproto/runtime/wkt";
import { Order, OrderSchema } from "../generated/order.adt.cjs";
import { server } from "./server";

const order: Order = { total: { cents: 250 }, placed: timestampFromDate(new Date(1000)) };

server.listen(0, "127.0.0.1", async () => {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  for (const body of [Order.encode(order), new Uint8Array()]) {
    const response = await fetch(url, { method: "POST", body });
    console.log(response.status, await response.text());
  }
  console.log(toJsonString(OrderSchema, order));
  server.close();
});

export function misuse(): void {
  // @ts-expect-error: an imported schema's types were found.
  Order.encode({ ...order, total: { cents: "250" } });
  // @ts-expect-error: so were the well-known types.
  Order.encode({ ...order, placed: { seconds: 1, nanos: 0 } });
  // @ts-expect-error: the value does not widen the type of the handle.
  toJsonString(OrderSchema, {});
  // @ts-expect-error: nor that of the codec.
  encodeDelimited(Order, {});
}
