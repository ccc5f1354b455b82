import { declareTypes } from "../analyze/declare.ts";
import { declareSchema } from "../analyze/file.ts";
import { PLACES } from "../analyze/options/sites.ts";
import type { Inspection } from "../compiler.ts";
import { Reporter } from "../diagnostics/diagnostic.ts";
import { type Declaration, type Doc, Edition, type Schema } from "../model/model.ts";
import { SCALARS } from "../model/scalars.ts";
import { Source, type Span } from "../source.ts";
import type { Container } from "../syntax/classify.ts";
import { parse } from "../syntax/parser.ts";
import { type Cursor, locate } from "./cursor.ts";
import { keywordOf } from "./describe.ts";
import { typeScopeOf } from "./references.ts";

export interface Suggestion {
  readonly kind: "keyword" | "option" | "scalar" | "message" | "data" | "enum" | "alias";
  readonly text: string;
  /** Of a declared type. */
  readonly fullName?: string;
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
const MEMBERS = [...LABELS, "map", "oneof", "reserved", "extensions", "check cpp", ...DECLARATIONS];
const ONLY_ADT = ["data", "open data", "alias", "check cpp"];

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

/** By what the statement has so far. The first match decides. */
const FURTHER_ON: [RegExp, Expectation][] = [
  [/\bmap <$/, { types: "key" }],
  [/\bmap < [\w. ]+ ,$/, { types: "any" }],
  [/^(branch \w+ = )?(optional|repeated|required)$/, { types: "any" }],
  [/^branch \w+ =$/, { keywords: ["optional", "repeated", "map"], types: "any" }],
  [/^alias \w+ =$/, { keywords: ["map"], types: "any" }],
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
  const { keywords = [], options = [], types } = expectationAt(cursor);
  const { schema } = inspection;
  const words = [
    ...(types === "any" || types === "key" ? scalarsFor(schema, types) : []).map(as("scalar")),
    ...keywords.filter((keyword) => hasKeyword(schema, keyword)).map(as("keyword")),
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
  return FURTHER_ON.find(([pattern]) => pattern.test(before))?.[1] ?? {};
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
  const schema = declareWithout(inspection, cursor);
  const names = typeScopeOf(schema);
  const scope = [...schema.package, ...cursor.path].join(".");
  const fits = (type: Declaration): boolean => {
    if (type.kind === "alias") return true;
    const isVisible = type.isExported || type.schema === schema;
    return isVisible && (wanted === "any" || wanted === type.kind);
  };
  const { qualifier } = cursor;
  return [...names.types.values()].filter(fits).flatMap((type) => {
    const { fullName, doc } = type;
    const spelling = spellingsOf(fullName).find(
      (each) => each.startsWith(qualifier) && names.lookUp(each, scope) === type,
    );
    const text = spelling?.slice(qualifier.length);
    return text ? [{ kind: keywordOf(type), text, fullName, doc }] : [];
  });
}

/**
 * The file's types, as if the unfinished statement were not there. With it, the parser would take
 * the declaration on the next line for its rest, and lose that.
 */
function declareWithout({ source, imports }: Inspection, cursor: Cursor): Schema {
  const text = `${source.text.slice(0, cursor.statementStart)};${source.text.slice(cursor.word.end)}`;
  const reporter = new Reporter(new Source(source.id, source.name, text));
  const tree = parse(reporter);
  const schema = declareSchema(tree, imports, reporter);
  declareTypes(schema, tree.statements, reporter);
  return schema;
}

/** `C`, `B.C`, `a.B.C` and `.a.B.C`, for `a.B.C`. */
function spellingsOf(fullName: string): string[] {
  const parts = ["", ...fullName.split(".")];
  return parts.map((_, index) => parts.slice(-index - 1).join("."));
}
