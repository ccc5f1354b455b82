// `adtproto-types`, which comes with every plugin, for when `tsc` runs before the bundler.

// By the package's name, so that the build leaves this file out of the modules that plugins load.
import {
  build,
  type Diagnostic,
  DiagnosticError,
  formatDiagnostic,
  isError,
  type Project,
  ProjectLoader,
  problem,
  Selection,
} from "@adtproto/project/internal";

const USAGE = `Usage: adtproto-types [--check]

Writes the declarations of the project's schemas beside them, as a plugin does.
It takes its options from the nearest adtproto.json.

  --check  write nothing, and fail if a declaration is missing or out of date`;

/** Returns the exit status: 1 for an error in the project, and 2 for a wrong call. */
export function run(args: readonly string[]): number {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(USAGE);
    return 0;
  }
  const unknown = args.find((arg) => arg !== "--check");
  if (unknown !== undefined) {
    console.error(`adtproto-types: unknown argument ${unknown}\n\n${USAGE}`);
    return 2;
  }
  try {
    console.log(writeDeclarations(args.includes("--check")));
    return 0;
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    print(thrown.diagnostics);
    return 1;
  }
}

/** Returns a line that says what was done. */
function writeDeclarations(check: boolean): string {
  const project = new ProjectLoader(process.cwd(), { emit: "dts", outDir: false }).load();
  checkCanDeclare(project);
  const { written, diagnostics } = build(project, { check });
  if (diagnostics.some(isError)) throw new DiagnosticError(diagnostics);
  print(diagnostics);
  return written.length === 0
    ? "The declarations are up to date."
    : `Wrote ${written.length} declaration${written.length === 1 ? "" : "s"}.`;
}

/**
 * Throws if no usable declaration can be written. Otherwise tsc would fail later, or under
 * skipLibCheck make every type `any`.
 */
function checkCanDeclare(project: Project): void {
  const { root, declarations, schemas } = project.config;
  if (!declarations) {
    const off = problem("invalid-config", root, "adtproto.json turns declarations off");
    throw new DiagnosticError([{ ...off, help: 'Remove "declarations": false.' }]);
  }
  const files = new Selection(schemas).list();
  if (files.length === 0) {
    const none = problem("no-schemas", root, "no .adt schema is here");
    const help = 'To declare .proto files, name them in "schemas" in adtproto.json.';
    throw new DiagnosticError([{ ...none, help }]);
  }
  const withoutRuntime = project.snapshot(() => files.find((file) => !project.runtimeFor(file)));
  if (withoutRuntime !== undefined) {
    const message = "its declaration would import @adtproto/runtime, which is not installed";
    throw new DiagnosticError([problem("runtime-not-found", withoutRuntime, message)]);
  }
}

function print(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    // A plugin's user has no `adtproto build`.
    const help = diagnostic.code === "stale-output" && { help: "Run adtproto-types." };
    console.error(`${formatDiagnostic({ ...diagnostic, ...help })}\n`);
  }
}
