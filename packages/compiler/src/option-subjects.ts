// What a name in the `required` or `types` option stands for in a schema.

import { nearest } from "./diagnostics/suggest.ts";
import type { NamingOption } from "./emit/options.ts";
import { canBeRequired, takesValueOptions } from "./emit/value-options.ts";
import {
  type Declaration,
  Edition,
  type Field,
  type Message,
  type Oneof,
  type Schema,
} from "./model/model.ts";
import { isOneof, messagesOf } from "./model/queries.ts";

/** Why something cannot take an option. */
export interface Misfit {
  /** It follows "is". */
  readonly what: string;
  readonly help: string;
}

/** Undefined if the schema has nothing of that name. */
export function findSubject(
  schema: Schema,
  option: NamingOption,
  fullName: string,
): { readonly misfit: Misfit | undefined } | undefined {
  const [scope, name] = splitName(fullName);
  const owner = schema.declarations.get(scope);
  const message = owner?.kind === "message" ? owner : undefined;
  const member = message && membersOf(message).find((each) => each.name === name);
  const declaration = schema.declarations.get(fullName);
  if (option === "required" && member) return { misfit: whyNotRequired(member) };
  if (option === "types" && declaration)
    return { misfit: declaration.kind === "enum" ? ENUM : undefined };

  const what = [
    declaration && describeDeclaration(declaration),
    member && (isOneof(member) ? "a oneof" : "a field"),
    message?.union?.branches.some((branch) => branch.name === name) && "a branch",
    schema.extensions.has(fullName) && "an extension",
    schema.services.some((service) => service.fullName === fullName) && "a service",
  ].find(Boolean);
  return what ? { misfit: { what, help: WANTED[option] } } : undefined;
}

/** The name in these schemas that was most likely meant, among those that can take the option. */
export function suggestSubject(
  schemas: readonly Schema[],
  option: NamingOption,
  fullName: string,
): string | undefined {
  const candidates = schemas.flatMap((schema) => subjectsOf(schema, option));
  const [scope, name] = splitName(fullName);
  const siblings = candidates.map(splitName).filter(([other]) => other === scope);
  // The last parts alone are compared, since a long scope makes any two names look alike.
  const sibling = nearest(
    name,
    siblings.map(([, other]) => other),
  );
  if (sibling !== undefined) return scope === "" ? sibling : `${scope}.${sibling}`;
  const hasScope = scope !== "" && siblings.length > 0;
  return (
    candidates.find((other) => other.endsWith(`.${fullName}`)) ??
    candidates.find((other) => fullName.endsWith(`.${other}`)) ??
    nearest(
      fullName,
      hasScope ? candidates.filter((other) => other.endsWith(`.${name}`)) : candidates,
    )
  );
}

const WANTED: Record<NamingOption, string> = {
  required: "Name an optional field or a oneof of a message, as package.Message.field.",
  types: "Name a message, a data or an alias. Every field of that type is then converted.",
};

const ENUM: Misfit = {
  what: "an enum",
  help: "Name a message that holds it. In an .adt, you can give fields an alias of it, and name that.",
};

function whyNotRequired(member: Field | Oneof): Misfit | undefined {
  if (canBeRequired(member) || (!isOneof(member) && member.label === "required")) return undefined;
  const owner = member.owner?.fullName;
  if (isOneof(member) || !takesValueOptions(member)) {
    const help = `Those are the same in every project. To check a ${owner}, give it a converter in types.`;
    return { what: "a member of a well-known type", help };
  }
  if (member.label === "repeated") {
    const what = member.type.kind === "map" ? "a map" : "a repeated field";
    return { what, help: "Remove the name: the property is always there, though it may be empty." };
  }
  if (member.oneof) {
    const help = `Name the oneof, ${owner}.${member.oneof.name}, to require one of its members.`;
    return { what: "a member of a oneof", help };
  }
  if (member.branch)
    return { what: "the payload of a branch", help: 'Remove "optional" from the branch instead.' };
  const mend =
    member.owner?.schema.edition === Edition.proto3
      ? "mark the field optional"
      : "set its features.field_presence to EXPLICIT";
  return {
    what: "a field without presence",
    help: `Remove the name: the property is always there, as zero if it was not sent. To tell the two apart, ${mend}.`,
  };
}

function subjectsOf(schema: Schema, option: NamingOption): string[] {
  if (option === "types") {
    const types = [...schema.declarations.values()].filter(({ kind }) => kind !== "enum");
    return types.map(({ fullName }) => fullName);
  }
  return messagesOf(schema).flatMap((message) =>
    membersOf(message)
      .filter((member) => whyNotRequired(member) === undefined)
      .map(({ name }) => `${message.fullName}.${name}`),
  );
}

function membersOf({ fields, oneofs }: Message): (Field | Oneof)[] {
  return [...fields, ...oneofs];
}

function describeDeclaration(declaration: Declaration): string {
  if (declaration.kind !== "message") return `an ${declaration.kind}`;
  return declaration.union ? "a data" : "a message";
}

function splitName(fullName: string): [scope: string, name: string] {
  const dot = fullName.lastIndexOf(".");
  return [fullName.slice(0, Math.max(dot, 0)), fullName.slice(dot + 1)];
}
