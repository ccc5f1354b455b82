import { type Diagnostic, dependenciesOf, findRenames, isError } from "@adtproto/compiler/internal";
import type { Project } from "@adtproto/project/internal";
import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as ProtocolDiagnostic,
  type Range,
} from "vscode-languageserver";
import type { OpenFile, Workspace } from "./workspace.ts";

const SOURCE = "adtproto";

export function toProtocol(
  diagnostic: Diagnostic,
  range: Range,
  workspace: Workspace,
): ProtocolDiagnostic {
  const { code, message, help, related } = diagnostic;
  const { client } = workspace;
  const location = related && workspace.locate(related.source, related.span);
  const isLinked = related && location && client.diagnostics.hasRelatedInformation;
  const note = related && !isLinked ? `\nSee ${formatLocation(related)}.` : "";
  const isFaded =
    code === "unused-import" && client.diagnostics.tags.includes(DiagnosticTag.Unnecessary);
  return {
    range,
    code,
    source: SOURCE,
    severity: isError(diagnostic) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: `${message}\n${help}${note}`,
    ...(isFaded && { tags: [DiagnosticTag.Unnecessary] }),
    ...(isLinked && { relatedInformation: [{ location, message: related.message }] }),
  };
}

function formatLocation({ source, span }: NonNullable<Diagnostic["related"]>): string {
  const { line, column } = source.positionAt(span.start);
  return `${source.name}:${line}:${column}`;
}

export function ownDiagnostics({ inspection }: OpenFile): Diagnostic[] {
  return inspection.diagnostics.filter(({ source }) => source === inspection.source);
}

/** What to show, by URI: for the open files, what they import, and their adtproto.json. */
export function collectDiagnostics(
  files: OpenFile[],
  optionDiagnostics: ReadonlyMap<Project, Diagnostic[]>,
  workspace: Workspace,
): Map<string, ProtocolDiagnostic[]> {
  const byUri = new Map<string, ProtocolDiagnostic[]>();
  for (const file of files) {
    const own = ownDiagnostics(file).map((each) =>
      toProtocol(each, file.positions.rangeOf(each.span), workspace),
    );
    byUri.set(file.document.uri, [...own, ...brokenImports(file, workspace), ...renameNotes(file)]);
  }
  for (const { inspection, project, configDiagnostics } of files) {
    // Take a file's diagnostics from its first importer only, so that none is shown twice.
    const alreadyReported = new Set(byUri.keys());
    const forOptions = optionDiagnostics.get(project) ?? [];
    for (const diagnostic of [...configDiagnostics, ...forOptions, ...inspection.diagnostics]) {
      const location = workspace.locate(diagnostic.source, diagnostic.span);
      if (location === undefined || alreadyReported.has(location.uri)) continue;
      const list = byUri.get(location.uri) ?? [];
      list.push(toProtocol(diagnostic, location.range, workspace));
      byUri.set(location.uri, list);
    }
  }
  return byUri;
}

/**
 * Notes where a name differs in generated code. A build does not warn of these: the schema is
 * valid, and other programs may rely on the names.
 */
function renameNotes({ inspection, positions }: OpenFile): ProtocolDiagnostic[] {
  return findRenames(inspection.schema).map(({ span, message, help }) => ({
    range: positions.rangeOf(span),
    code: "visible-rename",
    source: SOURCE,
    severity: DiagnosticSeverity.Information,
    message: `${message}\n${help}`,
  }));
}

/**
 * Marks each import that leads to a file with an error, or this file would look as if it builds.
 */
function brokenImports(file: OpenFile, workspace: Workspace): ProtocolDiagnostic[] {
  const { diagnostics, schema, source: own } = file.inspection;
  const errors = diagnostics.filter((each) => isError(each) && each.source !== own);
  if (errors.length === 0) return [];
  return schema.imports.flatMap(({ schema: imported, span }) => {
    const reached = new Set([imported, ...dependenciesOf(imported)].map(({ source }) => source.id));
    const first = errors.find(({ source }) => reached.has(source.id));
    if (first === undefined) return [];
    const location = workspace.locate(first.source, first.span);
    // A missing include root is fixed in adtproto.json, not in the import, so show that help here
    // too.
    const help = first.missingRoot ? `\n${first.help}` : "";
    return {
      range: file.positions.rangeOf(span),
      code: first.code,
      source: SOURCE,
      severity: DiagnosticSeverity.Error,
      message: `${first.source.name} has an error: ${first.message}${help}`,
      ...(workspace.client.diagnostics.hasRelatedInformation && {
        relatedInformation: location ? [{ location, message: first.message }] : [],
      }),
    };
  });
}
