// JSON text from its grammar, for a message that protobuf-es describes. It mostly fits the message,
// in any of the spellings that ProtoJSON allows. Now and then a part is wild.

import { ScalarType } from "@bufbuild/protobuf";
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";

const words = (text) => text.split(" ");
const quoted = (text) => JSON.stringify(text);
const withQuoted = (texts) => [...texts, ...texts.map(quoted)];

const INTEGERS = words("0 1 1 2 7 1.0 1e2 100e-2 2147483647");
const LONGS = [...INTEGERS, ...words("4294967296 9007199254740991 9223372036854775807")];
const REALS = [...withQuoted(words("0 -0 0.1 -1.5 1e-46 3e38 16777217")), '"NaN"', '"-Infinity"'];
const STRINGS = [
  ...["", "a", "é😀", ":", 'a":', '":"', "\\", '\\":', "{", " :", "__proto__"].map(quoted),
  ...words(String.raw`"\u0061" "\/\b" "\ud83d\ude00" "\u0022:"`),
];
const BASE64 = ["", "AA", "AA==", "AAE=", "+/+/", "-_-_", "QUJD".repeat(60)].map(quoted);
const WILD = [
  ...withQuoted(
    words(
      "null true -1 -0 0.5 1e21 1e39 1e999 2147483648 4294967296 9007199254740993 -9223372036854775809 " +
        "9223372036854775808 18446744073709551616 1.0000000000000000001 [] {} [null] [[]]",
    ),
  ),
  ...["", " 1", "+1", "01", "-01", "0x1", "1.", "A", "A===", "=", "\ud83d", "toString"].map(quoted),
  ...["__proto__", "constructor", "$unknown", "type", "value", "@type", "[x]"].map(quoted),
];
const WELL_KNOWN = {
  Timestamp: words(
    '"1970-01-01T00:00:00Z" "0001-01-01T00:00:00.5Z" "2024-02-29T23:59:59.123456789-08:00" "2023-02-29T00:00:00Z"',
  ),
  Duration: words('"0s" "-0.5s" "315576000000.000000001s" "1"'),
  FieldMask: words('"" "a,bC.d" "a_b"'),
};

function spellingsOf(scalar) {
  const name = ScalarType[scalar];
  if (name.endsWith("32")) return withQuoted(INTEGERS);
  if (name.endsWith("64")) return withQuoted(LONGS);
  return { BOOL: ["true", "false"], STRING: STRINGS, BYTES: BASE64 }[name] ?? REALS;
}

/** Without a `root` it is any JSON. */
export function grammaticalJson(random, root) {
  const { pick, chance, times } = random;
  const odds = pick([1e9, 1e9, 60, 15]);
  const wild = () => chance(odds);
  const gap = pick(["", "", "", " ", "\r\n\t"]);
  const list = (items) => `[${gap}${items.join(`,${gap}`)}]`;
  const some = (depth, make) => times(0, depth < 4 ? 2 : 0, make);

  function object(entries) {
    if (entries.length > 0 && wild()) entries.push(pick(entries));
    if (wild()) entries.push([pick(WILD.filter((each) => each.startsWith('"'))), anything(3)]);
    if (chance(3)) entries.reverse();
    return `{${gap}${entries.map(([key, item]) => `${key}${gap}:${gap}${item}`).join()}${gap}}`;
  }

  const anyList = (depth) => list(some(depth, () => anything(depth + 1)));
  const anyObject = (depth) => object(some(depth, () => [pick(STRINGS), anything(depth + 1)]));
  const anything = (depth) =>
    chance(2) ? pick([anyList, anyObject])(depth) : pick(pick([STRINGS, REALS, LONGS, WILD]));

  function item(field, depth) {
    if (wild()) return pick(WILD);
    if (field.message) return message(field.message, depth + 1);
    if (!field.enum) return pick(spellingsOf(field.scalar));
    const { name, number } = pick(field.enum.values);
    return chance(4) ? `${number}` : quoted(name);
  }

  function mapKey(scalar) {
    const key = pick(wild() ? WILD : spellingsOf(scalar));
    return key.startsWith('"') ? key : quoted(key);
  }

  function fieldValue(field, depth) {
    if (wild()) return pick(["null", pick(WILD)]);
    if (field.fieldKind === "list") return list(some(depth, () => item(field, depth)));
    if (field.fieldKind !== "map") return item(field, depth);
    return object(some(depth, () => [mapKey(field.mapKey), item(field, depth)]));
  }

  function keyOf({ name, jsonName }) {
    const key = quoted(chance(4) ? name : jsonName);
    const escaped = (letter) => `\\u00${letter.charCodeAt(0).toString(16)}`;
    return chance(30) ? key.replace(/(?<=^")\w/, escaped) : key;
  }

  function message({ typeName, name, members, fields }, depth) {
    if (typeName.startsWith("google.protobuf.")) {
      if (name in WELL_KNOWN) return pick(WELL_KNOWN[name]);
      const freeForm = { Struct: anyObject, ListValue: anyList, Value: anything }[name];
      if (freeForm) return freeForm(depth);
      if (name.endsWith("Value")) return item(fields[0], depth);
    }
    if (depth > 6) return "{}";
    // A `data` has its tag first, and the payload of each branch is named after the tag's value.
    const tags = fields[0]?.name === "type" ? (fields[0].enum?.values ?? []) : [];
    const tag = pick(tags);
    const branchOf = (field) =>
      tags.find((each) => plain(each.name) === plain(field.name) && !wild());
    const entries = members.flatMap((member) => {
      const field = member.kind === "oneof" ? pick(member.fields) : member;
      if (tag && field === fields[0]) return [[keyOf(field), quoted(tag.name)]];
      const branch = branchOf(field);
      const isThere = branch
        ? branch === tag
        : isRequired(field)
          ? !wild()
          : depth < 4 && chance(2);
      const copies = isThere ? (wild() ? [field, pick(fields)] : [field]) : [];
      return copies.map((each) => [keyOf(each), fieldValue(each, depth)]);
    });
    return object(entries);
  }

  return gap + (root ? message(root, 0) : anything(0)) + gap;
}

const plain = (name) => name.replaceAll("_", "").toLowerCase();
const isRequired = ({ presence }) => presence === FeatureSet_FieldPresence.LEGACY_REQUIRED;
