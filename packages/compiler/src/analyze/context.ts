import type { Reporter } from "../diagnostics/diagnostic.ts";
import type { Pool } from "../import-closure.ts";
import type { Schema, TypeUse } from "../model/model.ts";
import type { TypeNode } from "../syntax/tree.ts";
import type { Skeleton } from "./declare.ts";
import type { Site } from "./options/sites.ts";
import type { Resolver } from "./resolve.ts";

/** What the passes that fill in a file's declarations share. */
export interface Context {
  readonly schema: Schema;
  readonly pool: Pool;
  readonly declared: Skeleton;
  readonly resolver: Resolver;
  /** What the type of each field and payload stands for. */
  readonly uses: ReadonlyMap<TypeNode, TypeUse>;
  readonly reporter: Reporter;
  /** Options wait until all types are filled in, since this file may declare their own types. */
  readonly sites: Site[];
  /** Work that needs the options, the features or the values of every enum. */
  readonly deferred: (() => void)[];
}
