import type ts from "typescript";
import type { Declaration } from "./tree.ts";

/** A type at the place where it is used. */
export interface Use {
  readonly type: ts.Type;
  /** The type as it is written there. Undefined if it is inferred or computed. */
  readonly node: ts.TypeNode | undefined;
  /** The nearest thing in the user's files, for diagnostics. */
  readonly at: ts.Node;
  /** For diagnostics, as `Order.items`. */
  readonly path: string;
  /** The scalar that a JSDoc tag asks for. */
  readonly tag: string | undefined;
  /** Where an anonymous type is declared: in this message, or else at the top level. */
  readonly owner: Declaration | undefined;
  /** The name that an anonymous type gets. */
  readonly name: string;
}
