import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { type Diagnostic, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { activateHover, EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { Analysis, Problem } from "../protocol.ts";
import { type CompilerWorker, ignoreWorkerFailure } from "./compiler-worker.ts";
import { button, byId, element } from "./dom.ts";
import { editing, setText, textOf } from "./editor.ts";
import { showStatus } from "./notices.ts";
import { numberHints, setHints } from "./number-hints.ts";
import { schemaLanguage } from "./schema-language.ts";

const REWRITES = {
  format: { unchanged: "The schema is formatted already.", refused: "Mend the syntax first." },
  pin: { unchanged: "Every number is written out already.", refused: "Mend the errors first." },
};

/** The schema's editor, its buttons, and the list of its problems. */
export class SchemaPane {
  readonly view: EditorView;
  readonly #worker: CompilerWorker;
  readonly #problems = byId("problems");

  constructor(worker: CompilerWorker, onChange: () => void) {
    this.#worker = worker;
    const describeAtCursor = (view: EditorView): boolean => {
      activateHover(view, view.state.selection.main.head, 1);
      return true;
    };
    this.view = new EditorView({
      parent: byId("schema"),
      extensions: [
        schemaLanguage,
        numberHints,
        autocompletion({ override: [this.#complete], icons: false }),
        hoverTooltip((_view, offset) => this.#hover(offset), { hideOnChange: true }),
        keymap.of([
          { key: "F8", run: nextDiagnostic },
          { key: "Mod-i", run: describeAtCursor },
        ]),
        editing("Schema", () => {
          // The list's offsets are those of the old text, until `show` replaces it.
          this.#problems.inert = true;
          onChange();
        }),
      ],
    });
    for (const method of ["format", "pin"] as const)
      byId(method).addEventListener("click", () =>
        this.#rewrite(method).catch(ignoreWorkerFailure),
      );
  }

  /** The analysis has to be that of the editor's present text. */
  show({ problems, hints }: Analysis): void {
    const { view } = this;
    view.dispatch(setDiagnostics(view.state, problems.map(toDiagnostic)), {
      effects: setHints.of(hints),
    });
    const height = view.dom.offsetHeight;
    this.#problems.replaceChildren(...problems.map((problem) => this.#toItem(problem)));
    this.#problems.inert = false;
    // The list takes its room from the editor, and may have covered the line that is being typed.
    if (view.hasFocus && view.dom.offsetHeight < height) view.dispatch({ scrollIntoView: true });
  }

  #toItem(problem: Problem): HTMLElement {
    const { view } = this;
    const { start, end, severity, message, help } = problem;
    const line = view.state.doc.lineAt(start);
    const select = (): void => {
      view.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
      view.focus();
    };
    const place = element("b", "", `${severity} ${line.number}:${start - line.from + 1}`);
    const fixes = fixesOf(problem).map(({ name, apply }) =>
      button("fix", () => apply(view, start, end), name),
    );
    const text = button("problem", select, place, ` ${message}`, element("small", "", help));
    return element("li", severity, text, ...fixes);
  }

  async #rewrite(method: keyof typeof REWRITES): Promise<void> {
    const text = textOf(this.view);
    const rewritten = await this.#worker.call(method, text);
    if (rewritten === undefined) showStatus(REWRITES[method].refused);
    else if (rewritten === text) showStatus(REWRITES[method].unchanged);
    else if (text === textOf(this.view)) setText(this.view, rewritten);
  }

  readonly #complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[\w.]$/)) return null;
    const found = await this.#worker
      .call("complete", context.state.doc.toString(), context.pos)
      .catch(ignoreWorkerFailure);
    return found ? { from: found.start, options: found.options, validFor: /^\w*$/ } : null;
  };

  async #hover(offset: number): Promise<Tooltip | null> {
    const text = textOf(this.view);
    const found = await this.#worker.call("hover", text, offset).catch(ignoreWorkerFailure);
    if (found === undefined || text !== textOf(this.view)) return null;
    const { start, end, title, doc, code } = found;
    const parts = [element("b", "", title), element("p", "", doc), element("pre", "", code)];
    return { pos: start, end, create: () => ({ dom: element("div", "hover", ...parts) }) };
  }
}

function toDiagnostic(problem: Problem): Diagnostic {
  const { start, end, severity, code, message, help } = problem;
  const text = { message: `${message}\n${help}`, source: code };
  return { from: start, to: end, severity, ...text, actions: fixesOf(problem) };
}

function fixesOf({ replacement }: Problem): NonNullable<Diagnostic["actions"]> {
  if (replacement === undefined) return [];
  const apply = (view: EditorView, from: number, to: number): void => {
    view.dispatch({ changes: { from, to, insert: replacement } });
    view.focus();
  };
  return [{ name: replacement === "" ? "Remove" : `Change to ${replacement}`, apply }];
}
