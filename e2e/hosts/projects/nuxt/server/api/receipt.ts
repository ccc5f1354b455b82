import { sample } from "#shared/sample";
import { Receipt } from "../receipt.adt";

export default defineEventHandler(() => Receipt.encode({ order: sample }).join(" "));

// @ts-expect-error A quantity is a number.
export const wrong: Receipt = { order: { quantity: "3" } };
