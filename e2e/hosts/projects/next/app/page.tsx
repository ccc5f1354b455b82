import { Order } from "@/schemas/order.adt";
import { Stock } from "@/schemas/stock.proto";
import { Reorder } from "./reorder";

export default function Page() {
  const bytes = Order.encode({ quantity: 3, payment: { type: "Card", value: "visa" } });
  const { units } = Stock.decode(Uint8Array.of(8, 5));
  return (
    <main>
      <p id="server">
        Server: {bytes.slice(0, 2).join(" ")}, stock as {typeof units}
      </p>
      <Reorder bytes={[...bytes]} />
    </main>
  );
}
