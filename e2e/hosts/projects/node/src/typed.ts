import type { Note } from "../schemas/note.adt";
import { Order } from "../schemas/order.adt";

const { cents } = Order.decode(Uint8Array.of(10, 2, 8, 7)).price;
const note: Note = { text: `${cents} as a ${typeof cents}` };
console.log(note.text);

// @ts-expect-error
export const wrong: Order = { price: { cents: true } };
