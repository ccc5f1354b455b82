import type { MissingRoot } from "../host.ts";

export interface Wording {
  readonly message: string;
  readonly help: string;
  readonly severity?: "warning";
  readonly replacement?: string | undefined;
  readonly missingRoot?: MissingRoot;
}

/** What the host knows of an import that it did not find. */
interface Miss {
  readonly suggestion: string | undefined;
  readonly consulted: readonly string[];
  readonly root: MissingRoot | undefined;
}

export type Code = keyof typeof CATALOGUE;

function error(message: string, help: string): Wording {
  return { message, help };
}

function warning(message: string, help: string): Wording {
  return { message, help, severity: "warning" };
}

function misspelt(message: string, suggestion: string | undefined, help: string): Wording {
  if (suggestion === undefined) return { message, help };
  return { message: `${message}; did you mean ${suggestion}?`, help, replacement: suggestion };
}

function abridge(chain: string[]): string {
  const middle = chain.length > 20 ? [`(${chain.length - 20} more)`] : [];
  return [...chain.slice(0, 10), ...middle, ...chain.slice(10).slice(-10)].join(" -> ");
}

function listed(names: string[]): string {
  return names.slice(0, 4).join(", ") + (names.length > 4 ? ` and ${names.length - 4} more` : "");
}

export const STAY_PROTO = "leave the declaration in a .proto, which an .adt can import";

const DATA_HELP =
  'Where a payload may be missing, write "branch B = optional T", and where other branches have it too, make it a shared field. In JavaScript, type is now the name of the branch.';

/** What a new name changes, apart from the generated code of other languages. */
const RENAME_EFFECTS = {
  package: ", the paths of gRPC calls, and the type URL of an Any",
  type: ", and the type URL of an Any",
  field: ", and text format; a json_name keeps its key in JSON",
  extension: ", JSON and text format",
  oneof: "",
  "enum value": ", JSON and text format",
  service: ", and the paths of its calls",
};

/** Every diagnostic of the compiler, by its code. docs/diagnostics.md lists the same. */
export const CATALOGUE = {
  // Files
  "unreadable-file": (cause: string) =>
    error(`cannot read this schema: ${cause}`, "Make it a readable text file in UTF-8."),
  "file-too-large": () =>
    error("the schema is larger than 16 MiB", "Split it into files that import each other."),
  "too-many-errors": (count: number) =>
    error(`errors that are not shown: ${count}`, "Mend those above. Is this file a schema?"),
  "too-many-warnings": (count: number) =>
    warning(`warnings that are not shown: ${count}`, "Mend those above."),
  "legacy-encoding": (isComment: boolean) =>
    (isComment ? warning : error)(
      "this is not UTF-8, but Windows-1252 or another legacy code page",
      "Save the file as UTF-8.",
    ),

  // Syntax
  "invalid-character": (character: string) =>
    error(
      `unexpected character ${character}`,
      "Outside strings and comments a schema is ASCII. Comments start with // or /*.",
    ),
  "curly-quote": (replacement: string | undefined) => ({
    ...error("curly quotes cannot enclose a string", 'Write straight ones: "text".'),
    replacement,
  }),
  "non-ascii-name": (name: string, character: string) =>
    error(`names must be ASCII, and ${name} has ${character}`, "Use A to Z, digits and _."),
  "no-break-space": () => ({
    ...warning("protoc refuses this no-break space", "Replace it, and any others, with a space."),
    replacement: " ",
  }),
  "invalid-number": (text: string) =>
    error(`${text} is not a number`, "Write 12, 0x0c, 014 (octal) or 1.5e3."),
  "invalid-escape": (text: string) =>
    error(`invalid escape ${text}`, "For a backslash itself, write \\\\."),
  unterminated: (what: string, closer: string) =>
    error(`this ${what} is never closed`, `Close it with ${closer}.`),
  "nested-comment": () =>
    error("a comment in a .proto cannot hold /*", "Use // for this comment, or break up the /*."),
  "unexpected-token": (expected: string, found: string, help: string) =>
    error(`expected ${expected}, found ${found}`, help),
  "unknown-keyword": (word: string, suggestion: string | undefined) =>
    misspelt(
      `unknown keyword ${word}`,
      suggestion,
      suggestion ? `Write ${suggestion}.` : "A type starts with message, data or enum.",
    ),
  "nesting-too-deep": (limit: number) =>
    error(`nested more than ${limit} levels deep`, "Move the inner types to the top level."),
  misplaced: (what: string, container: string, homes: string) =>
    error(`${what} cannot stand ${container}`, `It belongs ${homes}.`),
  unsupported: (what: string, help: string) => error(`${what} is not supported`, help),
  "wrong-edition": (what: string, edition: string, help: string) =>
    error(`${what} is not allowed in ${edition}`, help),
  "duplicate-statement": (keyword: string, line: number) =>
    error(`${keyword} is already set on line ${line}`, "Remove one of the two."),

  // Imports
  "import-not-found": (path: string, { suggestion, consulted, root }: Miss): Wording => {
    const message = `cannot find "${path}"`;
    if (root !== undefined) {
      const help = `It is in ${root.path}, which is not an include root. Add ${JSON.stringify(root.path)} to "include" in ${root.configFile}.`;
      return { message, help, missingRoot: root };
    }
    return misspelt(
      message,
      suggestion && JSON.stringify(suggestion),
      `Mend the path, or add its root to the include option. It is not at: ${consulted.join(", ")}`,
    );
  },
  "import-cycle": (chain: string[]) =>
    error(`import cycle: ${abridge(chain)}`, "Put types that need each other in one file."),
  "import-conflict": (what: string, first: string, second: string, help: string) =>
    error(`${what} comes from both ${first} and ${second}`, help),
  "protobuf-conflict": (name: string, first: string, second: string) =>
    error(
      `in protobuf or C++, both ${first} and ${second} take the name ${name}`,
      "Give the two files different packages, or nest or rename one of the declarations.",
    ),
  "duplicate-import": (path: string, line: number, isError: boolean) =>
    (isError ? error : warning)(
      `"${path}" is already imported on line ${line}`,
      "Remove this import.",
    ),
  "unused-import": (path: string) =>
    warning(`nothing from "${path}" is used`, "Remove the import, or make it import public."),

  // Names and types
  "unknown-type": (name: string, suggestion: string | undefined, help: string) =>
    misspelt(`unknown type ${name}`, suggestion, help),
  "duplicate-name": (name: string, where: string) =>
    error(`${name} is already declared ${where}`, "Rename one of the two."),
  "wrong-kind": (name: string, found: string, wanted: string) =>
    error(
      `${name} is ${found}, not ${wanted}`,
      "For an outer declaration of that name, write its full name after a dot.",
    ),
  "not-exported": (name: string, file: string) =>
    error(`${name} is local to ${file}`, 'Put "export" before its declaration.'),
  "invalid-visibility": (name: string) =>
    error(
      `${name} is nested, so it cannot be exported where visibility is STRICT`,
      'Move it to the top level, or remove "export".',
    ),
  "property-conflict": (first: string, second: string, property: string, language: string) =>
    error(
      `${first} and ${second} would both be ${property} in ${language}`,
      "Rename one of the two.",
    ),
  "similar-names": (first: string, second: string, name: string, where: string) =>
    warning(`${first} and ${second} would both be ${name} in ${where}`, "Rename one of the two."),
  "invalid-name": (name: string, rule: string, help: string) => error(`${name} ${rule}`, help),
  "invalid-enum": (problem: string, help: string) => error(problem, help),
  "invalid-extension": (problem: string, help: string) => error(problem, help),
  "alias-cycle": (chain: string[]) =>
    error(`alias cycle: ${abridge(chain)}`, "For a recursive type, use a message or a data."),
  "invalid-map": (problem: string, help: string) => error(problem, help),
  "invalid-label": (what: string, label: string) =>
    error(`${what} cannot be ${label}`, `Remove "${label}", or wrap the value in a message.`),
  "missing-label": () =>
    error("a field needs a label in proto2", "Put optional, required or repeated before it."),
  "empty-declaration": (kind: string, name: string, member: string) =>
    error(`${kind} ${name} is empty`, `Give it at least one ${member}.`),
  "self-containing-branch": (branch: string) =>
    warning(
      `${branch} here is the branch's own body, so no value of the branch is finite`,
      `For an outer type of that name, write "branch ${branch} = ${branch};" or its full name after a dot.`,
    ),
  "renamed-package": (written: string, lowered: string) =>
    warning(
      `package ${written} is ${lowered} in the .proto, because C++ already uses that name`,
      "Every language will see the new name. To avoid that, choose another package.",
    ),
  "protobuf-limit": (limit: string) => error(`protobuf allows ${limit}`, "Make it smaller."),

  // Generic types
  "type-arguments": (name: string, parameters: string[], count: number): Wording =>
    parameters.length === 0
      ? { ...error(`${name} is not generic`, "Remove the type arguments."), replacement: "" }
      : error(
          `${name} takes ${parameters.length} type argument${parameters.length > 1 ? "s" : ""}, not ${count}`,
          `Write ${name}<${parameters.join(", ")}>, with a type for each parameter.`,
        ),
  "invalid-generic": (problem: string, help: string) => error(problem, help),
  "unnamed-instance": (user: string) =>
    error(
      `${user} needs an instance with a name`,
      "Declare alias Name = Generic<...>; and use that.",
    ),
  "endless-generic": (name: string) =>
    error(
      `this instance of ${name} needs a larger one, and so on without end`,
      "Where a generic type leads back to itself, pass its parameters on as they are.",
    ),
  "too-many-instances": (instances: number, members: number) =>
    error(
      `a file may have ${instances} instances of generic types, with ${members} members and 16 MiB of text in all`,
      "Give an instance that many types use an alias, which they then share.",
    ),

  // Rules
  "invalid-rule": (problem: string, help: string) => error(problem, help),
  "unknown-operator": (found: string, meant: string) =>
    misspelt(`a rule has no ${found}`, meant, `Write ${meant}.`),
  "unknown-in-rule": (
    what: string,
    name: string,
    suggestion: string | undefined,
    known: string[],
  ) =>
    misspelt(
      `unknown ${what} ${name}`,
      suggestion,
      `Here a rule can name: ${known.join(", ") || "nothing"}.`,
    ),
  "costly-rule": (what: string, variable: string) =>
    error(
      `${what} would run again for each ${variable}, which takes more than linear time`,
      `Move it out of the loop. Inside, only ${variable} and its fields can be gone through.`,
    ),

  // Numbers
  "number-out-of-range": (what: string, number: string, range: string) =>
    error(`${what} ${number} is out of range`, `It must be ${range}.`),
  "duplicate-number": (what: string, number: number, owner: string, help: string) =>
    error(`${what} ${number} is already used by ${owner}`, help),
  "reserved-conflict": (what: string, line: number) =>
    error(`${what} is reserved on line ${line}`, "Choose another: stored data may still use it."),
  "extension-conflict": (number: number, line: number) =>
    error(
      `field number ${number} is left to extensions on line ${line}`,
      "Give the field a number outside that range.",
    ),
  "invalid-reservation": (problem: string, help: string) => error(problem, help),

  // Options and checks
  "unknown-option": (name: string, suggestion: string | undefined, help: string) =>
    misspelt(`unknown option ${name}`, suggestion, help),
  "deprecated-option": (name: string, help: string) => warning(`${name} is deprecated`, help),
  "invalid-option": (name: string, problem: string, help: string) =>
    error(`${name} ${problem}`, help),
  "invalid-default": (expected: string, suggestion?: string) =>
    misspelt(`the default must be ${expected}`, suggestion, "Change the default, or remove it."),
  "inexact-default": (field: string, value: string, cause: "int64" | "jstype") =>
    warning(
      `${cause === "int64" ? 'int64: "number"' : "JS_NUMBER"} cannot hold the default of ${field}, ${value}, so encode will refuse it`,
      cause === "int64"
        ? 'Set int64 to "bigint" or "string", or give this field jstype = JS_STRING.'
        : "Remove the jstype, or make it JS_STRING.",
    ),
  "unknown-check-language": (language: string) => ({
    ...error(`unknown check language ${language}`, 'Checks are C++: write "check cpp { ... }".'),
    replacement: "cpp",
  }),
  "bare-check": () => ({
    ...warning(
      "this check is C++, and JavaScript does not enforce it",
      'Write "check cpp" to say that you know.',
    ),
    replacement: "check cpp",
  }),

  // Converting a .proto
  "no-adt-form": (what: string, help: string) => error(`${what} has no form in an .adt`, help),
  "added-presence": (fields: string[]) =>
    warning(
      `fields without presence become optional: ${listed(fields)}`,
      "One that is absent now reads as undefined, not as zero, and a zero that is set is written, also in JSON. Each schema reads the other's bytes.",
    ),
  "closed-enum": (enums: string[]) =>
    warning(
      `open enums become closed: ${listed(enums)}`,
      `A number that the enum lacks is now an unknown field, not a value, and no proto3 file can use the enum. To keep it open, ${STAY_PROTO}.`,
    ),
  "checked-utf8": (fields: string[]) =>
    warning(
      `strings must now be UTF-8: ${listed(fields)}`,
      "The .proto let other bytes through, and the .adt refuses them. Where a field may hold any, make it bytes, which has the same encoding.",
    ),
  "exported-type": (types: string[]) =>
    warning(
      `local types become visible to other files: ${listed(types)}`,
      `An .adt exports every type. To keep one local, ${STAY_PROTO}.`,
    ),
  "became-data": (types: string[]) =>
    warning(
      `messages become a data, which refuses a missing payload and that of another branch: ${listed(types)}`,
      DATA_HELP,
    ),
  "became-open-data": (types: string[]) =>
    warning(
      `messages become an open data, which refuses a missing tag, a missing payload and that of another branch: ${listed(types)}`,
      DATA_HELP,
    ),
  "option-as-comment": (name: string) =>
    warning(
      `an .adt cannot set ${name} here, so it becomes a comment`,
      `The bytes are the same, but code that protoc generates may differ. If that matters, ${STAY_PROTO}.`,
    ),
  "plain-import": (modifier: string) =>
    warning(
      `import ${modifier} becomes a plain import`,
      "Code that protoc generates will now need the code of the imported file.",
    ),
  "renamed-declaration": (kind: keyof typeof RENAME_EFFECTS, name: string, lowered: string) =>
    warning(
      `the ${kind} ${name} will be ${lowered} in the lowered .proto, because protobuf or C++ already uses that name`,
      `That changes its name in other languages${RENAME_EFFECTS[kind]}. To keep the name, ${STAY_PROTO}.`,
    ),
} satisfies Record<string, (...details: never[]) => Wording>;
