import { createDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { type Clash, canShare, type Pool } from "../import-closure.ts";
import { memoize } from "../model/memoize.ts";
import type { Claim, Schema } from "../model/model.ts";
import { FUNCTION_MACROS, GLOBALS, MACROS } from "./cpp-taken.ts";
import {
  extensionFootprint,
  type Mark,
  typeFootprint,
  valueFootprint,
} from "./generated-symbols.ts";
import { wordSet } from "./word-set.ts";

/** The checker's own names: in each package, and outside any. */
export const CHECK_FUNCTION = "well_formed";
export const HELPER_NAMESPACE = "adtproto_internal";

/** protoc names these after the file. */
const FILE_TABLE = /^(TableStruct|descriptor_table)_.*_2eproto$/;

const isMacro = wordSet(MACROS);
const isFunctionMacro = wordSet(FUNCTION_MACROS);
const isGlobal = wordSet(`${GLOBALS} main ${HELPER_NAMESPACE}`);

/** Whether the headers, or the checker, leave the name no room in a namespace. */
export function isTakenInNamespace(name: string, isOutermost: boolean): boolean {
  return (
    isMacro(name) ||
    name === CHECK_FUNCTION ||
    FILE_TABLE.test(name) ||
    (isOutermost && isGlobal(name))
  );
}

/** The names in use in one file's package and in its messages. */
export class Symbols {
  readonly #schema: Schema;
  readonly #prefix: string;
  readonly #imported: Pool["claims"];

  constructor(schema: Schema, pool: Pool) {
    this.#schema = schema;
    this.#prefix = schema.protoPackage.map((part) => `${part}.`).join("");
    this.#imported = pool.claims;
    claimPackage(schema, schema.symbols);
  }

  /** Takes all the marks or none. `local` is the message's own table; the top level has none. */
  take(marks: Mark[], local: Map<string, Claim> | undefined): boolean {
    const slots = marks.map((mark) => {
      const table = mark.space === "namespace" ? undefined : local;
      const key = `${mark.space} ${table ? "" : this.#prefix}${mark.name}`;
      const holder = table
        ? table.get(key)
        : (this.#schema.symbols.get(key) ?? this.#imported.get(key)?.claim);
      return { mark, key, table: table ?? this.#schema.symbols, holder };
    });
    if (
      slots.some(({ mark, holder }) => (holder && !canShare(holder, mark)) || this.#isTaken(mark))
    )
      return false;
    for (const { table, key, mark } of slots) table.set(key, { family: mark.family });
    return true;
  }

  #isTaken({ space, name, isCalled }: Mark): boolean {
    if (space === "proto" || space === "other") return false;
    if (isCalled && isFunctionMacro(name)) return true;
    return space === "cpp" ? isMacro(name) : isTakenInNamespace(name, this.#prefix === "");
  }
}

/**
 * Imports that do not know of each other could not have given way to each other, and a .proto gives
 * way to nothing. Between two of those, only protoc's own rules hold.
 */
export function findConflicts(schema: Schema, pool: Pool): Diagnostic[] {
  const { isProto } = schema.source;
  if (isProto && !pool.hasAdt) return [];
  const matters = ({ first, second }: Clash): boolean =>
    !(isProto && first.source.isProto && second.source.isProto);
  const clashes = pool.clashes.filter((clash) => clash.kind === "claim" && matters(clash));
  for (const [name, claim] of claimsOf(schema)) {
    const other = pool.claims.get(name);
    if (other === undefined || canShare(other.claim, claim)) continue;
    const entry = pool.routeOf(other.owner);
    const clash: Clash = { kind: "claim", name, first: schema, second: other.owner, entry };
    if (!matters(clash)) continue;
    clashes.push(clash);
    break;
  }
  return clashes.map(({ name, first, second, entry }) => {
    const details = [`${name.split(" ")[1]}`, first.source.name, second.source.name] as const;
    return createDiagnostic(schema.source, "protobuf-conflict", entry.span, ...details);
  });
}

function claimPackage({ protoPackage }: Schema, claims: Map<string, Claim>): void {
  protoPackage.forEach((_, index) => {
    const name = protoPackage.slice(0, index + 1).join(".");
    for (const space of ["proto", "namespace"])
      claims.set(`${space} ${name}`, { family: "package" });
  });
}

/** A .proto keeps its names, so what they take is only worked out once it meets an .adt. */
const claimsOfProto = memoize((schema: Schema): Map<string, Claim> => {
  const claims = new Map<string, Claim>();
  const prefix = schema.package.map((part) => `${part}.`).join("");
  const claim = (marks: Mark[], isTopLevel: boolean): void => {
    for (const { space, name } of marks) {
      if (space === "namespace" || (space === "proto" && isTopLevel))
        claims.set(`${space} ${prefix}${name}`, {});
    }
  };
  claimPackage(schema, claims);
  for (const type of schema.declarations.values()) {
    if (type.kind === "alias") continue;
    claim(typeFootprint(type, type.name), !type.parent);
    if (type.kind === "message") continue;
    for (const value of type.values) claim(valueFootprint(type, value, value.name), !type.parent);
  }
  for (const { name, parent } of schema.extensions.values())
    claim(extensionFootprint(parent !== undefined, name), !parent);
  for (const { name } of schema.services) claim([{ space: "proto", name }], true);
  return claims;
});

export function claimsOf(schema: Schema): Map<string, Claim> {
  return schema.source.isProto ? claimsOfProto(schema) : schema.symbols;
}
