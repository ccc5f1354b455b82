import type { Diagnostic, Reporter } from "../diagnostics/diagnostic.ts";
import type { ImportClosure } from "../import-closure.ts";
import {
  type Enum,
  type Field,
  MAX_PROTO_DEPTH,
  type Message,
  type Named,
  type Schema,
  type SymbolEntry,
} from "../model/model.ts";
import { extensionsIn, isDerived } from "../model/queries.ts";
import { cppTypeName } from "./cpp-spelling.ts";
import * as taken from "./cpp-taken.ts";
import {
  classMember,
  type GeneratedSymbol,
  jsonSymbol,
  symbolsOfExtension,
  symbolsOfField,
  symbolsOfOneof,
  symbolsOfType,
  symbolsOfValue,
} from "./generated-symbols.ts";
import { findConflicts, isTakenInNamespace, SymbolTable } from "./symbol-table.ts";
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

/** A declaration that needs a name in the .proto. */
interface NameRequest {
  readonly named: Named;
  /** Whether the name is unusable for this kind of declaration, whatever else is declared. */
  readonly isBad: (name: string) => boolean;
  readonly symbolsFor: (name: string) => GeneratedSymbol[];
}

/**
 * Decides the names in the .proto. There is one rule: a name that protoc or its generated C++ would
 * reject gets `_1` appended, or the first higher number that is free.
 *
 * Returns the conflicts between imports, which no renaming in this file can fix.
 */
export function assignProtoNames(
  schema: Schema,
  imported: ImportClosure,
  reporter: Reporter,
): Diagnostic[] {
  arrangeTypes(schema);
  if (schema.source.isProto) return findConflicts(schema, imported);
  namePackage(schema, reporter);
  const table = new SymbolTable(schema, imported);
  // Outer scopes first, because C++ builds the names of inner types from theirs.
  const scopes: (Message | undefined)[] = [undefined];
  for (const scope of scopes) {
    nameScope(schema, scope, table);
    for (const type of (scope ?? schema).protoNested)
      if (type.kind === "message") scopes.push(type);
  }
  return findConflicts(schema, imported);
}

/**
 * A package's new name depends only on its written name, so all files of the package agree on it.
 */
function namePackage(schema: Schema, reporter: Reporter): void {
  schema.protoPackage = schema.package.map((part, index) => {
    const isBad =
      isReservedCppIdentifier(part) || isBadPackage(part) || isTakenInNamespace(part, index === 0);
    return isBad ? `${part}_1` : part;
  });
  const [written, renamed] = [schema.package.join("."), schema.protoPackage.join(".")];
  if (written !== renamed) reporter.report("renamed-package", schema.packageSpan, written, renamed);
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

function nameScope(schema: Schema, scope: Message | undefined, table: SymbolTable): void {
  const local = scope && new Map<string, SymbolEntry>();
  if (scope) {
    const jsonNames = scope.fields.flatMap((field) => field.jsonName?.text ?? []);
    for (const symbol of [classMember(cppTypeName(scope)), ...jsonNames.map(jsonSymbol)]) {
      table.take([symbol], local);
    }
  }
  const requests = requestsByPriority(schema, scope);
  const wanted = new Set(requests.map(({ named }) => named.protoName));
  /**
   * For each name, the first suffix worth trying. Without it, many equal names take quadratic time.
   */
  const firstSuffixes = new Map<string, number>();
  for (const { named, isBad, symbolsFor } of requests) {
    const base = named.protoName;
    const take = (name: string): boolean => !isBad(name) && table.take(symbolsFor(name), local);
    if (!isReservedCppIdentifier(base) && take(base)) continue;
    let suffix = firstSuffixes.get(base) ?? 1;
    while (wanted.has(`${base}_${suffix}`)) suffix++;
    firstSuffixes.set(base, suffix);
    while (wanted.has(`${base}_${suffix}`) || !take(`${base}_${suffix}`)) suffix++;
    named.protoName = `${base}_${suffix}`;
    wanted.add(named.protoName);
  }
}

/**
 * The declarations of a scope. Of two that collide, the earlier keeps its name: first a `data`'s
 * `type` field, then what the user wrote, then what was derived from branches.
 */
function requestsByPriority(schema: Schema, scope: Message | undefined): NameRequest[] {
  const types = (scope ?? schema).protoNested;
  const forType = (type: Message | Enum): NameRequest => ({
    named: type,
    isBad: (name) =>
      scope
        ? isBadNestedType(name) || isBadType[type.kind](cppTypeName(type, name))
        : isBadType[type.kind](name),
    symbolsFor: (name) => symbolsOfType(type, name),
  });
  const forValues = (owner: Enum): NameRequest[] =>
    owner.values.map((value) => ({
      named: value,
      isBad: (name) =>
        owner.reservedNames.has(name) || (scope ? isBadNestedValue : isBadValue)(name),
      symbolsFor: (name) => symbolsOfValue(owner, value, name),
    }));
  const written = types.filter((type) => type !== scope?.union?.tags);
  const writtenValues = written.flatMap((type) => (type.kind === "enum" ? forValues(type) : []));
  const extensions = extensionsIn(schema, scope).map(
    ({ field }): NameRequest => ({
      named: field,
      isBad: (name) =>
        isBadField(name.toLowerCase()) || (scope ? isBadNestedValue : isBadValue)(name),
      symbolsFor: (name) => symbolsOfExtension(scope !== undefined, name),
    }),
  );
  if (scope === undefined) {
    // Services go first, since renaming one changes the paths of its gRPC calls.
    const services = schema.services.map(
      (named): NameRequest => ({
        named,
        isBad: () => false,
        symbolsFor: (name) => [{ space: "proto", name }],
      }),
    );
    return [...services, ...written.map(forType), ...extensions, ...writtenValues];
  }

  const forField = (field: Field): NameRequest => ({
    named: field,
    isBad: (name) =>
      scope.reservedNames.has(name) ||
      isBadField(name.toLowerCase()) ||
      // protoc adds a member `_constinit_` to the C++ union of every oneof.
      (field.oneof !== undefined && name.toLowerCase() === "_constinit"),
    symbolsFor: (name) => symbolsOfField(scope, field, name),
  });
  const { union, fields, oneofs } = scope;
  return [
    ...(union ? [forField(union.tagField)] : []),
    ...written.map(forType),
    ...fields.filter((field) => !isDerived(scope, field)).map(forField),
    ...oneofs.map((named) => ({ named, isBad: isBadField, symbolsFor: symbolsOfOneof })),
    ...extensions,
    ...writtenValues,
    ...(union ? [forType(union.tags), ...forValues(union.tags)] : []),
    ...fields.filter((field) => field.branch).map(forField),
  ];
}

/**
 * C++ reserves `_X...` and `__...` for the compiler and its library, which define thousands of such
 * macros.
 */
function isReservedCppIdentifier(name: string): boolean {
  return /^_[A-Z_]/.test(name);
}
