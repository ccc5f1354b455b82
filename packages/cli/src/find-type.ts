import {
  type Diagnostic,
  dependenciesOf,
  genericAround,
  type Message,
  nearest,
  protoFullName,
  type Schema,
} from "@adtproto/compiler/internal";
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
import { type Flags, resolveArguments } from "./flags.ts";
import { printDiagnostics } from "./print.ts";

export interface FoundType {
  /** The file that the call names. */
  readonly root: Schema;
  /** The file that declares the type: the root, or a file that it imports. */
  readonly owner: Schema;
  readonly typeName: string;
  /** The one option that decides which messages are well-formed. The others shape values. */
  readonly required: readonly string[] | undefined;
}

interface Candidate extends Pick<FoundType, "owner" | "typeName"> {
  /** Its full name in the schema, and in the generated .proto, which may differ. */
  readonly fullNames: string[];
  readonly localName: string;
  /** For an instance, the generic type. */
  readonly origin: Message | undefined;
}

const MAX_LISTED = 3;

/**
 * @throws DiagnosticError if the schema has an error, and UsageError if the file or the type is
 * missing.
 */
export function findType(file: string, name: string, flags: Flags): FoundType {
  if (!stat(file)?.isFile() || !/\.(adt|proto)$/i.test(file)) {
    const reason = stat(file) ? "this is not an .adt or .proto file" : "no such file";
    throw new UsageError([problem("no-schemas", file, reason)]);
  }
  const { cwd, options } = resolveArguments([file], flags);
  const { config } = new ProjectLoader(cwd, options).load();
  const project = new Project({ ...config, types: undefined });
  const { schema: root, diagnostics } = project.compile(file, { scriptOnly: true });
  if (root === undefined) throw new DiagnosticError(diagnostics.filter(isError));
  printDiagnostics(checkNamingOptions(project, [file]).diagnostics.map(asWarning));

  const schemas = [root, ...dependenciesOf(root)];
  const candidates = schemas.flatMap(candidatesIn);
  const byLocalName = candidates.filter(({ localName }) => localName === name);
  const found =
    candidates.find(({ fullNames }) => fullNames.includes(name.replace(/^\./, ""))) ??
    byLocalName.find(({ owner }) => owner === root || byLocalName.length === 1);
  if (found)
    return { root, owner: found.owner, typeName: found.typeName, required: config.required };

  const generic = byLocalName.length === 0 ? findGeneric(name, schemas) : undefined;
  if (generic) throw new UsageError([adviseOnGeneric(generic, candidates, root)]);
  const reason =
    byLocalName.length > 1
      ? `${name} could be ${byLocalName.map(({ typeName }) => typeName).join(" or ")}`
      : `no message or data is named ${name}${hint(name, candidates)}`;
  throw new UsageError([problem("no-such-type", root.source.id, reason)]);
}

/** The generic message that `name` stands for, with or without arguments. It may lie inside another. */
function findGeneric(name: string, schemas: Schema[]): Message | undefined {
  const bare = name.replace(/^\.|\s*<.*>/gs, "");
  return schemas
    .flatMap(({ generics }) => [...generics.values()].filter((type) => type.kind === "message"))
    .find((type) => type.fullName === bare || localNameOf(type) === bare);
}

function adviseOnGeneric(type: Message, candidates: Candidate[], root: Schema): Diagnostic {
  const outer = genericAround(type) ?? type;
  const instances = candidates.filter(({ origin }) => origin === type).slice(0, MAX_LISTED);
  const add = `add one to the schema, as in alias X = ${outer.name}<...>`;
  const what = outer === type ? "a generic type" : `inside the generic type ${outer.name}`;
  const reason = `${type.fullName} is ${what}, and only an instance has bytes`;
  const help =
    instances.length > 0
      ? `Name an instance, such as ${instances.map(({ typeName }) => typeName).join(" or ")}, or ${add}.`
      : `No instance has a name yet: ${add}, and name that.`;
  return { ...problem("no-such-type", root.source.id, reason), help };
}

function localNameOf({ schema, fullName }: Message): string {
  return fullName.slice(schema.package.map((part) => `${part}.`).join("").length);
}

function candidatesIn(owner: Schema): Candidate[] {
  return [...owner.declarations.values()]
    .filter((declaration) => declaration.kind === "message")
    .filter(({ isAnonymous }) => !isAnonymous)
    .map((message) => ({
      owner,
      typeName: protoFullName(message),
      fullNames: [message.fullName, protoFullName(message)],
      localName: localNameOf(message),
      origin: message.origin,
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
