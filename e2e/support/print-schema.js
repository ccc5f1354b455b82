import { fieldsWithin } from "./random-schema.js";

const childrenOf = (schema, parent) => schema.types.filter((type) => type.parent === parent);
const reservations = (numbers = [], keyword = "reserved") =>
  numbers.map((number) => `${keyword} ${number};`);
const block = (head, lines) => `${head} {\n${lines.flat().join("\n")}\n}`;
const brackets = (options) =>
  options.some(Boolean) ? ` [${options.filter(Boolean).join(", ")}]` : "";

export function printAdt(schema) {
  const angles = (types) => (types ? `<${types.map(nameOf).join(", ")}>` : "");
  const nameOf = (type) => {
    if (type.generic) return nameOf(type.generic) + angles(type.arguments);
    return type.path?.join(".") ?? (type === "int32" ? "int" : type);
  };
  const typeOf = ({ label, key, alias, mapAlias, type }, inOneof) => {
    const item = alias || nameOf(type);
    if (label === "map") return mapAlias || `map<${nameOf(key)}, ${item}>`;
    return label === "required" || inOneof ? item : `${label} ${item}`;
  };
  const numberOf = ({ isWritten, number }) => (isWritten ? ` = ${number}` : "");
  const printField = (field, inOneof) =>
    `${typeOf(field, inOneof)} ${field.name}${numberOf(field)}${brackets([field.isPacked && "packed = true"])};`;

  function printMember(member) {
    if (member.oneof)
      return block(
        `oneof ${member.oneof}`,
        member.fields.map((field) => printField(field, true)),
      );
    if (!member.branch) return printField(member, false);
    const { branch, tag, payload, body } = member;
    const options = brackets([
      tag.isWritten && `tag = ${tag.number}`,
      payload?.isWritten && `field = ${payload.number}`,
      payload?.isPacked && "packed = true",
    ]);
    if (body) return printType(body, `branch ${branch}${options}`);
    return `branch ${branch}${payload ? ` = ${typeOf(payload, false)}` : ""}${options};`;
  }

  function printType(type, head = `${type.kind} ${type.name}${angles(type.parameters)}`) {
    if (type.target) return `${head} = ${nameOf(type.target)};`;
    return block(head, [
      type.values?.map((value) => `${value.name}${numberOf(value)};`) ??
        type.members.map(printMember),
      childrenOf(schema, type).map((child) => printType(child)),
      reservations(type.reserved),
      reservations(type.reservedTags, "reserved tag"),
    ]);
  }

  const aliases = schema.types
    .flatMap(fieldsWithin)
    .flatMap((field) => [
      ...(field.alias ? [`alias ${field.alias} = ${nameOf(field.type)};`] : []),
      ...(field.mapAlias
        ? [`alias ${field.mapAlias} = ${typeOf({ ...field, mapAlias: false })};`]
        : []),
    ]);
  return [
    `package ${schema.packageName};`,
    ...(schema.imports ?? []).map((path) => `import "${path}";`),
    ...childrenOf(schema, undefined).map((type) => printType(type)),
    ...aliases,
  ].join("\n");
}

/** What the .adt should be lowered to. */
export function printProto(schema) {
  const nameOf = (type) => (type.path ? `.${schema.packageName}.${type.path.join(".")}` : type);
  const printField = ({ label, key, type, name, number, isPacked }, prefix = label) =>
    `${key ? `map<${key}, ${nameOf(type)}>` : `${prefix} ${nameOf(type)}`} ${name} = ${number}${brackets([isPacked && "packed = true"])};`;
  const printValues = (values) => values.map(({ name, number }) => `${name} = ${number};`);

  function printMember(member) {
    if (member.oneof)
      return block(
        `oneof ${member.oneof}`,
        member.fields.map((field) => printField(field, "")),
      );
    if (!member.branch) return printField(member);
    const { payload, body } = member;
    if (payload === undefined) return "";
    return (
      (body ? printType(body) : "") +
      printField(payload, payload.label === "repeated" ? "repeated" : "optional")
    );
  }

  function printTags({ name, members, reservedTags }) {
    const tags = members
      .filter(({ branch }) => branch)
      .map(({ branch, tag }) => ({ ...tag, name: branch.toUpperCase() }));
    return [
      block(`enum ${name}Type`, [printValues(tags), reservations(reservedTags)]),
      `required ${name}Type type = 1;`,
    ];
  }

  function printType(type) {
    return block(`${type.kind === "enum" ? "enum" : "message"} ${type.name}`, [
      type.kind === "data" ? printTags(type) : [],
      type.values ? printValues(type.values) : type.members.map(printMember),
      childrenOf(schema, type).map(printType),
      reservations(type.reserved),
    ]);
  }

  return [
    'syntax = "proto2";',
    `package ${schema.packageName};`,
    ...childrenOf(schema, undefined).map(printType),
  ].join("\n");
}
