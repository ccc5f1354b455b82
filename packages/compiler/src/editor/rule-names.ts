// Hover, definition and completion inside a rule.

import { isOneOf } from "../analyze/rules/types.ts";
import type { Enum, EnumValue, Field, Message } from "../model/model.ts";
import type { Suggestion } from "./complete.ts";
import { FUNCTIONS, type RuleFunction } from "./rule-functions.ts";
import type { RuleScope } from "./rule-scope.ts";
import { fieldsOf, type Value, valueOfField } from "./rule-values.ts";
import { type Target, targetOf, targetOfType } from "./targets.ts";

export function suggestInRule(scope: RuleScope): Suggestion[] {
  const { role, self, variables, comparedEnum } = scope;
  if (role === "binding") return [];
  if (role === "operator") return [{ kind: "keyword", text: "in" }];
  if (role === "member") {
    const { receiver, qualifier } = scope;
    const isQualified = comparedEnum && findQualifier(comparedEnum, qualifier.at(-1));
    if (receiver === undefined) return isQualified ? suggestValues(comparedEnum) : [];
    const methods = FUNCTIONS.filter(
      ({ receivers }) => receivers.length > 0 && isOneOf(receiver.type, ...receivers),
    );
    return [...suggestFields(receiver), ...methods.map(suggestFunction)];
  }
  return [
    ...(comparedEnum ? suggestValues(comparedEnum) : []),
    ...[...variables.values()].map(
      ({ name, value }): Suggestion => ({ kind: "variable", text: name, detail: value?.spelling }),
    ),
    ...suggestFields(self).filter(({ text }) => !variables.has(text)),
    ...FUNCTIONS.filter(({ isGlobal }) => isGlobal).map(suggestFunction),
    ...["this", "true", "false"].map((text): Suggestion => ({ kind: "keyword", text })),
  ];
}

function suggestFields(owner: Value): Suggestion[] {
  return [...fieldsOf(owner)].map(([text, field]) => {
    const detail = valueOfField(field, owner).spelling;
    return { kind: "field", text, detail, doc: field.doc };
  });
}

function suggestValues({ values, name: detail }: Enum): Suggestion[] {
  return values.map(({ name, doc }) => ({ kind: "value", text: name, detail, doc }));
}

function suggestFunction({ name, form, doc }: RuleFunction): Suggestion {
  return { kind: "function", text: name, detail: form, doc: [doc] };
}

/** `word` is the text at the cursor. */
export function findInRule(scope: RuleScope, word: string): Target | undefined {
  const { role, schema, comparedEnum } = scope;
  if (role === "operator") return undefined;
  if (scope.isCalled) {
    const subject = FUNCTIONS.find(({ name }) => name === word);
    return subject && { subject, schema, definition: undefined };
  }
  if (role !== "member") {
    if (word === "this") return targetOfType(scope.owner);
    const variable = scope.variables.get(word);
    if (variable) return targetOf(variable, schema, variable.span);
  }
  const owner = role === "member" ? scope.receiver : scope.self;
  const field = owner && fieldsOf(owner).get(word);
  if (field && owner.type.kind === "message") return targetOfField(field, owner.type);
  if (comparedEnum === undefined || (owner && role === "member")) return undefined;
  const value = comparedEnum.values.find(({ name }) => name === word);
  if (value) return targetOfValue(value, comparedEnum);
  const qualifier = findQualifier(comparedEnum, word);
  return qualifier && targetOfType(qualifier);
}

/** The enum or a type around it, whose name may stand before one of its values. */
function findQualifier(type: Enum, name: string | undefined): Enum | Message | undefined {
  for (const start of [type, type.origin]) {
    for (let each: Enum | Message | undefined = start; each; each = each.parent)
      if (each.name === name) return each;
  }
  return undefined;
}

function targetOfField(field: Field, owner: Message): Target {
  if (field === owner.union?.tagField) return targetOfType(owner.union.tags);
  const { branch } = field;
  const subject = branch
    ? ({ kind: "branch", data: owner, branch } as const)
    : ({ kind: "property", member: field } as const);
  const definition = {
    source: (owner.origin ?? owner).schema.source,
    span: (field.origin ?? field).span,
  };
  return { subject, schema: owner.schema, definition };
}

function targetOfValue(value: EnumValue, type: Enum): Target {
  const data = type.isTags ? type.parent : undefined;
  const branch = data?.union?.branches.find(({ tag }) => tag === value);
  const subject =
    data && branch
      ? ({ kind: "branch", data, branch } as const)
      : ({ kind: "value", type, value } as const);
  const { schema, values } = type.origin ?? type;
  const { span } = values[type.values.indexOf(value)] ?? value;
  return { subject, schema: type.schema, definition: { source: schema.source, span } };
}
