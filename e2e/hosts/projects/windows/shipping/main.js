import { Parcel } from "./parcel.adt";

console.log(JSON.stringify(Parcel.decode(Parcel.encode({ weight: { grams: 7 } }))));
