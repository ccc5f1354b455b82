import type { Parcel } from "./parcel.adt.js";

export const right: Parcel = { weight: { grams: 7 } };
// @ts-expect-error: grams is a number
export const wrong: Parcel = { weight: { grams: "7" } };
