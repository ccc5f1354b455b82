import { Trip } from "./trip.adt";
import proto from "./trip.adt?proto";

const bytes = Trip.encode({ type: "Walk", value: { metres: 5 } });
console.log(bytes.join(" "), proto.includes("message Trip"));

// @ts-expect-error: this fails unless the runtime's types were found.
export const wrong = () => Trip.encode({ type: "Wait", value: 5 });
