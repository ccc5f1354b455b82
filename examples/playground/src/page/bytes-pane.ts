import type { Encoding, Row } from "../protocol.ts";
import { byId, element } from "./dom.ts";
import { copy } from "./notices.ts";

/** Deeper rows are indented no further, so that they stay in view. */
const MAX_INDENT = 12;

const note = byId("bytes-note");
const copyButton = byId<HTMLButtonElement>("copy-hex");

/** Without an encoding, the schema has errors. */
export function showBytes(encoding: Encoding | undefined): void {
  const encoded = encoding && "rows" in encoding ? encoding : undefined;
  const rows = encoded?.rows ?? [];
  note.textContent = noteOn(encoding);
  note.classList.toggle("error", encoding !== undefined && "error" in encoding);
  byId("size").textContent = encoded ? `${encoded.size} in all` : "";
  byId("table").hidden = rows.length === 0;
  byId("rows").replaceChildren(...rows.map(toTableRow));
  copyButton.disabled = rows.length === 0;
  copyButton.onclick = () =>
    copy(encoded?.hex ?? "", "Copied the bytes.", "Select the bytes in the table instead.");
}

function noteOn(encoding: Encoding | undefined): string {
  if (encoding === undefined) return "The schema has errors, so nothing can be encoded.";
  if ("error" in encoding) return encoding.error;
  if (encoding.isCut) return `Only the first ${encoding.rows.length} fields are shown.`;
  return encoding.size === 0 ? "This value has no fields to write, so it takes no bytes." : "";
}

function toTableRow(row: Row): HTMLElement {
  const hex = (["key", "length", "payload"] as const)
    .filter((part) => row[part] !== "")
    .flatMap((part) => [element("span", part, row[part]), " "]);
  const number = row.number === undefined ? [] : [" ", element("span", "key", `#${row.number}`)];
  const tableRow = element(
    "tr",
    "",
    element("td", "hex", ...hex),
    element("td", "field", row.name, ...number),
    element("td", "type", row.type),
    element("td", row.payload === "" && row.value !== '""' ? "length" : "payload", row.value),
  );
  tableRow.style.setProperty("--depth", `${Math.min(row.depth, MAX_INDENT)}`);
  return tableRow;
}
