import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Container } from "../syntax/classify.ts";
import type { Statement } from "../syntax/tree.ts";

const TYPE_HOMES: Container[] = ["file", "message", "data"];

/** What each statement is called, and where it may stand. A branch's body is a message. */
const PLACES: Record<Statement["kind"], [what: string, homes: Container[]]> = {
  syntax: ["syntax", ["file"]],
  package: ["package", ["file"]],
  import: ["an import", ["file"]],
  option: ["an option", ["file", "message", "data", "enum", "oneof", "service", "rpc"]],
  alias: ["an alias", TYPE_HOMES],
  message: ["a message", TYPE_HOMES],
  data: ["a data", TYPE_HOMES],
  enum: ["an enum", TYPE_HOMES],
  oneof: ["a oneof", ["message", "data"]],
  field: ["a field", ["message", "data", "oneof", "extend"]],
  value: ["an enum value", ["enum"]],
  branch: ["a branch", ["data"]],
  reserved: ["reserved", ["message", "data", "enum"]],
  reservedTags: ["reserved tag", ["data"]],
  extensions: ["extensions", ["message", "data"]],
  check: ["a check", ["message", "data"]],
  rule: ["a rule", ["message", "data"]],
  service: ["a service", ["file"]],
  rpc: ["an rpc", ["service"]],
  extend: ["extend", TYPE_HOMES],
};

/** Reports misplaced statements. Later passes ignore them. */
export function checkPlacement(
  statements: Statement[],
  container: Container,
  reporter: Reporter,
): void {
  for (const statement of statements) {
    const [what, homes] = PLACES[statement.kind];
    const head =
      "name" in statement ? { start: statement.start, end: statement.name.end } : statement;
    if (!homes.includes(container)) {
      const known = homes.filter((home) => home !== "data" || !reporter.source.isProto);
      reporter.report("misplaced", head, what, inside(container), known.map(inside).join(" or "));
    } else if (statement.kind === "field" && statement.body && !reporter.source.isProto) {
      reporter.report("unsupported", head, "a group", "Use a nested message.");
    } else if ("body" in statement && statement.body) {
      const { kind } = statement;
      checkPlacement(
        statement.body.statements,
        kind === "branch" || kind === "field" ? "message" : (kind as Container),
        reporter,
      );
    }
  }
}

function inside(container: Container): string {
  if (container === "file") return "at the top level";
  return `in ${/^(e|rpc)/.test(container) ? "an" : "a"} ${container}`;
}
