import { join } from "node:path";
import {
  emitCppHeader,
  emitCppSource,
  emitDescriptorSet,
  emitModule,
  emitProto,
  type Schema,
  type Source,
} from "@adtproto/compiler/internal";
import { codeSettingsFor } from "../config/converters.ts";
import type { ArtifactKind } from "../config/options.ts";
import { specifierBetween } from "../files/paths.ts";
import type { Project } from "../project.ts";
import { declarationsAt, type MappedText } from "./declaration-maps.ts";
import { SCRIPT_KINDS, type ScriptFile, scriptFilesOf } from "./script-files.ts";

export interface Output {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** Set for declarations: the text of the source map that goes beside them. */
  readonly map?: string | undefined;
  /** The id of the schema that it comes from. */
  readonly origin: string;
  /** The other form of declaration, which is deleted when this file is written. */
  readonly replaces?: string | undefined;
}

/** Which artifacts to generate for each schema, and where. */
export interface Plan {
  readonly project: Project;
  readonly kinds: readonly ArtifactKind[];
  /** Without it, artifacts go beside their schema, if the project `owns` that. */
  readonly folder?: string | undefined;
}

interface Artifact extends Pick<Output, "path" | "replaces"> {
  emit(schema: Schema): Output["content"] | MappedText;
}

export function outputsOf(plan: Plan, schema: Schema): Output[] {
  const { source } = schema;
  return artifactsOf(plan, source).map(({ emit, ...place }) => {
    const emitted = emit(schema);
    const isMapped = typeof emitted === "object" && "content" in emitted;
    return { ...place, ...(isMapped ? emitted : { content: emitted }), origin: source.id };
  });
}

/** The paths of a schema's artifacts, which are known even if it has errors. */
export function outputPaths(plan: Plan, source: Source): string[] {
  return artifactsOf(plan, source).map(({ path }) => path);
}

export function isScriptOnly(kinds: readonly ArtifactKind[]): boolean {
  return kinds.every((kind) => SCRIPT_KINDS.some((script) => script === kind));
}

/** The path to which each of a schema's artifacts adds its extension. */
function baseOf({ project, folder }: Plan, { id, name }: Source): string | undefined {
  if (folder !== undefined) return join(folder, name);
  return project.owns(id) ? id : undefined;
}

function artifactsOf(plan: Plan, source: Source): Artifact[] {
  const base = baseOf(plan, source);
  if (base === undefined) return [];
  const { project, kinds } = plan;
  const runtime = project.runtimeFor(base);
  const scripts = scriptFilesOf(base, project.config.declarations, (extension, toSpecifier) => ({
    ...codeSettingsFor(project.config, base, toSpecifier),
    runtime: runtime && toSpecifier(runtime),
    link(other) {
      const target = baseOf(plan, other.source);
      return target && toSpecifier(specifierBetween(base, target)) + extension;
    },
  }));

  // A .proto needs no generated .proto beside it. An output folder gets a copy, for its importers
  // there.
  const proto = source.isProto ? base : `${base}.proto`;

  const artifacts: Record<ArtifactKind, Artifact[]> = {
    js: scripts.js.map(toArtifact),
    dts: scripts.dts.map(toArtifact),
    cjs: scripts.cjs.map(toArtifact),
    proto: proto === source.id ? [] : [{ path: proto, emit: emitProto }],
    descriptor: [{ path: `${base}.binpb`, emit: emitDescriptorSet }],
    cpp: [
      { path: `${base}.h`, emit: emitCppHeader },
      { path: `${base}.cc`, emit: emitCppSource },
    ],
  };
  return kinds.flatMap((kind) => artifacts[kind]);
}

function toArtifact({ isDeclarations, options, ...place }: ScriptFile): Artifact {
  return {
    ...place,
    emit: (schema) =>
      isDeclarations
        ? declarationsAt(place.path, schema, options())
        : emitModule(schema, options()).code,
  };
}
