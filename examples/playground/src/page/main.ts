// Joins the panes, the worker and the address bar.

import { jsonLanguage } from "@codemirror/lang-json";
import { EditorView } from "@codemirror/view";
import { SAMPLES } from "../samples/samples.ts";
import { Address } from "./address.ts";
import { showBytes } from "./bytes-pane.ts";
import { CompilerWorker, ignoreWorkerFailure } from "./compiler-worker.ts";
import { byId } from "./dom.ts";
import { editing, setText, textOf } from "./editor.ts";
import type { Workspace } from "./link.ts";
import { copy, hideNotice, showNotice, showStatus } from "./notices.ts";
import { OutputPane } from "./output-pane.ts";
import { SchemaPane } from "./schema-pane.ts";

const TYPING_PAUSE_MILLISECONDS = 150;

const worker = new CompilerWorker((message) =>
  showNotice("worker", `${message} Your text is safe, and an edit starts a new compiler.`, refresh),
);
const schemaPane = new SchemaPane(worker, onEdit);
const outputPane = new OutputPane(refresh);
const valueView = new EditorView({
  parent: byId("value"),
  extensions: [jsonLanguage, editing("Value", onEdit)],
});
const address = new Address({ current: currentWorkspace, open, fallback: SAMPLES[0] });
const typeMenu = byId<HTMLSelectElement>("type");
const sampleMenu = byId<HTMLSelectElement>("sample");

/** Kept while the schema lacks it, as it does in the middle of typing a name. */
let chosenType = "";
/** Counts changes, so that an answer about older text can be dropped. */
let revision = 0;
let pauseTimer: number | undefined;

function currentWorkspace(): Workspace {
  return { schema: textOf(schemaPane.view), type: chosenType, json: textOf(valueView) };
}

function onEdit(): void {
  revision++;
  sampleMenu.value = "";
  clearTimeout(pauseTimer);
  pauseTimer = setTimeout(() => {
    refresh();
    address.save();
  }, TYPING_PAUSE_MILLISECONDS);
}

function refresh(): void {
  update(++revision).catch((error) => {
    ignoreWorkerFailure(error);
    outputPane.setNote("The compiler stopped, so this may be out of date.");
    showBytes({ error: "The compiler stopped before it encoded the value." });
  });
}

async function update(started: number): Promise<void> {
  const { schema, json } = currentWorkspace();
  const analysis = await worker.call("analyze", schema);
  if (started !== revision) return;
  schemaPane.show(analysis);
  if (analysis.types) showTypes(analysis.types);
  const code = await worker.call("emit", schema, outputPane.kind);
  if (started !== revision) return;
  outputPane.show(code);
  const encoding = await worker.call("encode", schema, typeMenu.value, json);
  if (started !== revision) return;
  showBytes(encoding);
  hideNotice("worker");
}

function showTypes(types: string[]): void {
  typeMenu.replaceChildren(
    ...types.map((type) => new Option(type, type, false, type === chosenType)),
  );
  typeMenu.disabled = types.length === 0;
}

function open({ schema, type, json }: Workspace): void {
  chosenType = type;
  setText(schemaPane.view, schema);
  setText(valueView, json);
  // `setText` has scheduled a save, which would overwrite a damaged link before the user saw it.
  clearTimeout(pauseTimer);
  sampleMenu.value =
    SAMPLES.find((sample) => sample.schema === schema && sample.json === json)?.title ?? "";
  refresh();
}

async function fillExample(): Promise<void> {
  const example = await worker.call("example", textOf(schemaPane.view), typeMenu.value);
  if (example === undefined) showStatus("An example needs a type, in a schema without errors.");
  else setText(valueView, example);
}

sampleMenu.append(...SAMPLES.map(({ title }) => new Option(title)));
sampleMenu.addEventListener("change", () => {
  const sample = SAMPLES.find(({ title }) => title === sampleMenu.value);
  if (sample) address.push(sample);
});
typeMenu.addEventListener("change", () => {
  chosenType = typeMenu.value;
  onEdit();
});
byId("example").addEventListener("click", () => fillExample().catch(ignoreWorkerFailure));
byId("share").addEventListener("click", async () => {
  const link = await address.save();
  if (link) await copy(link, "Copied the link.", "The address bar has the link.");
});
address.read();
