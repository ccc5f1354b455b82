import type { Diagnostic, Reporter } from "../diagnostics/diagnostic.ts";
import type { Pool } from "../import-closure.ts";
import {
  type Claim,
  type Enum,
  type Field,
  MAX_PROTO_DEPTH,
  type Message,
  type Named,
  type Schema,
} from "../model/model.ts";
import { extensionsIn, isDerived } from "../model/queries.ts";
import { cppTypeName } from "./cpp-spelling.ts";
import * as taken from "./cpp-taken.ts";
import {
  extensionFootprint,
  fieldFootprint,
  jsonMark,
  type Mark,
  member,
  oneofFootprint,
  typeFootprint,
  valueFootprint,
} from "./generated-symbols.ts";
import { findConflicts, isTakenInNamespace, Symbols } from "./symbol-table.ts";
import { wordSet } from "./word-set.ts";

const isBadPackage = wordSet(taken.BAD_PACKAGE_NAMES);
const isBadType = {
  message: wordSet(taken.BAD_MESSAGE_NAMES),
  enum: wordSet(taken.BAD_ENUM_NAMES),
};
const isBadNestedType = wordSet(taken.BAD_NESTED_TYPE_NAMES);
const isBadField = wordSet(taken.BAD_FIELD_NAMES);
// protoc's parser would take these two for statements.
const isBadValue = wordSet(`${taken.BAD_VALUE_NAMES} option reserved`);
const isBadNestedValue = wordSet(`${taken.BAD_NESTED_VALUE_NAMES} option reserved`);

interface Claimant {
  readonly named: Named;
  readonly isBad: (name: string) => boolean;
  readonly footprint: (name: string) => Mark[];
}

/**
 * Decides the names of the .proto. There is one rule: a name that protoc, or the C++ that it
 * writes, would not take gets `_1` appended, or the first higher number that is free.
 *
 * Returns the conflicts between imports, which no name here can mend.
 */
export function assignProtoNames(schema: Schema, pool: Pool, reporter: Reporter): Diagnostic[] {
  arrangeTypes(schema);
  if (schema.source.isProto) return findConflicts(schema, pool);
  namePackage(schema, reporter);
  const symbols = new Symbols(schema, pool);
  // Outer scopes first, because C++ builds the names of inner types from theirs.
  const scopes: (Message | undefined)[] = [undefined];
  for (const scope of scopes) {
    nameScope(schema, scope, symbols);
    for (const type of (scope ?? schema).protoNested)
      if (type.kind === "message") scopes.push(type);
  }
  return findConflicts(schema, pool);
}

/** It depends on nothing but the name, so that all the files of a package agree. */
function namePackage(schema: Schema, reporter: Reporter): void {
  schema.protoPackage = schema.package.map((part, index) => {
    const isBad =
      isImplementations(part) || isBadPackage(part) || isTakenInNamespace(part, index === 0);
    return isBad ? `${part}_1` : part;
  });
  const [written, lowered] = [schema.package.join("."), schema.protoPackage.join(".")];
  if (written !== lowered) reporter.report("renamed-package", schema.packageSpan, written, lowered);
}

/** Fills in `protoNested`. A message that lies too deep for protoc moves to the top level. */
function arrangeTypes(schema: Schema): void {
  const depths = new Map<Message | undefined, number>();
  for (const type of schema.declarations.values()) {
    if (type.kind === "alias") continue;
    if (type.kind === "message") {
      const entryDepth = type.fields.some((field) => field.type.kind === "map") ? 1 : 0;
      if ((depths.get(type.parent) ?? 0) + 1 + entryDepth > MAX_PROTO_DEPTH)
        type.protoParent = undefined;
      depths.set(type, (depths.get(type.protoParent) ?? 0) + 1);
      if (type.union) type.protoNested.push(type.union.tags);
    }
    (type.protoParent ?? schema).protoNested.push(type);
  }
}

function nameScope(schema: Schema, scope: Message | undefined, symbols: Symbols): void {
  const local = scope && new Map<string, Claim>();
  if (scope) {
    const jsonNames = scope.fields.flatMap((field) => field.jsonName?.text ?? []);
    for (const mark of [member(cppTypeName(scope)), ...jsonNames.map(jsonMark)]) {
      symbols.take([mark], local);
    }
  }
  const claimants = rankClaimants(schema, scope);
  const wanted = new Set(claimants.map(({ named }) => named.protoName));
  /** For each base, a suffix below which all are spoken for. It keeps many namesakes linear. */
  const floors = new Map<string, number>();
  for (const { named, isBad, footprint } of claimants) {
    const base = named.protoName;
    const take = (name: string): boolean => !isBad(name) && symbols.take(footprint(name), local);
    if (!isImplementations(base) && take(base)) continue;
    let suffix = floors.get(base) ?? 1;
    while (wanted.has(`${base}_${suffix}`)) suffix++;
    floors.set(base, suffix);
    while (wanted.has(`${base}_${suffix}`) || !take(`${base}_${suffix}`)) suffix++;
    named.protoName = `${base}_${suffix}`;
    wanted.add(named.protoName);
  }
}

/** Who keeps a contested name: a `data`'s `type`, then what was written, then what was derived. */
function rankClaimants(schema: Schema, scope: Message | undefined): Claimant[] {
  const types = (scope ?? schema).protoNested;
  const forType = (type: Message | Enum): Claimant => ({
    named: type,
    isBad: (name) =>
      scope
        ? isBadNestedType(name) || isBadType[type.kind](cppTypeName(type, name))
        : isBadType[type.kind](name),
    footprint: (name) => typeFootprint(type, name),
  });
  const forValues = (owner: Enum): Claimant[] =>
    owner.values.map((value) => ({
      named: value,
      isBad: (name) =>
        owner.reservedNames.has(name) || (scope ? isBadNestedValue : isBadValue)(name),
      footprint: (name) => valueFootprint(owner, value, name),
    }));
  const written = types.filter((type) => type !== scope?.union?.tags);
  const writtenValues = written.flatMap((type) => (type.kind === "enum" ? forValues(type) : []));
  const extensions = extensionsIn(schema, scope).map(
    ({ field }): Claimant => ({
      named: field,
      isBad: (name) =>
        isBadField(name.toLowerCase()) || (scope ? isBadNestedValue : isBadValue)(name),
      footprint: (name) => extensionFootprint(scope !== undefined, name),
    }),
  );
  if (scope === undefined) {
    // A service's name does reach the wire, in the paths of its calls.
    const services = schema.services.map(
      (named): Claimant => ({
        named,
        isBad: () => false,
        footprint: (name) => [{ space: "proto", name }],
      }),
    );
    return [...services, ...written.map(forType), ...extensions, ...writtenValues];
  }

  const forField = (field: Field): Claimant => ({
    named: field,
    isBad: (name) =>
      scope.reservedNames.has(name) ||
      isBadField(name.toLowerCase()) ||
      // protoc puts this into every oneof's union.
      (field.oneof !== undefined && name.toLowerCase() === "_constinit"),
    footprint: (name) => fieldFootprint(scope, field, name),
  });
  const { union, fields, oneofs } = scope;
  return [
    ...(union ? [forField(union.tagField)] : []),
    ...written.map(forType),
    ...fields.filter((field) => !isDerived(scope, field)).map(forField),
    ...oneofs.map((named) => ({ named, isBad: isBadField, footprint: oneofFootprint })),
    ...extensions,
    ...writtenValues,
    ...(union ? [forType(union.tags), ...forValues(union.tags)] : []),
    ...fields.filter((field) => field.branch).map(forField),
  ];
}

/** C++ keeps these for the compiler and its library, which have thousands of such macros. */
function isImplementations(name: string): boolean {
  return /^_[A-Z_]/.test(name);
}
