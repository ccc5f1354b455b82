import type { Reporter } from "../diagnostics/diagnostic.ts";
import { qualify } from "../model/create.ts";
import type { Member, Schema } from "../model/model.ts";
import { mapEntryName } from "../model/spelling.ts";
import type { FileNode, Name, Node, Statement } from "../syntax/tree.ts";
import type { Skeleton } from "./declare.ts";

/**
 * Fills in `schema.members` and reports duplicates. In protobuf, members share one namespace with
 * types.
 */
export function declareMembers(
  schema: Schema,
  tree: FileNode,
  { bodies }: Skeleton,
  reporter: Reporter,
): void {
  const { isProto } = schema.source;
  const packageName = schema.package.join(".");

  function declare(kind: Member["kind"], scope: string, name: Name): void {
    const fullName = qualify(scope, name.text);
    const other = schema.members.get(fullName) ?? schema.declarations.get(fullName);
    if (other === undefined) {
      const isTopLevel = scope === packageName;
      schema.members.set(fullName, { kind, schema, fullName, isTopLevel, span: name });
      return;
    }
    const [earlier, later] =
      other.span.start < name.start ? [other.span, name] : [name, other.span];
    const reason = REASONS[kind] ?? REASONS[other.kind] ?? "";
    reporter.report(
      "duplicate-name",
      later,
      name.text,
      `on line ${reporter.lineOf(earlier)}${reason}`,
    );
  }

  function visit(statements: Statement[], scope: string, fields: "field" | "extension"): void {
    for (const node of statements) {
      if (node.kind === "extend") visit(node.body.statements, scope, "extension");
      else if (node.kind === "rpc") declare("rpc", scope, node.name);
      else if (node.kind === "service") {
        declare("service", scope, node.name);
        visit(node.body.statements, qualify(scope, node.name.text), fields);
      } else if (node.kind === "field" && (isProto || fields === "extension")) {
        const name = fieldName(node);
        // A group with a lower-case name would collide with its own field. Its case is reported
        // elsewhere.
        if (node.body && name.text === node.name.text) continue;
        const isRepeat = schema.members.has(qualify(scope, name.text));
        declare(fields, scope, name);
        if (node.type.kind === "map" && !isRepeat)
          declare("map entry", scope, { ...name, text: mapEntryName(name.text) });
      } else if (isProto && node.kind === "oneof") {
        declare("oneof", scope, node.name);
        visit(node.body.statements, scope, fields);
      } else if (isProto && node.kind === "enum") {
        for (const value of node.body.statements)
          if (value.kind === "value") declare("enum value", scope, value.name);
      }
    }
  }

  visit(tree.statements, packageName, "field");
  for (const [type, { statements }] of bodies) {
    const isDuplicate = schema.declarations.get(type.fullName) !== type;
    if (type.kind === "message" && !isDuplicate) visit(statements, type.fullName, "field");
  }
}

/** Why a name is taken, where that is not plain to see. */
const REASONS: Record<string, string> = {
  "enum value": "; in a .proto, an enum's values belong to the scope around it",
  "map entry": "; protobuf gives that name to the entries of a map",
};

/** A group's field has its name in lower case. */
export function fieldName({ name, body }: Node<"field">): Name {
  return body ? { ...name, text: name.text.toLowerCase() } : name;
}
