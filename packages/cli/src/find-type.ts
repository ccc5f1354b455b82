import { dependenciesOf, nearest, protoFullName, type Schema } from "@adtproto/compiler/internal";
import {
  asWarning,
  checkNamingOptions,
  DiagnosticError,
  isError,
  Project,
  ProjectLoader,
  problem,
  stat,
} from "@adtproto/project/internal";
import { UsageError } from "./exit.ts";
import { type Flags, interpret } from "./flags.ts";
import { printDiagnostics } from "./print.ts";

export interface FoundType {
  /** The file that the call names. */
  readonly root: Schema;
  /** The one that declares the type: the root, or one that it imports. */
  readonly owner: Schema;
  readonly typeName: string;
  /** The one option that decides which messages are well-formed. The others shape values. */
  readonly required: readonly string[] | undefined;
}

interface Candidate extends Pick<FoundType, "owner" | "typeName"> {
  /** As written, and as lowered where that differs. */
  readonly fullNames: string[];
  readonly localName: string;
}

/** @throws DiagnosticError if the schema has an error, and UsageError if either is not there. */
export function findType(file: string, name: string, flags: Flags): FoundType {
  if (!stat(file)?.isFile() || !/\.(adt|proto)$/i.test(file)) {
    const reason = stat(file) ? "this is not an .adt or .proto file" : "no such file";
    throw new UsageError([problem("no-schemas", file, reason)]);
  }
  const { cwd, options } = interpret([file], flags);
  const { config } = new ProjectLoader(cwd, options).load();
  const project = new Project({ ...config, types: undefined });
  const { schema: root, diagnostics } = project.compile(file, { scriptOnly: true });
  if (root === undefined) throw new DiagnosticError(diagnostics.filter(isError));
  printDiagnostics(checkNamingOptions(project, [file]).diagnostics.map(asWarning));

  const candidates = [root, ...dependenciesOf(root)].flatMap(candidatesIn);
  const byLocalName = candidates.filter(({ localName }) => localName === name);
  const found =
    candidates.find(({ fullNames }) => fullNames.includes(name.replace(/^\./, ""))) ??
    byLocalName.find(({ owner }) => owner === root || byLocalName.length === 1);
  if (found)
    return { root, owner: found.owner, typeName: found.typeName, required: config.required };

  const reason =
    byLocalName.length > 1
      ? `${name} could be ${byLocalName.map(({ typeName }) => typeName).join(" or ")}`
      : `no message or data is named ${name}${hint(name, candidates)}`;
  throw new UsageError([problem("no-such-type", root.source.id, reason)]);
}

function candidatesIn(owner: Schema): Candidate[] {
  const prefixLength = owner.package.map((part) => `${part}.`).join("").length;
  return [...owner.declarations.values()]
    .filter((declaration) => declaration.kind === "message")
    .map((message) => ({
      owner,
      typeName: protoFullName(message),
      fullNames: [message.fullName, protoFullName(message)],
      localName: message.fullName.slice(prefixLength),
    }));
}

function hint(name: string, candidates: Candidate[]): string {
  const meant =
    nearest(
      name,
      candidates.flatMap(({ localName, typeName }) => [localName, typeName]),
    ) ?? candidates.find(({ localName }) => localName.endsWith(`.${name}`))?.localName;
  return meant === undefined ? "" : `; did you mean ${meant}?`;
}
