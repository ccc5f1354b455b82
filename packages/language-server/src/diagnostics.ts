import { type Diagnostic, dependenciesOf, isError } from "@adtproto/compiler/internal";
import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as ProtocolDiagnostic,
  type Range,
} from "vscode-languageserver";
import type { OpenFile, Workspace } from "./workspace.ts";

const SOURCE = "adtproto";

export function toProtocol(diagnostic: Diagnostic, range: Range): ProtocolDiagnostic {
  const { code, message, help } = diagnostic;
  return {
    range,
    code,
    source: SOURCE,
    severity: isError(diagnostic) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: `${message}\n${help}`,
    ...(code === "unused-import" && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

export function ownDiagnostics({ inspection }: OpenFile): Diagnostic[] {
  return inspection.diagnostics.filter(({ source }) => source === inspection.source);
}

/** What to show, by URI: for the open files, what they import, and their adtproto.json. */
export function collectDiagnostics(
  files: OpenFile[],
  workspace: Workspace,
): Map<string, ProtocolDiagnostic[]> {
  const byUri = new Map<string, ProtocolDiagnostic[]>();
  for (const file of files) {
    const own = ownDiagnostics(file).map((each) =>
      toProtocol(each, file.positions.rangeOf(each.span)),
    );
    byUri.set(file.document.uri, [...own, ...brokenImports(file, workspace)]);
  }
  for (const { inspection, configFaults } of files) {
    // The first to reach a file speaks for it, so that two importers do not say all twice.
    const settled = new Set(byUri.keys());
    for (const diagnostic of [...configFaults, ...inspection.diagnostics]) {
      const location = workspace.locate(diagnostic.source, diagnostic.span);
      if (location === undefined || settled.has(location.uri)) continue;
      const list = byUri.get(location.uri) ?? [];
      list.push(toProtocol(diagnostic, location.range));
      byUri.set(location.uri, list);
    }
  }
  return byUri;
}

/** Without these, a file that cannot be built would look sound. */
function brokenImports(file: OpenFile, workspace: Workspace): ProtocolDiagnostic[] {
  const { diagnostics, schema, source: own } = file.inspection;
  const errors = diagnostics.filter((each) => isError(each) && each.source !== own);
  if (errors.length === 0) return [];
  return schema.imports.flatMap(({ schema: imported, span }) => {
    const reached = new Set([imported, ...dependenciesOf(imported)].map(({ source }) => source.id));
    const first = errors.find(({ source }) => reached.has(source.id));
    if (first === undefined) return [];
    const location = workspace.locate(first.source, first.span);
    return {
      range: file.positions.rangeOf(span),
      code: first.code,
      source: SOURCE,
      severity: DiagnosticSeverity.Error,
      message: `${first.source.name} has an error: ${first.message}`,
      relatedInformation: location ? [{ location, message: first.message }] : [],
    };
  });
}
