import { join } from "node:path";
import {
  emitCppHeader,
  emitCppSource,
  emitDeclarations,
  emitModule,
  emitProto,
  relativeSpecifier,
  type Schema,
  type ScriptOptions,
} from "@adtproto/compiler";
import type { ArtifactKind } from "../config/options.ts";
import { isInstalled, toPosix } from "../files/paths.ts";
import type { Project } from "../project.ts";

export interface Output {
  readonly path: string;
  readonly text: string;
  /** The id of the schema that it comes from. */
  readonly origin: string;
  /** A generated file that must not stand beside it. */
  readonly displaces?: string;
}

/** Where a schema's artifacts go, as the path to which each adds its extension. */
export type Layout = (schema: Schema) => string | undefined;

/** A schema in node_modules gets none. */
export function besideSchemas({ config }: Project): Layout {
  return ({ source }) => (isInstalled(config.root, source.id) ? undefined : source.id);
}

export function mirroredInto(folder: string): Layout {
  return ({ source }) => join(folder, source.name);
}

export function artifactsOf(
  project: Project,
  schema: Schema,
  kinds: readonly ArtifactKind[],
  layout: Layout,
): Output[] {
  const base = layout(schema);
  if (base === undefined) return [];
  const { int64, declarations } = project.config;
  const output = (path: string, text: string): Output => ({ path, text, origin: schema.source.id });
  const scriptOptions = (extension: string): ScriptOptions => ({
    int64,
    runtime: project.runtimeFor(base),
    link(other) {
      const target = layout(other);
      return target && relativeSpecifier(toPosix(base), toPosix(target)) + extension;
    },
  });

  return kinds.flatMap((kind): Output | Output[] => {
    switch (kind) {
      case "js":
        return output(`${base}.js`, emitModule(schema, scriptOptions(".js")).code);
      case "proto":
        return output(`${base}.proto`, emitProto(schema));
      case "cpp":
        return [
          output(`${base}.h`, emitCppHeader(schema)),
          output(`${base}.cc`, emitCppSource(schema)),
        ];
      default: {
        if (declarations === false) return [];
        // With both forms present, TypeScript picks the one that needs a flag.
        const plain = `${base}.d.ts`;
        const nodenext = base.replace(/(\.[^./\\]+)?$/, ".d$1.ts");
        return declarations === "nodenext"
          ? { ...output(nodenext, emitDeclarations(schema, scriptOptions(""))), displaces: plain }
          : {
              ...output(plain, emitDeclarations(schema, scriptOptions(".js"))),
              displaces: nodenext,
            };
      }
    }
  });
}
