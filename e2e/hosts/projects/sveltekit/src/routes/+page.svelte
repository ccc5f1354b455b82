<script module lang="ts">
import { Order } from "$lib/order.adt";

export const order = Order.decode(Uint8Array.of(10, 2, 8, 5));
</script>

<output>{order.price.cents} cents</output>
