import type { Declared, Message, Schema } from "../model/model.ts";
import { bySourceOrder, enumsOf, messagesOf, propertiesOf } from "../model/queries.ts";
import { lowerCamelCase } from "../model/spelling.ts";
import { wordSet } from "./word-set.ts";

/** What a module cannot name a variable. */
export const isReservedWord: (word: string) => boolean = wordSet(`
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`);

/** What TypeScript cannot name a type, and what the module system or the declarations need. */
export const isReservedTypeName: (word: string) => boolean = wordSet(`
  abstract any as asserts bigint boolean infer intrinsic keyof never number object readonly string
  symbol unique unknown globalThis __esModule __proto__`);

/** Every object has these, so a field of such a name could never be absent. */
const isInherited = wordSet(`
  constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`);

/**
 * A method of such a name would replace one of a @grpc/grpc-js client's own, make a client look
 * like a promise, or make the definition look like another library's.
 */
const isTakenInService = wordSet(`
  close getChannel waitForReady makeUnaryRequest makeClientStreamRequest makeServerStreamRequest
  makeBidiStreamRequest checkOptionalUnaryResponseArguments checkMetadataAndOptions
  then prototype methods`);

/** Appends `$` until the name is free, and takes it. */
export function claimName(
  wanted: string,
  taken: Set<string>,
  isIllegal?: (name: string) => boolean,
): string {
  let name = wanted;
  while (taken.has(name) || isIllegal?.(name)) name += "$";
  taken.add(name);
  return name;
}

/** Decides the names of the module's exports and of its values' properties. */
export function assignScriptNames(schema: Schema): void {
  const exports = new Set<string>();
  const packageLength = schema.package.reduce((length, part) => length + part.length + 1, 0);
  const claimExport = (wanted: string): string =>
    claimName(wanted, exports, (name) => isReservedWord(name) || isReservedTypeName(name));
  const flatName = ({ fullName }: Declared): string =>
    fullName.slice(packageLength).replaceAll(".", "_");
  const generics = [...schema.generics.values()];
  for (const declared of [...generics, ...schema.declarations.values(), ...schema.services]) {
    declared.scriptName = claimExport(flatName(declared));
  }
  for (const extension of schema.extensions.values()) {
    const { parent, name } = extension;
    // One module exports all that is built in, where two packages have an extension `cpp`.
    const scope = parent ? [flatName(parent)] : schema.source.isBuiltIn ? schema.package : [];
    extension.scriptName = claimExport([...scope, lowerCamelCase(name)].join("_"));
  }
  for (const service of schema.services) {
    service.schemaName = claimName(`${service.scriptName}Schema`, exports);
    const keys = new Set<string>();
    for (const method of service.methods) {
      const isIllegal = (name: string): boolean => isInherited(name) || isTakenInService(name);
      method.property = claimName(lowerCamelCase(method.name), keys, isIllegal);
    }
  }
  for (const message of messagesOf(schema)) {
    message.encodeName = claimName(`encode${message.scriptName}`, exports);
    message.decodeName = claimName(`decode${message.scriptName}`, exports);
    message.schemaName = claimName(`${message.scriptName}Schema`, exports);
  }
  // Generic types go first, since their instances have the same properties.
  for (const message of [
    ...generics.filter((type) => type.kind === "message"),
    ...messagesOf(schema),
  ]) {
    if (message.union) message.union.tags.scriptName = message.scriptName;
    if (message.origin) copyProperties(message, message.origin);
    else nameMembers(message);
  }
  // A kind of export that is added to the language goes last, so that no released name changes.
  for (const type of [...enumsOf(schema), ...generics.filter((type) => type.kind === "enum")]) {
    type.numbersName = claimName(`${type.scriptName}Numbers`, exports);
    type.namesName = claimName(`${type.scriptName}Names`, exports);
  }
  for (const message of messagesOf(schema))
    message.jsonCodecName = claimName(`${message.scriptName}Json`, exports);
}

function copyProperties({ fields, oneofs }: Message, origin: Message): void {
  for (const field of fields) field.property = field.origin?.property ?? field.property;
  for (const [at, oneof] of oneofs.entries()) oneof.property = `${origin.oneofs[at]?.property}`;
}

function nameMembers(message: Message): void {
  if (message.bodyOf === undefined) assignProperties(message);
  for (const { fields } of message.oneofs) {
    const types = new Set<string>();
    for (const field of fields) field.property = claimName(lowerCamelCase(field.name), types);
  }
}

/** A `data`'s shared fields stand in one object with `type`, with `value`, and with each body's. */
function assignProperties(message: Message): void {
  const branches = message.union?.branches ?? [];
  const bodies = branches.flatMap(({ body }) => body ?? []);
  const shared = new Set(message.union ? ["type"] : []);
  const inBodies = new Set<string>();
  if (branches.some(({ payload, body }) => payload && !body)) inBodies.add("value");

  for (const member of [...propertiesOf(message), ...bodies].sort(bySourceOrder)) {
    if ("property" in member) {
      member.property = claimName(
        lowerCamelCase(member.name),
        shared,
        (name) => isInherited(name) || inBodies.has(name),
      );
      continue;
    }
    const own = new Set<string>();
    for (const inner of propertiesOf(member)) {
      inner.property = claimName(
        lowerCamelCase(inner.name),
        own,
        (name) => isInherited(name) || shared.has(name),
      );
      inBodies.add(inner.property);
    }
  }
}
