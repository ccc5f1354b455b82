import { request } from "./client";
import proto from "./query.adt?proto";
import { answer } from "./server";
import { Operator } from "./value.adt";

const element = <Found extends HTMLElement>(id: string): Found =>
  document.getElementById(id) as Found;
const operator = element<HTMLSelectElement>("operator");
const radius = element<HTMLInputElement>("radius");

function render(): void {
  const bytes = request(operator.value as Operator, radius.valueAsNumber);
  element("planets").textContent = answer(bytes).join(", ") || "none";
  element("bytes").textContent = Array.from(bytes, (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join(" ");
}

operator.replaceChildren(...Object.values(Operator).map((name) => new Option(name)));
element("proto").textContent = proto;
element("query").oninput = render;
render();

// A changed schema runs this module again, without reloading the page.
import.meta.hot?.accept();
