import { PLACES } from "../analyze/options/sites.ts";
import type { Inspection } from "../compiler.ts";
import { type Declaration, type Doc, Edition, type Schema } from "../model/model.ts";
import { genericAround } from "../model/queries.ts";
import { SCALARS } from "../model/scalars.ts";
import type { Span } from "../source.ts";
import type { Container } from "../syntax/classify.ts";
import { type Cursor, locate } from "./cursor.ts";
import { headOf, keywordOf } from "./describe.ts";
import { analyzeWithout } from "./reanalyze.ts";
import { genericAt, typeScopeOf } from "./references.ts";
import { suggestInRule } from "./rule-names.ts";
import { ruleScopeAt } from "./rule-scope.ts";

export interface Suggestion {
  readonly kind:
    | "keyword"
    | "option"
    | "scalar"
    | "message"
    | "data"
    | "enum"
    | "alias"
    | "parameter"
    | "field"
    | "value"
    | "variable"
    | "function";
  readonly text: string;
  /** Shown beside the suggestion: a declared type's full name, or a field's type. */
  readonly detail?: string | undefined;
  readonly doc?: Doc;
}

export interface Completions {
  /** What a suggestion replaces. */
  readonly span: Span;
  readonly suggestions: Suggestion[];
}

/** What may come next. */
interface Expectation {
  readonly keywords?: readonly string[];
  readonly options?: readonly string[];
  readonly types?: "any" | "key" | "message" | undefined;
}

const LABELS = ["optional", "repeated", "required"];
const DECLARATIONS = ["message", "data", "open data", "enum", "alias", "extend", "option"];
const MEMBERS = [
  ...LABELS,
  "map",
  "oneof",
  "reserved",
  "extensions",
  "check",
  "check cpp",
  ...DECLARATIONS,
];
const ONLY_ADT = ["data", "open data", "alias", "check", "check cpp"];
const NOT_IN_GENERICS = ["alias", "extend"];

const AT_START: Record<Container, Expectation> = {
  file: { keywords: ["syntax", "edition", "package", "import", "service", ...DECLARATIONS] },
  message: { keywords: MEMBERS, types: "any" },
  data: { keywords: ["branch", ...MEMBERS], types: "any" },
  enum: { keywords: ["option", "reserved"] },
  oneof: { keywords: ["option"], types: "any" },
  extend: { keywords: LABELS.filter((label) => label !== "required"), types: "any" },
  service: { keywords: ["rpc", "option"] },
  rpc: { keywords: ["option"] },
};

/** What to expect in the middle of a statement, by its tokens so far. The first match decides. */
const FURTHER_ON: [RegExp, Expectation][] = [
  [/^(branch \w+ = )?(optional|repeated|required)$/, { types: "any" }],
  [/^branch \w+ =$/, { keywords: ["optional", "repeated", "map"], types: "any" }],
  [/^alias \w+ =$/, { keywords: ["map"], types: "any" }],
  [/^alias \w+ = (?!.* check$).*[\w>)"']$/, { keywords: ["check"] }],
  [/^rpc \w+ (.* returns )?\($/, { keywords: ["stream"], types: "message" }],
  [/^rpc .* \( stream$|^extend$/, { types: "message" }],
  [/^rpc \w+ \( [\w. ]+ \)$/, { keywords: ["returns"] }],
  [/^import$/, { keywords: ["public"] }],
  [/^open$/, { keywords: ["data"] }],
  [/^check$/, { keywords: ["cpp"] }],
  [/^(reserved|extensions) (.* )?\d\w*$/, { keywords: ["to"] }],
  [/^(reserved|extensions) .* to$/, { keywords: ["max"] }],
];

export function completeAt(inspection: Inspection, offset: number): Completions | undefined {
  const cursor = locate(inspection.source, offset);
  if (cursor === undefined) return undefined;
  if (cursor.rule) {
    const scope = ruleScopeAt(inspection, cursor);
    return scope && { span: cursor.word, suggestions: suggestInRule(scope) };
  }
  const { keywords = [], options = [], types } = expectationAt(cursor);
  const { schema } = inspection;
  const isInGeneric =
    genericAt(schema, [...schema.package, ...cursor.path].join(".")) !== undefined;
  const isAllowed = (keyword: string): boolean =>
    hasKeyword(schema, keyword) && !(isInGeneric && NOT_IN_GENERICS.includes(keyword));
  const words = [
    ...(types === "any" || types === "key" ? scalarsFor(schema, types) : []).map(as("scalar")),
    ...keywords.filter(isAllowed).map(as("keyword")),
    ...options.map(as("option")),
  ];
  const declared = types ? declaredTypes(inspection, cursor, types) : [];
  return { span: cursor.word, suggestions: cursor.qualifier ? declared : [...declared, ...words] };
}

function as(kind: Suggestion["kind"]): (text: string) => Suggestion {
  return (text) => ({ kind, text });
}

function expectationAt({ before, container }: Cursor): Expectation {
  if (before === "") return AT_START[container];
  if (before === "reserved" && container === "data") return { keywords: ["tag"] };
  if (before === "option" && container !== "extend")
    return { options: PLACES[container === "data" ? "message" : container].inAdt };
  if (/\[( [^\]]* ,)?$/.test(before) && !before.startsWith("extensions ")) {
    const place = container === "enum" ? "value" : "field";
    return { options: PLACES[before.startsWith("branch ") ? "branch" : place].inAdt };
  }
  return inAngleBrackets(before) ?? FURTHER_ON.find(([pattern]) => pattern.test(before))?.[1] ?? {};
}

/** What to expect inside `<...>`. Undefined if no angle bracket is open. */
function inAngleBrackets(before: string): Expectation | undefined {
  const tokens = before.split(" ");
  const count = (mark: string): number => tokens.filter((token) => token === mark).length;
  if (count("<") <= count(">")) return undefined;
  const declaresParameters = /^(open )?(message|data) \w+ </.test(before);
  if (declaresParameters || !/[<,]$/.test(before)) return {};
  return { types: /\bmap <$/.test(before) ? "key" : "any" };
}

function hasKeyword({ source, edition }: Schema, keyword: string): boolean {
  if (!source.isProto) return keyword !== "edition";
  if (keyword === "required") return edition === Edition.proto2;
  if (keyword === "optional") return edition <= Edition.proto3;
  return !ONLY_ADT.includes(keyword);
}

function scalarsFor({ source }: Schema, wanted: "any" | "key"): string[] {
  const scalars = [...SCALARS.values()].filter(({ isMapKey }) => wanted === "any" || isMapKey);
  return [...(source.isProto ? [] : ["int"]), ...scalars.map(({ name }) => name)];
}

function declaredTypes(
  inspection: Inspection,
  cursor: Cursor,
  wanted: NonNullable<Expectation["types"]>,
): Suggestion[] {
  const schema = analyzeWithout(inspection, { start: cursor.statementStart, end: cursor.word.end });
  const names = typeScopeOf(schema);
  const scope = [...schema.package, ...cursor.path].join(".");
  const generic = genericAt(schema, scope);
  const parameters = generic?.generic?.parameters.map(({ name }) => name) ?? [];
  const fits = (type: Declaration): boolean => {
    if (type.kind === "alias") return true;
    // A generic type is offered only where arguments are allowed, and its nested types only inside
    // it.
    const outer = genericAround(type);
    if (outer && (wanted !== "any" || (outer !== type && outer !== generic))) return false;
    const isVisible = type.isExported || type.schema === schema;
    return isVisible && (wanted === "any" || wanted === type.kind);
  };
  const { qualifier } = cursor;
  const declared = [...names.types.values()].filter(fits).flatMap((type) => {
    const { fullName, doc } = type;
    const kind = keywordOf(type);
    const spelling = spellingsOf(fullName).find(
      (each) =>
        each.startsWith(qualifier) &&
        !parameters.includes(each) &&
        names.lookUp(each, scope) === type,
    );
    const text = spelling?.slice(qualifier.length);
    return text ? [{ kind, text, detail: `${kind} ${headOf(type)}`, doc }] : [];
  });
  return qualifier || wanted === "message"
    ? declared
    : [...parameters.map(as("parameter")), ...declared];
}

/** `C`, `B.C`, `a.B.C` and `.a.B.C`, for `a.B.C`. */
function spellingsOf(fullName: string): string[] {
  const parts = ["", ...fullName.split(".")];
  return parts.map((_, index) => parts.slice(-index - 1).join("."));
}
