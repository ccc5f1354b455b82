// For adtproto's own packages, which depend on this one's exact version. It may change at any time.

export { LEGACY_BYTE, NO_BREAK_SPACE, quotedBy } from "./characters.ts";
export type { Inspection } from "./compiler.ts";
export { createDiagnostic } from "./diagnostics/diagnostic.ts";
export { nearest } from "./diagnostics/suggest.ts";
export { completeAt, type Suggestion } from "./editor/complete.ts";
export { describe } from "./editor/describe.ts";
export { type OutlineEntry, outlineOf } from "./editor/outline.ts";
export { findReference } from "./editor/references.ts";
export { findRenames } from "./editor/renames.ts";
export { isDescriptorSetOf } from "./emit/descriptor/recognize.ts";
export { emitMappedDeclarations } from "./emit/dts/declarations.ts";
export { isGenerated } from "./emit/header.ts";
export {
  CODE_OPTIONS,
  type CodeSettings,
  codeSettings,
  NAMING_OPTIONS,
  type NamingOption,
} from "./emit/options.ts";
export { HELPERS, relativeSpecifier } from "./emit/script.ts";
export { parseConverter } from "./emit/value-options.ts";
export { compareSteps } from "./evolution/compare.ts";
export * from "./index.ts";
export type { Message } from "./model/model.ts";
export { dependenciesOf, genericAround, protoFullName } from "./model/queries.ts";
export { findSubject, type Misfit, suggestSubject } from "./option-subjects.ts";
export { implicitNumbers } from "./rewrite/pin.ts";
export { MAX_SOURCE_BYTES } from "./source.ts";
export { builtInIds } from "./well-known/built-ins.ts";

/** A module of its own, so that only `adtproto convert` takes the time to load it. */
export function loadProtoConverter(): Promise<typeof import("./convert/convert.ts")> {
  return import("./convert/convert.ts");
}
