import { mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A schema that imports a common one and that nothing imports. Each revision differs. */
export function saveLeaf(folder: string, index: number, revision: number): void {
  writeFileSync(
    join(folder, `s${index}.adt`),
    `package s${index};
import "./common.adt";
enum Kind { SMALL; LARGE; }
message Item { common.Id id; Kind kind; optional string revision${revision}; map<string, int> counts; }
data Change { branch Add = Item; branch Remove = common.Id; branch Batch { repeated Change all; } }
`,
  );
}

/** All in one folder, which is the hardest layout for a watcher. */
export function createProject(schemas: number): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "adtproto-bench-")));
  writeFileSync(join(folder, "common.adt"), "package common; message Id { fixed64 value; }");
  for (let index = 0; index < schemas - 1; index++) saveLeaf(folder, index, 0);
  return folder;
}
