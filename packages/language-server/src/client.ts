// What the client has declared that it understands. The protocol's minimum applies to all else.

import {
  type ClientCapabilities,
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
} from "vscode-languageserver";

export interface Client {
  readonly diagnostics: {
    readonly hasVersions: boolean;
    readonly hasRelatedInformation: boolean;
    readonly tags: readonly number[];
  };
  readonly hoverFormat: MarkupKind;
  readonly documentationFormat: MarkupKind;
  readonly hasNestedSymbols: boolean;
  /**
   * A client without code action literals gets commands, which need its support for `applyEdit`.
   */
  readonly codeActions: "literals" | "commands" | "none";
  readonly hasPreferredActions: boolean;
  /** The kind itself if the client knows it, and else the nearest of the protocol's first version. */
  symbolKind(kind: SymbolKind): SymbolKind;
  completionKind(kind: CompletionItemKind): CompletionItemKind;
}

const OLDER_SYMBOL_KINDS: Partial<Record<SymbolKind, SymbolKind>> = {
  [SymbolKind.Struct]: SymbolKind.Class,
  [SymbolKind.EnumMember]: SymbolKind.Constant,
  [SymbolKind.TypeParameter]: SymbolKind.Class,
  [SymbolKind.Object]: SymbolKind.Field,
};

const OLDER_COMPLETION_KINDS: Partial<Record<CompletionItemKind, CompletionItemKind>> = {
  [CompletionItemKind.Struct]: CompletionItemKind.Class,
  [CompletionItemKind.EnumMember]: CompletionItemKind.Value,
  [CompletionItemKind.TypeParameter]: CompletionItemKind.Keyword,
};

export function describeClient({ textDocument, workspace }: ClientCapabilities): Client {
  const { codeAction, completion, documentSymbol, hover, publishDiagnostics } = textDocument ?? {};
  const withoutLiterals = workspace?.applyEdit ? "commands" : "none";
  return {
    diagnostics: {
      hasVersions: publishDiagnostics?.versionSupport === true,
      hasRelatedInformation: publishDiagnostics?.relatedInformation === true,
      tags: publishDiagnostics?.tagSupport?.valueSet ?? [],
    },
    hoverFormat: preferredFormat(hover?.contentFormat),
    documentationFormat: preferredFormat(completion?.completionItem?.documentationFormat),
    hasNestedSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    codeActions: codeAction?.codeActionLiteralSupport ? "literals" : withoutLiterals,
    hasPreferredActions: codeAction?.isPreferredSupport === true,
    symbolKind: (kind) =>
      documentSymbol?.symbolKind?.valueSet?.includes(kind)
        ? kind
        : (OLDER_SYMBOL_KINDS[kind] ?? kind),
    completionKind: (kind) =>
      completion?.completionItemKind?.valueSet?.includes(kind)
        ? kind
        : (OLDER_COMPLETION_KINDS[kind] ?? kind),
  };
}

function preferredFormat(formats: MarkupKind[] | undefined): MarkupKind {
  return formats?.find(MarkupKind.is) ?? MarkupKind.PlainText;
}
