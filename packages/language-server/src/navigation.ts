// The requests that ask about a schema: hover, definition, completion and outline.

import {
  completeAt,
  describe,
  findReference,
  type OutlineEntry,
  outlineOf,
  type Suggestion,
} from "@adtproto/compiler/internal";
import { codeSettingsFor } from "@adtproto/project/internal";
import {
  type CompletionItem,
  CompletionItemKind,
  type DocumentSymbol,
  type Hover,
  type Location,
  MarkupKind,
  type SymbolInformation,
  SymbolKind,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import type { OpenFile, Workspace } from "./workspace.ts";

const COMPLETION_KINDS: Record<Suggestion["kind"], CompletionItemKind> = {
  keyword: CompletionItemKind.Keyword,
  option: CompletionItemKind.Property,
  scalar: CompletionItemKind.TypeParameter,
  message: CompletionItemKind.Struct,
  data: CompletionItemKind.Class,
  enum: CompletionItemKind.Enum,
  alias: CompletionItemKind.Reference,
  parameter: CompletionItemKind.TypeParameter,
  field: CompletionItemKind.Field,
  value: CompletionItemKind.EnumMember,
  variable: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
};

const SYMBOL_KINDS: Record<OutlineEntry["kind"], SymbolKind> = {
  package: SymbolKind.Package,
  message: SymbolKind.Struct,
  data: SymbolKind.Class,
  branch: SymbolKind.Constructor,
  enum: SymbolKind.Enum,
  value: SymbolKind.EnumMember,
  alias: SymbolKind.TypeParameter,
  field: SymbolKind.Field,
  oneof: SymbolKind.Object,
  extend: SymbolKind.Namespace,
  service: SymbolKind.Interface,
  rpc: SymbolKind.Method,
};

export function hover(
  file: OpenFile,
  { position }: TextDocumentPositionParams,
  { client }: Workspace,
): Hover | undefined {
  const reference = findReference(file.inspection, file.offsetAt(position));
  if (reference === undefined) return undefined;
  const options = codeSettingsFor(file.project.config, file.inspection.source.id);
  const { title, doc, shape, rules = [] } = describe(reference, options);
  const kind = client.hoverFormat;
  const parts =
    kind === MarkupKind.Markdown
      ? [
          `\`${title}\``,
          doc.join("\n"),
          fenced("typescript", shape),
          fenced("adt", rules.join("\n")),
        ]
      : [title, doc.join("\n"), shape, rules.join("\n")];
  return {
    contents: { kind, value: parts.filter(Boolean).join("\n\n") },
    range: file.positions.rangeOf(reference.span),
  };
}

function fenced(language: string, code: string | undefined): string | undefined {
  return code && `\`\`\`${language}\n${code}\n\`\`\``;
}

export function definition(
  file: OpenFile,
  { position }: TextDocumentPositionParams,
  workspace: Workspace,
): Location | undefined {
  const place = findReference(file.inspection, file.offsetAt(position))?.definition;
  return place && workspace.locate(place.source, place.span);
}

export function completions(
  file: OpenFile,
  { position }: TextDocumentPositionParams,
  { client }: Workspace,
): CompletionItem[] {
  const found = completeAt(file.inspection, file.offsetAt(position));
  if (found === undefined) return [];
  const range = file.positions.rangeOf(found.span);
  const toDocumentation = (value: string): CompletionItem["documentation"] =>
    client.documentationFormat === MarkupKind.Markdown
      ? { kind: MarkupKind.Markdown, value }
      : value;
  return found.suggestions.map(({ kind, text, detail, doc }) => ({
    label: text,
    kind: client.completionKind(COMPLETION_KINDS[kind]),
    detail,
    documentation: doc?.length ? toDocumentation(doc.join("\n")) : undefined,
    textEdit: { range, newText: text },
  }));
}

export function outline(
  { document, inspection, positions }: OpenFile,
  _params: unknown,
  { client }: Workspace,
): DocumentSymbol[] | SymbolInformation[] {
  const toSymbol = ({ kind, name, detail, span, children }: OutlineEntry): DocumentSymbol => ({
    name: name.text,
    detail,
    kind: client.symbolKind(SYMBOL_KINDS[kind]),
    range: positions.rangeOf(span),
    selectionRange: positions.rangeOf(name),
    children: children.map(toSymbol),
  });
  const symbols = outlineOf(inspection).map(toSymbol);
  return client.hasNestedSymbols ? symbols : flatten(symbols, document.uri);
}

function flatten(
  symbols: DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(children, uri, name),
  ]);
}
