// Writes values with one version of a schema's generated codec and reads them with another's.
// It knows nothing of `compareVersions`: it sees only what comes out.

import { createRequire } from "node:module";
import { generate, schemaOf } from "#testing/schemas.js";

const INTEGERS = [1n, 0n, 2n, 7n, -1n, ...[31n, 32n, 63n, 64n].map((bits) => 2n ** bits - 1n)];
const OTHERS = {
  bool: [true, false],
  float: [1, 0, 1.5],
  double: [1, 0, 0.1],
  string: ["a", "", "é"],
  bytes: [Uint8Array.of(97), Uint8Array.of(), Uint8Array.of(255)],
};
const versions = new Map();

/** The type that is exchanged is the first one declared. */
export function versionOf(text) {
  if (!versions.has(text)) {
    const files = { [/^(syntax|edition)/.test(text) ? "x.proto" : "x.adt"]: text };
    const schema = schemaOf(files);
    const folder = generate(files);
    const module = folder.load();
    const [type] = schema.declarations.values();
    const reflect = createRequire(folder.path("x.js"))("@adtproto/runtime/reflect");
    const [codec, handle] = [module[type.scriptName], module[type.schemaName]];
    // `create` fills in the declared defaults, as a reader would.
    const complete = (value) => (type.union ? value : codec.create(value));
    versions.set(text, { schema, module, type, codec, handle, reflect, complete });
  }
  return versions.get(text);
}

/**
 * The verdict that the facts call for. `renames` holds the pairs of names that mean the same.
 * Harm to old data is an error, and so is harm to a value that the old version could have written.
 */
export function observe(before, after, renames = []) {
  const partners = new Map(renames.flatMap((pair) => [pair, pair.toReversed()]));
  const judge = (writer, reader, written, read) => {
    const context = { partners, writer, reader, isBlurred: false };
    const isSame = agrees(
      writer.type,
      reader.type,
      writer.complete(written),
      reader.complete(read),
      context,
    );
    return isSame ? (context.isBlurred ? "blurred" : "intact") : "harmed";
  };
  const send = (writer, reader, write, read) =>
    samplesOf(writer.type)
      .filter((value) => keepsRules(writer, value))
      .map((value) => {
        const message = write(writer, value);
        try {
          return { value, outcome: judge(writer, reader, value, read(reader, message)) };
        } catch (thrown) {
          if (thrown.name !== "DecodeError") throw thrown;
          return { value, outcome: "harmed" };
        }
      });
  const both = (...format) => [send(before, after, ...format), send(after, before, ...format)];
  const isSpoilt = ({ outcome }) => outcome !== "intact";

  const [forward, backward] = both(
    ({ codec }, value) => codec.encode(value),
    ({ codec }, bytes) => codec.decode(bytes),
  );
  const breaks = [
    forward.some(isSpoilt) && "new-readers",
    backward.some(isSpoilt) && "old-readers",
  ].filter(Boolean);
  const wasPossible = (value) =>
    forward.some((old) => judge(before, after, old.value, value) === "intact");
  const isError =
    forward.some(({ outcome }) => outcome === "harmed") ||
    backward.some(({ value, outcome }) => outcome === "harmed" && wasPossible(value));
  if (breaks.length > 0) return { severity: isError ? "error" : "warning", breaks };

  const [jsonForward, jsonBackward] = both(
    ({ reflect, handle }, value) => reflect.toJson(handle, value),
    ({ reflect, handle }, text) => reflect.fromJson(handle, text, { ignoreUnknownFields: true }),
  );
  const isJsonSpoilt = [
    ...jsonForward,
    ...jsonBackward.filter(({ value }) => wasPossible(value)),
  ].some(isSpoilt);
  return isJsonSpoilt ? { severity: "warning", breaks: ["json"] } : { breaks };
}

function keepsRules({ codec }, value) {
  try {
    codec.encode(value);
    return true;
  } catch (thrown) {
    if (thrown.code !== "rule-failed") throw thrown;
    return false;
  }
}

/** The first is the most ordinary. The rest differ from it in one place each. */
function samplesOf(type, depth = 0) {
  if (type.kind === "enum")
    return [...type.values.map(({ name }) => name).reverse(), ...(type.isOpen ? [7, -1] : [])];
  if (type.kind === "scalar") {
    const fits = (number) => number >= type.range[0] && number <= type.range[1];
    return (
      OTHERS[type.name] ?? INTEGERS.filter(fits).map(type.script === "bigint" ? BigInt : Number)
    );
  }
  const choices = [
    ...type.fields
      .filter((field) => !field.oneof && !field.branch && field !== type.union?.tagField)
      .map((field) => valuesOf(field, depth).map((value) => ({ [field.property]: value }))),
    ...type.oneofs.map(({ property, fields }) => [
      ...fields.flatMap((field) =>
        samplesOf(field.type, depth + 1).map((value) => ({
          [property]: { type: field.property, value },
        })),
      ),
      {},
    ]),
  ];
  if (type.union)
    choices.push(type.union.branches.flatMap((branch) => branchSamples(branch, depth)));
  const usual = choices.map(([first]) => first);
  const varied = choices.flatMap((parts, index) =>
    parts.slice(1).map((part) => usual.with(index, part)),
  );
  return [usual, ...varied].map((parts) => Object.assign({}, ...parts));
}

function branchSamples({ name, payload, body }, depth) {
  if (payload === undefined) return [{ type: name }];
  return valuesOf(payload, depth).map((value) => ({ type: name, ...(body ? value : { value }) }));
}

function valuesOf({ type, label }, depth) {
  if (type.kind === "map") {
    const values = samplesOf(type.value.type, depth + 1);
    const keys = samplesOf(type.key.type);
    const entries = [
      ...values.map((value) => [keys[0], value]),
      ...keys.map((key) => [key, values[0]]),
    ];
    return [...entries.map((entry) => new Map([entry])), new Map()];
  }
  if (depth > 2 && label === "optional") return [undefined];
  const items = samplesOf(type, depth + 1);
  if (label === "repeated") return [...items.map((item) => [item]), [], items];
  return label === "optional" ? [...items, undefined] : items;
}

function agrees(writerType, readerType, written, read, context) {
  const kinds = [writerType.kind, readerType.kind].join();
  if (kinds === "message,message")
    return messagesAgree(writerType, readerType, written, read, context);
  if (kinds === "enum,enum" && typeof written === "string") {
    const partner = findPartner(readerType.values, written, context);
    if (partner) return plain(readerType, partner.name) === plain(readerType, read);
    if (typeof read === "string" && !writerType.allowsAlias) return false;
  }
  return plain(writerType, written, context.writer) === plain(readerType, read, context.reader);
}

function findPartner(members, name, { partners }) {
  const named = (wanted) => members.find((member) => member.name === wanted);
  return named(name) ?? named(partners.get(name));
}

function plain(type, value, version) {
  if (type.kind === "message") return `bytes ${version.module[type.scriptName].encode(value)}`;
  if (type.kind === "enum")
    return `${type.values.find(({ name }) => name === value)?.number ?? value}`;
  if (typeof value === "string") return `bytes ${new TextEncoder().encode(value)}`;
  if (value instanceof Uint8Array) return `bytes ${value}`;
  return `${typeof value === "boolean" ? Number(value) : value}`;
}

function messagesAgree(writerType, readerType, written, read, context) {
  const isUnknownBranch = readerType.union && read.type === "$unknown";
  if (isUnknownBranch && findPartner(readerType.union.branches, written.type, context))
    return false;
  return readerType.fields.every((field) => {
    if (isUnknownBranch && field === readerType.union.tagField) return true;
    const origin = findPartner(writerType.fields, field.name, context);
    const got = itemsOf(readerType, field, read);
    // What the writer does not know, it cannot have said.
    if (origin === undefined) return got.length === 0 || isZero(field, got);
    const sent = itemsOf(writerType, origin, written);
    if (sent.length !== got.length) {
      // Without presence, zero stands for "none". Only an optional field had another way to say so.
      const isNone =
        sent.length === 0 ? isZero(field, got) : got.length === 0 && isZero(origin, sent);
      if (origin.label === "optional" || field.label === "optional") context.isBlurred = true;
      return isNone;
    }
    return sent.every((item, index) =>
      agrees(itemType(origin), itemType(field), item, got[index], context),
    );
  });
}

function isZero({ label }, [item]) {
  return label === "implicit" && !item;
}

/** A map is its entries. */
function itemType({ type }) {
  if (type.kind !== "map") return type;
  const part = (name) => ({ name, property: name, label: "required", type: type[name].type });
  return { kind: "message", fields: [part("key"), part("value")] };
}

function itemsOf(message, field, value) {
  const { branch, oneof, property } = field;
  if (field === message.union?.tagField) return [value.type];
  if (branch && value.type !== branch.name) return [];
  if (branch?.body) return [value];
  if (oneof) return value[oneof.property]?.type === property ? [value[oneof.property].value] : [];
  const held = value[property];
  if (held instanceof Map) return [...held].map(([key, item]) => ({ key, value: item }));
  return held === undefined ? [] : field.label === "repeated" ? held : [held];
}
