import type { Reporter } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/suggest.ts";
import type { Option } from "../model/model.ts";
import type { IntegerLiteral, OptionNode, Statement } from "../syntax/tree.ts";

/** A list is the values of an enum. A "special" option is read by whoever owns it. */
type OptionType = "string" | "special" | readonly string[];

const BOOL = ["true", "false"];

const FIELD: Record<string, OptionType> = {
  default: "special",
  packed: BOOL,
  deprecated: BOOL,
  json_name: "string",
  jstype: ["JS_NORMAL", "JS_STRING", "JS_NUMBER"],
  // With CORD or STRING_PIECE, protoc 3.21 hides the accessors that the checker needs.
  ctype: ["STRING"],
  lazy: BOOL,
  unverified_lazy: BOOL,
  debug_redact: BOOL,
};

/** The built-in options of descriptor.proto that a schema can set, without protoc warning. */
const OPTIONS = {
  file: {
    deprecated: BOOL,
    optimize_for: ["SPEED", "CODE_SIZE", "LITE_RUNTIME"],
    cc_enable_arenas: BOOL,
    csharp_namespace: "string",
    go_package: "string",
    java_multiple_files: BOOL,
    java_outer_classname: "string",
    java_package: "string",
    java_string_check_utf8: BOOL,
    objc_class_prefix: "string",
    php_class_prefix: "string",
    php_metadata_namespace: "string",
    php_namespace: "string",
    ruby_package: "string",
    swift_prefix: "string",
  },
  message: { deprecated: BOOL, no_standard_descriptor_accessor: BOOL },
  enum: { deprecated: BOOL, allow_alias: ["true"] },
  value: { deprecated: BOOL, debug_redact: BOOL },
  field: FIELD,
  branch: { tag: "special", field: "special", ...FIELD },
  emptyBranch: { tag: "special", deprecated: BOOL },
  oneof: {},
  extensions: {},
} satisfies Record<string, Record<string, OptionType>>;

export function optionStatements({ statements }: { statements: Statement[] }): OptionNode[] {
  return statements.flatMap((statement) => (statement.kind === "option" ? [statement.option] : []));
}

/** Returns the valid options, apart from the special ones. */
export function readOptions(
  place: keyof typeof OPTIONS,
  nodes: OptionNode[],
  reporter: Reporter,
): Option[] {
  if (nodes.length === 0) return [];
  const known = new Map<string, OptionType>(Object.entries(OPTIONS[place]));
  return withoutRepeats(nodes, reporter).flatMap((node) => {
    const { name } = node;
    const type = known.get(name.text);
    if (type !== undefined) return type === "special" ? [] : readValue(node, type, reporter);
    if (name.text.startsWith("(")) {
      reporter.report(
        "unsupported",
        name,
        "a custom option",
        "Only protobuf's built-in options can be set.",
      );
    } else {
      reporter.report("unknown-option", name, name.text, nearest(name.text, known.keys()), [
        ...known.keys(),
      ]);
    }
    return [];
  });
}

export function readBranchNumbers(
  nodes: OptionNode[],
  hasPayload: boolean,
  reporter: Reporter,
): Record<string, IntegerLiteral | undefined> {
  const numbers: Record<string, IntegerLiteral> = {};
  for (const { name, value } of withoutRepeats(nodes.filter(isBranchNumber), reporter)) {
    if (name.text === "field" && !hasPayload) {
      const help = "Remove it: only a payload takes a field number.";
      reporter.report("invalid-option", name, name.text, "does not apply to an empty branch", help);
    } else if (value.kind === "integer") {
      numbers[name.text] = value;
    } else {
      reporter.report(
        "invalid-option",
        value,
        name.text,
        "must be a whole number",
        `Write ${name.text} = 3.`,
      );
    }
  }
  return numbers;
}

export function isBranchNumber({ name }: OptionNode): boolean {
  return name.text === "tag" || name.text === "field";
}

function withoutRepeats(nodes: OptionNode[], reporter: Reporter): OptionNode[] {
  const firsts = new Map<string, OptionNode>();
  for (const node of nodes) {
    const first = firsts.get(node.name.text);
    if (first)
      reporter.report(
        "duplicate-statement",
        node.name,
        node.name.text,
        reporter.lineOf(first.name),
      );
    else firsts.set(node.name.text, node);
  }
  return [...firsts.values()];
}

function readValue(
  { name, value }: OptionNode,
  type: "string" | readonly string[],
  reporter: Reporter,
): Option[] {
  const option = { name: name.text, span: name, isQuoted: type === "string" };
  if (type === "string") {
    if (value.kind === "string" && value.text !== undefined)
      return [{ ...option, value: value.text }];
    reporter.report(
      "invalid-option",
      value,
      name.text,
      "must be text",
      "Write a string of UTF-8 in quotes.",
    );
  } else if (value.kind === "identifier" && type.includes(value.text)) {
    return [{ ...option, value: BOOL.includes(value.text) ? value.text === "true" : value.text }];
  } else {
    const help =
      value.kind === "string" ? "Write it without quotes." : "Change it, or remove the option.";
    reporter.report("invalid-option", value, name.text, `must be ${type.join(" or ")}`, help);
  }
  return [];
}
