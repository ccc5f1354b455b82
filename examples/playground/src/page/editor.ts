// What the three editors share. None takes the Tab key, so the keyboard can always leave them.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

const LONG_SELECTION = 200;

/**
 * CodeMirror lets the browser apply typing. Over a selection, Chromium takes minutes for a line of a
 * few thousand tokens, such as minified JSON. A transaction replaces it at once.
 */
const typingOverLongSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { from, to } = view.state.selection.main;
    if (inputType !== "insertText" || data === null || to - from < LONG_SELECTION) return false;
    view.dispatch(view.state.replaceSelection(data), {
      userEvent: "input.type",
      scrollIntoView: true,
    });
    return true;
  },
});

export function viewing(label: string): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    syntaxHighlighting(classHighlighter),
    keymap.of(defaultKeymap),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}

export function editing(label: string, onChange: () => void): Extension {
  return [
    EditorView.lineWrapping,
    typingOverLongSelection,
    history(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    keymap.of([...closeBracketsKeymap, ...historyKeymap]),
    EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    viewing(label),
  ];
}

export function textOf(view: EditorView): string {
  return view.state.doc.toString();
}

/** One step to undo. The start and the end that stay the same keep the cursor and the scrolling. */
export function setText(view: EditorView, text: string): void {
  const old = textOf(view);
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old[start] === text[start]) start++;
  let end = 0;
  // Cutting a CRLF in two would make two line breaks of it.
  const canKeep = (at: number): boolean => old.at(at) === text.at(at) && text.at(at - 1) !== "\r";
  while (start + end < shorter && canKeep(-end - 1)) end++;
  view.dispatch({
    changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) },
    annotations: isolateHistory.of("full"),
  });
}
