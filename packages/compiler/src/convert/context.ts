import type { Scope } from "../analyze/scope.ts";
import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { EnumValue, Field, Message, Schema } from "../model/model.ts";
import type { Comment } from "../syntax/tree.ts";
import type { Draft } from "./draft.ts";
import type { FoundUnion } from "./recognize.ts";

/** What the parts of one attempt at a translation share. */
export interface Context {
  /** The schema of the .proto being converted. */
  readonly schema: Schema;
  readonly comments: readonly Comment[];
  readonly draft: Draft;
  readonly reporter: Reporter;
  /**
   * The names as the .proto and as the .adt see them. They differ for an imported .adt, of which a
   * .proto sees the lowered names and no aliases.
   */
  readonly protoScope: Scope;
  readonly adtScope: Scope;
  /** Fields and extensions, by the start of their names. */
  readonly fields: ReadonlyMap<number, Field>;
  readonly unions: ReadonlyMap<Message, FoundUnion>;
  readonly branchNames: ReadonlyMap<EnumValue, string>;
  /** The fields that lowering will rename, and that need a `json_name` to keep their key. */
  readonly renamed: ReadonlySet<Field>;
}
