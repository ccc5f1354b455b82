import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { ImportClosure } from "../import-closure.ts";
import type { Schema, TypeUse } from "../model/model.ts";
import type { TypeNode } from "../syntax/tree.ts";
import type { Skeleton } from "./declare.ts";
import type { Site } from "./options/sites.ts";
import type { Resolver } from "./resolve.ts";

/** What the passes that fill in a file's declarations share. */
export interface Context {
  readonly schema: Schema;
  readonly imported: ImportClosure;
  readonly declared: Skeleton;
  readonly resolver: Resolver;
  /** The resolved type of each field and payload. */
  readonly uses: ReadonlyMap<TypeNode, TypeUse>;
  readonly reporter: Reporter;
  /**
   * The options still to interpret. They wait until all types are filled in, since a custom
   * option's type may be declared in this file.
   */
  readonly sites: Site[];
  /** Work that needs the options, the features or the values of every enum. */
  readonly deferred: (() => void)[];
}
