// Joins the panes, the worker and the address bar.

import { jsonLanguage } from "@codemirror/lang-json";
import { EditorView } from "@codemirror/view";
import { SAMPLES } from "../samples/samples.ts";
import { showBytes } from "./bytes-pane.ts";
import { CompilerWorker, ignoreWorkerFailure } from "./compiler-worker.ts";
import { byId } from "./dom.ts";
import { editing, setText, textOf } from "./editor.ts";
import { fromFragment, LinkError, toFragment, type Workspace } from "./link.ts";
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
const typeMenu = byId<HTMLSelectElement>("type");
const sampleMenu = byId<HTMLSelectElement>("sample");

/** Kept while the schema lacks it, as it does in the middle of typing a name. */
let chosenType = "";
/** Counts changes, so that an answer about older text can be dropped. */
let revision = 0;
/** Counts saves and opened workspaces, so that a slow save cannot overwrite a later address. */
let saves = 0;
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
    saveInAddress();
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

/** With the workspace in the address, a reload loses nothing. Returns whether it is there. */
async function saveInAddress(): Promise<boolean> {
  const workspace = currentWorkspace();
  const save = ++saves;
  try {
    const fragment = await toFragment(workspace);
    if (save === saves) history.replaceState(null, "", fragment);
    hideNotice("link");
    return true;
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    showNotice("link", `${error.message} A reload would lose your latest edits.`);
    return false;
  }
}

function open({ schema, type, json }: Workspace): void {
  saves++;
  hideNotice("link");
  chosenType = type;
  setText(schemaPane.view, schema);
  setText(valueView, json);
  // `setText` has scheduled a save, which would overwrite a damaged link before the user saw it.
  clearTimeout(pauseTimer);
  sampleMenu.value =
    SAMPLES.find((sample) => sample.schema === schema && sample.json === json)?.title ?? "";
  refresh();
}

async function openAddress(): Promise<void> {
  const { hash } = location;
  try {
    const workspace = hash === "" ? SAMPLES[0] : await fromFragment(hash);
    if (hash !== location.hash) return;
    open(workspace);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    if (revision === 0) open(SAMPLES[0]);
    showNotice("link", error.message);
  }
}

async function fillExample(): Promise<void> {
  const example = await worker.call("example", textOf(schemaPane.view), typeMenu.value);
  if (example === undefined) showStatus("An example needs a type, in a schema without errors.");
  else setText(valueView, example);
}

sampleMenu.append(...SAMPLES.map(({ title }) => new Option(title)));
sampleMenu.addEventListener("change", async () => {
  const sample = SAMPLES.find(({ title }) => title === sampleMenu.value);
  if (sample === undefined) return;
  // A new entry in the history, so that Back returns to what the sample replaces.
  await saveInAddress();
  history.pushState(null, "", await toFragment(sample));
  open(sample);
});
typeMenu.addEventListener("change", () => {
  chosenType = typeMenu.value;
  onEdit();
});
byId("example").addEventListener("click", () => fillExample().catch(ignoreWorkerFailure));
byId("share").addEventListener("click", async () => {
  if (await saveInAddress())
    await copy(location.href, "Copied the link.", "The address bar has the link.");
});
addEventListener("hashchange", openAddress);
openAddress();
