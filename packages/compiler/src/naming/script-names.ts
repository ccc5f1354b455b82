import type { Declared, Message, Schema } from "../model/model.ts";
import { bySourceOrder, enumsOf, messagesOf, propertiesOf } from "../model/queries.ts";
import { lowerCamelCase } from "../model/spelling.ts";
import { wordSet } from "./word-set.ts";

/** The words that cannot name a variable in a JavaScript module. */
export const isReservedWord: (word: string) => boolean = wordSet(`
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`);

/**
 * The words that cannot name a TypeScript type, or that the module system or our declarations need.
 */
export const isReservedTypeName: (word: string) => boolean = wordSet(`
  abstract any as asserts bigint boolean infer intrinsic keyof never number object readonly string
  symbol unique unknown globalThis __esModule __proto__`);

/** Every object inherits these properties, so a field of such a name could never be absent. */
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

/** Appends `$` until the name is neither taken nor illegal, and adds the result to `taken`. */
export function takeFreeName(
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
  const takeExportName = (wanted: string): string =>
    takeFreeName(wanted, exports, (name) => isReservedWord(name) || isReservedTypeName(name));
  const flatName = ({ fullName }: Declared): string =>
    fullName.slice(packageLength).replaceAll(".", "_");
  const generics = [...schema.generics.values()];
  for (const declared of [...generics, ...schema.declarations.values(), ...schema.services]) {
    declared.scriptName = takeExportName(flatName(declared));
  }
  for (const extension of schema.extensions.values()) {
    const { parent, name } = extension;
    // One runtime module exports all the built-in files, and two of their packages have an
    // extension named `cpp`. So built-in extensions are prefixed with their package.
    const scope = parent ? [flatName(parent)] : schema.source.isBuiltIn ? schema.package : [];
    extension.scriptName = takeExportName([...scope, lowerCamelCase(name)].join("_"));
  }
  for (const service of schema.services) {
    service.schemaName = takeFreeName(`${service.scriptName}Schema`, exports);
    const keys = new Set<string>();
    for (const method of service.methods) {
      const isIllegal = (name: string): boolean => isInherited(name) || isTakenInService(name);
      method.property = takeFreeName(lowerCamelCase(method.name), keys, isIllegal);
    }
  }
  for (const message of messagesOf(schema)) {
    message.encodeName = takeFreeName(`encode${message.scriptName}`, exports);
    message.decodeName = takeFreeName(`decode${message.scriptName}`, exports);
    message.schemaName = takeFreeName(`${message.scriptName}Schema`, exports);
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
    type.numbersName = takeFreeName(`${type.scriptName}Numbers`, exports);
    type.namesName = takeFreeName(`${type.scriptName}Names`, exports);
  }
  for (const message of messagesOf(schema))
    message.jsonCodecName = takeFreeName(`${message.scriptName}Json`, exports);
}

function copyProperties({ fields, oneofs }: Message, origin: Message): void {
  for (const field of fields) field.property = field.origin?.property ?? field.property;
  for (const [at, oneof] of oneofs.entries()) oneof.property = `${origin.oneofs[at]?.property}`;
}

function nameMembers(message: Message): void {
  if (message.bodyOf === undefined) assignProperties(message);
  for (const { fields } of message.oneofs) {
    const types = new Set<string>();
    for (const field of fields) field.property = takeFreeName(lowerCamelCase(field.name), types);
  }
}

/**
 * A `data`'s shared fields are properties of the same object as `type`, `value` and the fields of
 * any branch's body, so their names must differ from all of those.
 */
function assignProperties(message: Message): void {
  const branches = message.union?.branches ?? [];
  const bodies = branches.flatMap(({ body }) => body ?? []);
  const shared = new Set(message.union ? ["type"] : []);
  const inBodies = new Set<string>();
  if (branches.some(({ payload, body }) => payload && !body)) inBodies.add("value");

  for (const member of [...propertiesOf(message), ...bodies].sort(bySourceOrder)) {
    if ("property" in member) {
      member.property = takeFreeName(
        lowerCamelCase(member.name),
        shared,
        (name) => isInherited(name) || inBodies.has(name),
      );
      continue;
    }
    const own = new Set<string>();
    for (const inner of propertiesOf(member)) {
      inner.property = takeFreeName(
        lowerCamelCase(inner.name),
        own,
        (name) => isInherited(name) || shared.has(name),
      );
      inBodies.add(inner.property);
    }
  }
}
