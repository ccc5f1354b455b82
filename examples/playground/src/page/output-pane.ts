import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { OutputKind } from "../protocol.ts";
import { button, byId } from "./dom.ts";
import { setText, viewing } from "./editor.ts";
import { schemaLanguage } from "./schema-language.ts";

interface Output {
  readonly kind: OutputKind;
  readonly title: string;
  language(): Promise<Extension>;
}

const script = async (): Promise<Extension> =>
  (await import("@codemirror/lang-javascript")).typescriptLanguage;
const cpp = async (): Promise<Extension> => (await import("@codemirror/lang-cpp")).cppLanguage;

const OUTPUTS: readonly [Output, ...Output[]] = [
  { kind: "typescript", title: "TypeScript", language: script },
  { kind: "javascript", title: "JavaScript", language: script },
  { kind: "proto", title: ".proto", language: async () => schemaLanguage },
  { kind: "cppHeader", title: "C++ .h", language: cpp },
  { kind: "cppSource", title: "C++ .cc", language: cpp },
];

/** The tabs of generated code. Only the selected one is generated. */
export class OutputPane {
  readonly #language = new Compartment();
  readonly #panel = byId("output");
  readonly #view = new EditorView({
    parent: this.#panel,
    extensions: [viewing("Generated code"), EditorState.readOnly.of(true), this.#language.of([])],
  });
  readonly #tabs = new Map<Output, HTMLElement>();
  #selected = OUTPUTS[0];
  #shown: Output | undefined;

  constructor(onSelect: () => void) {
    for (const output of OUTPUTS) {
      const select = (): void => {
        this.#select(output);
        onSelect();
      };
      const tab = button("", select, output.title);
      tab.id = `tab-${output.kind}`;
      tab.role = "tab";
      tab.setAttribute("aria-controls", this.#panel.id);
      this.#tabs.set(output, tab);
    }
    byId("tabs").append(...this.#tabs.values());
    byId("tabs").addEventListener("keydown", (event) => this.#move(event));
    this.#select(this.#selected);
  }

  get kind(): OutputKind {
    return this.#selected.kind;
  }

  /** Without code the schema has errors, and the tab's last code stays in view. */
  show(code: string | undefined): void {
    this.setNote(code === undefined ? "The schema has errors, so there is no new code." : "");
    const output = this.#selected;
    if (output === this.#shown) {
      if (code !== undefined) setText(this.#view, code);
      return;
    }
    this.#shown = output;
    setText(this.#view, code ?? "");
    this.#view.scrollDOM.scrollTo(0, 0);
    this.#view.dispatch({ selection: { anchor: 0 } });
    output.language().then((language) => {
      if (output === this.#shown)
        this.#view.dispatch({ effects: this.#language.reconfigure(language) });
    });
  }

  /** Says why the code is out of date, or with "" that it is not. */
  setNote(text: string): void {
    byId("output-note").textContent = text;
    this.#panel.classList.toggle("stale", text !== "");
  }

  #select(selected: Output): void {
    this.#selected = selected;
    this.#panel.setAttribute("aria-labelledby", `tab-${selected.kind}`);
    for (const [output, tab] of this.#tabs) {
      tab.ariaSelected = `${output === selected}`;
      tab.tabIndex = output === selected ? 0 : -1;
    }
  }

  #move(event: KeyboardEvent): void {
    const at = OUTPUTS.indexOf(this.#selected);
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const tab = [...this.#tabs.values()].at(target % OUTPUTS.length);
    tab?.focus();
    tab?.click();
  }
}
