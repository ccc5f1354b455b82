// What a name in the `required` or `types` option stands for in a schema.

import { nearest } from "./diagnostics/suggest.ts";
import type { NamingOption } from "./emit/options.ts";
import { canBeConverted, canBeRequired, takesValueOptions } from "./emit/value-options.ts";
import {
  type Declaration,
  Edition,
  type Field,
  type Message,
  type Oneof,
  type Schema,
} from "./model/model.ts";
import { genericAround, isOneof } from "./model/queries.ts";

/** Why something cannot take an option. */
export interface Misfit {
  /** A phrase that completes "NAME is ...". */
  readonly what: string;
  readonly help: string;
}

/**
 * Looks a name up, and says whether it can take the option. Undefined if the schema has nothing of
 * that name.
 */
export function findSubject(
  schema: Schema,
  option: NamingOption,
  fullName: string,
): { readonly misfit: Misfit | undefined } | undefined {
  const [, applied = "", rest] = /^([^<]*)<.*>([^>]*)$/s.exec(fullName) ?? [];
  if (schema.generics.has(applied)) {
    const help = option === "types" ? NAME_AN_INSTANCE : holdsForAll(applied + rest);
    return { misfit: { what: "written with type arguments", help } };
  }
  const find = (wanted: string): Declaration | undefined =>
    schema.declarations.get(wanted) ?? schema.generics.get(wanted);
  const [scope, name] = splitName(fullName);
  const owner = find(scope);
  const message = owner?.kind === "message" ? owner : undefined;
  const member = message && membersOf(message).find((each) => each.name === name);
  const declaration = find(fullName);
  if (option === "required" && member) return { misfit: whyNotRequired(member) };
  if (option === "types" && declaration) return { misfit: whyNotConverted(declaration) };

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

const NAME_AN_INSTANCE =
  "Give an instance a name, as in alias Users = Page<User>, use it in the fields, and name that.";

function holdsForAll(name: string): string {
  return `Name ${name}, which holds for every instance: they share one type in TypeScript.`;
}

function whyNotConverted(declaration: Declaration): Misfit | undefined {
  if (canBeConverted(declaration)) return undefined;
  if (declaration.kind !== "message") return ENUM;
  const generic = genericAround(declaration);
  const what =
    generic === declaration
      ? "a generic type"
      : generic
        ? "a type inside a generic type"
        : "an instance that has no name in the schema";
  return { what, help: NAME_AN_INSTANCE };
}

function whyNotRequired(member: Field | Oneof): Misfit | undefined {
  const origin = member.owner?.origin;
  const original = origin && membersOf(origin).find(({ name }) => name === member.name);
  if (origin && original) {
    const help = holdsForAll(`${origin.fullName}.${member.name}`);
    return whyNotRequired(original) ?? { what: "a member of an instance", help };
  }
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
  const types = [...schema.declarations.values(), ...schema.generics.values()];
  if (option === "types") return types.filter(canBeConverted).map(({ fullName }) => fullName);
  return types
    .filter((type) => type.kind === "message")
    .filter(({ origin }) => !origin)
    .flatMap((message) =>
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
