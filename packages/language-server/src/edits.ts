// The requests whose answers change the text: formatting, code actions and the hints that pin.

import { format, implicitNumbers, isError } from "@adtproto/compiler/internal";
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  Command,
  type InlayHint,
  type InlayHintParams,
  type Range,
  TextEdit,
} from "vscode-languageserver";
import { ownDiagnostics, toProtocol } from "./diagnostics.ts";
import type { OpenFile, Workspace } from "./workspace.ts";

export const PIN_KIND = `${CodeActionKind.Source}.pinNumbers`;

/** A code action for a client without literals. Its arguments are a URI, its version and an edit. */
export const APPLY_COMMAND = "adtproto.applyEdit";

export function formattingEdits({ inspection: { source }, positions }: OpenFile): TextEdit[] {
  const text = source.isProto ? undefined : format(source);
  if (text === undefined || text === source.text) return [];
  return [TextEdit.replace(positions.rangeOf({ start: 0, end: source.text.length }), text)];
}

export function inlayHints(file: OpenFile, { range }: InlayHintParams): InlayHint[] {
  const isInRange = overlaps(file, range);
  const mayPin = canPin(file);
  return implicitNumbers(file.inspection.schema)
    .filter(({ offset }) => isInRange(offset, offset))
    .map(({ offset, text }) => {
      const position = file.positions.at(offset);
      return {
        position,
        label: text.trimStart(),
        paddingLeft: text.startsWith(" "),
        textEdits: mayPin ? [TextEdit.insert(position, text)] : undefined,
      };
    });
}

export function codeActions(
  file: OpenFile,
  { range, context }: CodeActionParams,
  workspace: Workspace,
): CodeAction[] | Command[] {
  const { client } = workspace;
  if (client.codeActions === "none") return [];
  const isWanted = (kind: string): boolean =>
    context.only?.some((only) => `${kind}.`.startsWith(`${only}.`) || only === "") ?? true;
  const actions = [
    ...(isWanted(CodeActionKind.QuickFix) ? quickFixes(file, range, workspace) : []),
    ...(isWanted(PIN_KIND) ? pinActions(file) : []),
  ];
  if (client.codeActions === "literals") return actions;
  const { uri, version } = file.document;
  return actions.map(({ title, edit }) => Command.create(title, APPLY_COMMAND, uri, version, edit));
}

/** Computed from the current text, which may be newer than the client's diagnostics. */
function quickFixes(file: OpenFile, wanted: Range, workspace: Workspace): CodeAction[] {
  const isInRange = overlaps(file, wanted);
  return ownDiagnostics(file).flatMap((diagnostic) => {
    const { span, replacement } = diagnostic;
    if (!span || replacement === undefined || !isInRange(span.start, span.end)) return [];
    const range = file.positions.rangeOf(span);
    return {
      title:
        replacement === ""
          ? `Remove ${file.inspection.source.text.slice(span.start, span.end)}`
          : `Change to ${replacement}`,
      kind: CodeActionKind.QuickFix,
      ...(workspace.client.hasPreferredActions && { isPreferred: true }),
      diagnostics: [toProtocol(diagnostic, range, workspace)],
      edit: { changes: { [file.document.uri]: [TextEdit.replace(range, replacement)] } },
    };
  });
}

function pinActions(file: OpenFile): CodeAction[] {
  const edits = (canPin(file) ? implicitNumbers(file.inspection.schema) : []).map(
    ({ offset, text }) => TextEdit.insert(file.positions.at(offset), text),
  );
  const edit = { changes: { [file.document.uri]: edits } };
  return edits.length === 0 ? [] : [{ title: "Pin all numbers", kind: PIN_KIND, edit }];
}

/**
 * A member that fails to parse shifts the numbers after it, and pinning would make that permanent.
 */
function canPin(file: OpenFile): boolean {
  return !ownDiagnostics(file).some(isError);
}

function overlaps(file: OpenFile, range: Range): (start: number, end: number) => boolean {
  const [from, to] = [file.offsetAt(range.start), file.offsetAt(range.end)];
  return (start, end) => start <= to && from <= end;
}
