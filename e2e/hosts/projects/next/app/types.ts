import type { Note } from "../schemas/note.adt";
import type { Payment } from "../schemas/order.adt";
import type { Stock } from "../schemas/stock.proto";

// @ts-expect-error: no code imports this schema, and its text is a string all the same.
export const note: Note = { text: 1 };

// @ts-expect-error: there is no such branch.
export const payment: Payment = { type: "Cheque" };

// @ts-expect-error: the units are a number.
export const stock: Stock = { units: true };
