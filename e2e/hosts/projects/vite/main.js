import { describe } from "tokens";
import { circleBytes } from "./src/circle.ts";

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
worker.onmessage = ({ data }) => {
  document.querySelector("output").textContent = `${data}, ${circleBytes()}, ${describe()}`;
};
