import { basename, dirname, join } from "node:path";
import { emitDescriptor, isError } from "@adtproto/compiler";
import { type Project, ProjectLoader } from "@adtproto/project";
import { describeDifference } from "../protoc.ts";
import { editionOf } from "./files.ts";
import { type Answer, askProtoc } from "./oracle.ts";

export type Verdict = "equal" | "refused by both" | "unsupported edition" | "mismatch";

export interface Outcome {
  readonly file: string;
  readonly verdict: Verdict;
  /** Why, unless the descriptors are equal. */
  readonly detail?: string | undefined;
}

const SUPPORTED = ["proto2", "proto3", "2023", "2024"];

/** Large enough to share imports, and small enough for any system's command line. */
const BATCH = 200;

export function openProject(root: string): Project {
  return new ProjectLoader(root, { include: [root] }).load();
}

/** Compares our descriptor of each file under the include root with protoc's. */
export function* compareFiles(root: string, files: readonly string[]): Generator<Outcome> {
  for (let start = 0; start < files.length; start += BATCH) {
    const batch = files.slice(start, start + BATCH);
    const answers = askProtoc(root, batch);
    // A project keeps all that it compiles, so each batch has its own.
    const project = openProject(root);
    for (const file of batch) {
      const answer = answers.get(file) as Answer;
      if (typeof answer === "string" && file.includes("/") && lacksSibling(answer)) {
        // We look beside the importer. protoc does so only if that folder is an include root.
        for (const outcome of compareFiles(join(root, dirname(file)), [basename(file)]))
          yield { ...outcome, file };
      } else yield { file, ...judge(project, join(root, file), answer) };
    }
  }
}

function lacksSibling(complaint: string): boolean {
  return /^[^/\s]+: File not found/m.test(complaint);
}

function judge(project: Project, path: string, answer: Answer): Omit<Outcome, "file"> {
  const { schema, diagnostics } = project.compile(path);
  const errors = diagnostics.filter(isError);
  const ours = errors.map(({ source, message }) => `${source.name}: ${message}`).join("\n");

  const edition = editionOf(path);
  if (!SUPPORTED.includes(edition)) {
    return errors.some(({ code, message }) => code === "unsupported" && message.includes(edition))
      ? { verdict: "unsupported edition", detail: edition }
      : { verdict: "mismatch", detail: `we do not name edition ${edition}\n${ours}` };
  }
  if (typeof answer === "string") {
    return schema
      ? { verdict: "mismatch", detail: `only protoc refuses it:\n${answer}` }
      : { verdict: "refused by both", detail: answer.split("\n")[0] };
  }
  if (!schema) return { verdict: "mismatch", detail: `only we refuse it:\n${ours}` };
  const detail = describeDifference("FileDescriptorProto", emitDescriptor(schema), answer);
  return { verdict: detail === undefined ? "equal" : "mismatch", detail };
}
