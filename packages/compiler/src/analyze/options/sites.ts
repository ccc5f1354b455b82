// The kinds of declaration that take options, and what can be read from options before their types
// are known.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import type { Option } from "../../model/model.ts";
import type { OptionNode, Statement } from "../../syntax/tree.ts";

/** The options of one declaration, waiting to be interpreted. */
export interface Site {
  readonly place: keyof typeof PLACES;
  readonly nodes: OptionNode[];
  /** Where the names of custom options are looked up. */
  readonly scope: string;
  readonly owner: { readonly options: Option[] };
}

export interface Place {
  /** The message of descriptor.proto that holds the options. */
  readonly message: string;
  /** What an option's `targets` calls this place, after `TARGET_TYPE_`. */
  readonly target: string;
  /**
   * The built-in options that an .adt allows here. It omits the deprecated ones, those for
   * editions, and those that would change a message's layout.
   */
  readonly inAdt: readonly string[];
}

function place(message: string, target: string, inAdt: string): Place {
  return { message: `google.protobuf.${message}Options`, target, inAdt: inAdt.match(/\w+/g) ?? [] };
}

const FIELD = `default json_name packed deprecated jstype ctype lazy unverified_lazy debug_redact
  retention targets`;

export const PLACES = {
  file: place(
    "File",
    "FILE",
    `deprecated optimize_for cc_enable_arenas csharp_namespace go_package java_multiple_files
    java_outer_classname java_package java_string_check_utf8 objc_class_prefix php_class_prefix
    php_metadata_namespace php_namespace ruby_package swift_prefix
    cc_generic_services java_generic_services py_generic_services`,
  ),
  message: place("Message", "MESSAGE", "deprecated no_standard_descriptor_accessor"),
  enum: place("Enum", "ENUM", "deprecated allow_alias"),
  value: place("EnumValue", "ENUM_ENTRY", "deprecated debug_redact"),
  field: place("Field", "FIELD", FIELD),
  branch: place("Field", "FIELD", `tag field ${FIELD}`),
  emptyBranch: place("EnumValue", "ENUM_ENTRY", "tag deprecated debug_redact"),
  oneof: place("Oneof", "ONEOF", ""),
  extensions: place("ExtensionRange", "EXTENSION_RANGE", "declaration verification"),
  service: place("Service", "SERVICE", "deprecated"),
  rpc: place("Method", "METHOD", "deprecated idempotency_level"),
};

export function optionStatements({ statements }: { statements: Statement[] }): OptionNode[] {
  return statements.flatMap((statement) => (statement.kind === "option" ? [statement.option] : []));
}

export function isSetTrue(nodes: OptionNode[], name: string): boolean {
  return nodes.some(
    ({ name: { text }, value }) =>
      text === name && value.kind === "identifier" && value.text === "true",
  );
}

/**
 * Separates pseudo-options such as `default`, which are not fields of an options message, from the
 * real options.
 */
export function takePseudoOptions<Key extends string>(
  nodes: OptionNode[],
  keys: Key[],
  reporter: Reporter,
): [Partial<Record<Key, OptionNode>>, OptionNode[]] {
  const taken: Partial<Record<Key, OptionNode>> = {};
  const rest: OptionNode[] = [];
  for (const node of nodes) {
    const key = keys.find((each) => each === node.name.text);
    const first = key && taken[key];
    if (key === undefined) rest.push(node);
    else if (first)
      reporter.report("duplicate-statement", node.name, key, reporter.lineOf(first.name));
    else taken[key] = node;
  }
  return [taken, rest];
}
