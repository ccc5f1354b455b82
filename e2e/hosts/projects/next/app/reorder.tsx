"use client";

import { useState } from "react";
import { Order } from "../schemas/order.adt";

export function Reorder({ bytes }: { bytes: number[] }) {
  const [extra, setExtra] = useState(0);
  const order = Order.decode(Uint8Array.from(bytes));
  const more = Order.encode({ ...order, quantity: order.quantity + extra });
  return (
    <button id="client" type="button" onClick={() => setExtra(extra + 1)}>
      Client: {more.slice(0, 2).join(" ")}, paid by {order.payment.type}
    </button>
  );
}
