import { type Diagnostic, Source, type Span } from "@adtproto/compiler/internal";
import { OPTION_NAMES } from "./config/options.ts";

/** The diagnostics that concern files and options, not a schema's text, each with its help. */
export const PROBLEMS = {
  "invalid-config": `The options are ${OPTION_NAMES.join(", ")}.`,
  "missing-include": "Mend the include option, or create the folder.",
  "unknown-name":
    "Write the full name, with its package, as the schema spells it. If that schema lies outside the project and its dependencies, add it to the schemas option.",
  "unsuitable-name": "Remove the name.",
  "converter-not-found":
    "A path starts from adtproto.json, or from the folder of the plugin or command that gives it. For a module that is built later, name its source, or use a package's specifier.",
  "no-schemas": "Name .adt or .proto files, folders that hold some, or globs.",
  "runtime-not-found":
    "Install @adtproto/runtime as a dependency of this project, or the all-in-one adtproto.",
  "commonjs-package":
    'Emit CommonJS with --emit cjs, or set "type": "module" in that package.json or in a new one in the outDir.',
  "foreign-file": "Move or delete it. Only files that start with the generated line are replaced.",
  "write-failed": "Make the folder writable, free some space, or choose another place.",
  "output-conflict": "Rename one schema, or choose include roots under which their paths differ.",
  "outside-project":
    "Put an adtproto.json in a folder that holds both, or name this file in the schemas option.",
  "stale-output": "Run adtproto build.",
  "no-such-type": "Name a message or data of this file or of its imports, by its full name.",
  "invalid-input":
    "Check that the input is one message of this type, in the format that is asked for.",
  "invalid-request":
    "Run the plugin from protoc or buf, on files that they have with all their imports.",
  unformatted: "Run adtproto fmt.",
  unpinned: "Run adtproto pin.",
  "unknown-baseline":
    "Name a folder, branch, tag or commit. In CI, fetch it first: git fetch origin main:refs/remotes/origin/main.",
  "invalid-baseline": "Name an earlier version of this project, with schemas that compile.",
  "git-failed":
    "A ref needs git, and a repository that git can read. Otherwise compare with a folder.",
  "unsupported-host": "Install a version in that range.",
  "watch-failed": "Changes there may be missed. Check permissions and the limit on watched files.",
};

export function problem(
  code: keyof typeof PROBLEMS,
  file: string | Source,
  message: string,
  span?: Span,
): Diagnostic {
  const source = typeof file === "string" ? new Source(file, file, "") : file;
  return { code, severity: "error", message, help: PROBLEMS[code], source, span };
}

export function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}
