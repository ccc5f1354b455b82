// Checks the syntax that the parser accepts in every file, but that only some editions allow.

import type { Reporter } from "../../diagnostics/diagnostic.ts";
import { Edition } from "../../model/model.ts";
import { SCALARS } from "../../model/scalars.ts";
import type { Span } from "../../source.ts";
import type { FileNode, Name, Node, Statement } from "../../syntax/tree.ts";
import { editionName } from "../file.ts";
import { namesIn } from "../resolve.ts";

type Container = Statement["kind"] | "file";

export function checkGrammar(tree: FileNode, edition: number, reporter: Reporter): void {
  const isEdition = edition >= Edition[2023];
  const refuse = (span: Span, what: string, help: string): void =>
    reporter.report("wrong-edition", span, what, editionName(edition), help);

  function checkImport({ modifier }: Node<"import">): void {
    if (modifier?.text === "option" && edition < Edition[2024])
      refuse(modifier, "import option", 'Remove "option", or use edition 2024.');
    if (modifier?.text === "weak" && edition >= Edition[2024])
      refuse(modifier, "import weak", "Use import option, or a plain import.");
  }

  function checkField({ label, type, name, body }: Node<"field">, container: Container): void {
    const isInOneof = container === "oneof";
    if (label === undefined) {
      if (edition === Edition.proto2 && !isInOneof && type.kind !== "map")
        reporter.report("missing-label", type);
    } else if (isInOneof || type.kind === "map") {
      // A label is never valid on a map or in a oneof, and has already been reported.
    } else if (label.text === "required" && edition !== Edition.proto2) {
      const instead = isEdition ? ", and set features.field_presence = LEGACY_REQUIRED" : "";
      refuse(label, "required", `Remove it${instead}.`);
    } else if (label.text === "optional" && isEdition) {
      refuse(
        label,
        "optional",
        "Remove it: a field has presence unless its features say otherwise.",
      );
    }
    if (body === undefined) {
      const startsStatement = container === "message" && !label && edition >= Edition[2024];
      if (type.kind === "map") for (const each of namesIn(type)) checkTypeName(each, ["group"]);
      else checkTypeName(type, startsStatement ? ["group", "export", "local"] : ["group"], ["map"]);
    } else if (edition !== Edition.proto2) {
      const instead = isEdition ? " with features.message_encoding = DELIMITED" : "";
      refuse(type, "a group", `Use a nested message${instead}.`);
    } else if (!/^[A-Z]/.test(name.text)) {
      const rule = "must start with a capital, as it names a group";
      reporter.report("invalid-name", name, name.text, rule, "Rename it.");
    }
  }

  /**
   * protoc reads `keywords` as keywords even if a type has that name. Scalar names and `heads` are
   * valid alone, but cannot start a dotted name.
   */
  function checkTypeName(name: Name, keywords: string[], heads: string[] = []): void {
    const [first = ""] = name.text.split(".", 1);
    if (
      keywords.includes(first) ||
      (first !== name.text && (SCALARS.has(first) || heads.includes(first)))
    ) {
      const rule = `starts with the keyword ${first}`;
      reporter.report("invalid-name", name, name.text, rule, "Write its full name after a dot.");
    }
  }

  function visit(node: Statement, container: Container): void {
    if (node.kind === "import") checkImport(node);
    else if (node.kind === "field") checkField(node, container);
    else if (node.kind === "extend") checkTypeName(node.name, ["group"]);
    else if (node.kind === "rpc")
      for (const { name } of [node.input, node.output]) checkTypeName(name, ["group"]);
    else if (node.kind === "extensions" && edition === Edition.proto3)
      refuse(node, "an extension range", "Use google.protobuf.Any, or proto2 or an edition.");
    else if (node.kind === "reserved") {
      const name = node.names.find(({ kind }) => (kind === "string") === isEdition);
      const what = `a reserved name ${isEdition ? "in" : "without"} quotes`;
      if (name) refuse(name, what, isEdition ? "Remove the quotes." : "Put it in quotes.");
    } else if ("visibility" in node && node.visibility && edition < Edition[2024]) {
      refuse(node.visibility, node.visibility.text, "Remove it, or use edition 2024.");
    }
    if ("body" in node) for (const inner of node.body?.statements ?? []) visit(inner, node.kind);
  }

  checkOrder(tree, reporter);
  for (const node of tree.statements) visit(node, "file");
}

function checkOrder({ statements, firstToken }: FileNode, reporter: Reporter): void {
  const syntax = statements.find((node) => node.kind === "syntax");
  if (syntax && syntax.start !== firstToken.start) {
    reporter.report("misplaced", syntax, syntax.keyword.text, "after another statement", "first");
  }
  let hasOptionImport = false;
  for (const node of statements) {
    if (node.kind !== "import") continue;
    if (node.modifier?.text === "option") hasOptionImport = true;
    else if (hasOptionImport)
      reporter.report("misplaced", node, "an import", "after an import option", "before them all");
  }
}
