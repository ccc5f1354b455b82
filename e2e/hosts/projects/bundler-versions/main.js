import { Note } from "./NOTE.ADT";

console.log(Note.encode({ text: "A" }).join(" "));
