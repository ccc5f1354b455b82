import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Hint } from "../protocol.ts";
import { element } from "./dom.ts";

class HintWidget extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override eq(other: HintWidget): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return element("span", "hint", this.text.trim());
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

export const setHints = StateEffect.define<readonly Hint[]>();

/** Shows the automatic numbers. They move with the text until the compiler sends new ones. */
export const numberHints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes }) {
    const hints = effects.find((effect) => effect.is(setHints))?.value;
    if (hints === undefined) return decorations.map(changes);
    return Decoration.set(
      hints.map(({ offset, text }) =>
        Decoration.widget({ widget: new HintWidget(text), side: 1 }).range(offset),
      ),
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});
