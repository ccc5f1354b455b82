// The schema that is being built, before it has a text or numbers.

import type ts from "typescript";
import type { Doc } from "./docs.ts";
import type { Literal } from "./shapes.ts";

export interface Item {
  readonly name: string;
  readonly doc: Doc;
  /** The TypeScript node that it was made from. */
  readonly at: ts.Node;
}

export interface Declaration extends Item {
  readonly parent: Declaration | undefined;
  readonly parameters: readonly string[];
  readonly nested: Declaration[];
  /** The names of the types and branches inside it. */
  readonly taken: Set<string>;
  /** Undefined until it has been converted, which lets a type refer to itself. */
  content?: Content | undefined;
}

export type Content =
  | { readonly kind: "message"; readonly fields: Field[] }
  | { readonly kind: "data"; readonly fields: Field[]; readonly branches: Branch[] }
  | { readonly kind: "enum"; readonly values: EnumValue[] }
  | { readonly kind: "alias"; readonly target: Reference; readonly allowed?: readonly Literal[] };

export interface Field extends Item {
  /** Its name in TypeScript. */
  readonly property: string;
  readonly type: Reference;
  readonly isOptional: boolean;
  readonly jsonName?: string | undefined;
}

export interface Branch extends Item {
  readonly fields: Field[];
}

export interface EnumValue extends Item {
  readonly number?: number;
}

export type Reference = {
  /** Set for a 64-bit integer that TypeScript holds in a number or a string. */
  readonly jstype?: "JS_NUMBER" | "JS_STRING" | undefined;
} & (
  | { readonly kind: "scalar" | "parameter"; readonly name: string }
  | { readonly kind: "well-known"; readonly name: keyof typeof WELL_KNOWN_FILES }
  | {
      readonly kind: "declared";
      readonly declaration: Declaration;
      readonly arguments?: Reference[];
    }
  | { readonly kind: "list"; readonly element: Reference }
  | { readonly kind: "map"; readonly key: Reference; readonly element: Reference }
);

export const WELL_KNOWN_FILES = {
  Timestamp: "timestamp",
  Value: "struct",
  Empty: "empty",
} as const;

/** The declaration and those that enclose it, the innermost first. */
export function scopesOf(declaration: Declaration): Declaration[] {
  return [declaration, ...(declaration.parent ? scopesOf(declaration.parent) : [])];
}

export function fullNameOf({ parent, name }: Declaration): string {
  return parent ? `${fullNameOf(parent)}.${name}` : name;
}
