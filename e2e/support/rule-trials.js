// A schema with many random rules, and messages that each put one of them to the test.

import { emitDescriptorSet } from "@adtproto/compiler";
import { celFromScalar, celList, celMap } from "@bufbuild/cel";
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { schemaOf } from "#testing/schemas.js";
import { celCompiler } from "./cel.js";
import {
  CENTERS,
  chooseBranch,
  code,
  fillField,
  itemTypeOf,
  OPERATORS,
  randomMessage,
  randomRule,
  typeOfField,
} from "./random-rule.js";

const NUMBERS = ["int32", "uint32", "int64", "uint64", "float", "double"];
const KEYS = ["sint32", "fixed64", "string", "bool"];
const ALIASED = [...NUMBERS, "string", "bytes", "bool", "Size", "Line", "Payment"];

const MODERN = `syntax = "proto3"; package modern;
  enum Mood { CALM = 0; GLAD = 2; }
  message Modern {
    sint64 count = 1; float ratio = 2; double share = 3; string label = 4; bytes blob = 5; bool flag = 6;
    Mood mood = 7; optional fixed32 limit = 8; repeated Mood moods = 9; map<uint64, string> names = 10;
    oneof pick_one { string word = 11; Modern other = 12; }
  }`;

/** The places where an alias can stand. In a map, `part` says what its rule judges. */
const PLACES = [
  { holder: "Fields", declare: (alias, name) => `optional ${alias} ${name};` },
  { holder: "Fields", declare: (alias, name) => `repeated ${alias} ${name};` },
  { holder: "Fields", declare: (alias, name) => `oneof of_${name} { ${alias} ${name}; }` },
  { holder: "Fields", declare: (alias, name) => `map<int, ${alias}> ${name};`, part: "value" },
  { holder: "Fields", declare: (alias, name) => `map<${alias}, int> ${name};`, part: "key" },
  { holder: "Payloads", declare: (alias, name) => `branch ${name.toUpperCase()} = ${alias};` },
  {
    holder: "Payloads",
    declare: (alias, name) => `branch ${name.toUpperCase()} = repeated ${alias};`,
  },
  {
    holder: "Payloads",
    declare: (alias, name) => `branch ${name.toUpperCase()} = ${alias};`,
    part: "map",
  },
];

/** `rules` has the text to add to `Subject`, to `Order`, and to each alias. */
function filesWith(aliases, rules = {}) {
  const members = (holder) =>
    aliases
      .filter(({ place }) => place.holder === holder)
      .map(({ place, name }) => place.declare(`Alias_${name}`, name))
      .join("\n");
  const text = `package trial;
    import "modern.proto"; import "google/protobuf/timestamp.proto"; import "google/protobuf/wrappers.proto";
    enum Size { SMALL = 1; LARGE = 3; EMPTY = 0; }
    message Line { string sku; optional int64 price [default = 2]; repeated string tags; repeated double weights; map<bool, int> marks; }
    data Payment { branch Card { string number; optional uint32 pin; } branch Credit = sfixed64; branch Coins = repeated float; branch Cash; }
    message Page<T> { repeated T items; optional T first; }
    message Subject {
      optional int pick = 1;
      ${NUMBERS.map((type) => `${type} a_${type}; optional ${type} b_${type};`).join(" ")}
      optional uint64 most [default = 18446744073709551615]; optional float tenth [default = 0.1]; optional double odd [default = nan];
      string text; optional string note [default = "a😀"]; bytes blob; optional bytes seal [default = "\\xff"];
      bool flag; optional bool delete [default = true];
      Size grade; optional Size fit; optional Size wish [default = LARGE]; repeated Size sizes;
      optional Line line; repeated Line lines; optional Payment payment; repeated Payment payments;
      repeated uint64 ids; repeated bytes blobs; map<string, Line> by_name; map<sint64, bool> by_id;
      oneof choice { sfixed32 code; string reason; Line extra; }
      optional Page<fixed64> page; optional modern.Modern modern;
      optional google.protobuf.Timestamp at; optional google.protobuf.Int64Value wrapped;
      ${rules.Subject ?? ""}
    }
    open data Order {
      optional int pick = 20;
      branch Ship { Line line; optional float weight; } branch Hold = string; branch Split = repeated Line;
      branch Stock = map<string, uint32>; branch Cancel;
      optional double total;
      ${rules.Order ?? ""}
    }
    ${aliases.map(({ name, target }) => `alias Alias_${name} = ${target} ${rules[name] ?? ""};`).join("\n")}
    message Fields { ${members("Fields")} }
    data Payloads { ${members("Payloads")} }`;
  return { "x.adt": text, "modern.proto": MODERN };
}

/** What an alias's rule judges in a message, as CEL's values. */
function subjectsOf(message, field, part) {
  const held = message.get(field);
  const item = (value) =>
    field.message ? value : field.enum ? BigInt(value) : celFromScalar(field.scalar, value);
  if (part === "map") return [celMap(held)];
  if (part === "key") return [...held.keys()].map((key) => celFromScalar(field.mapKey, key));
  if (part === "value") return [...held.values()].map(item);
  if (field.fieldKind === "list") return [...celList(held)];
  return message.isSet(field) ? [item(held)] : [];
}

/**
 * Each trial has a `rule`, the name of a `type`, and `samples` of it as bytes. `holds` gives CEL's
 * verdict on bytes of that type. `plain` is the schema without its rules.
 */
export function randomTrials(random) {
  // Each map adds much to the time that g++ takes.
  const places = PLACES.flatMap((place) => Array(place.part ? 2 : 7).fill(place));
  const aliases = places.map((place, index) => {
    const key = random.pick(KEYS);
    const target = { key, map: `map<${key}, int>` }[place.part] ?? random.pick(ALIASED);
    return { name: `f${index}`, place, target };
  });
  const plain = filesWith(aliases);
  const set = fromBinary(FileDescriptorSetSchema, emitDescriptorSet(schemaOf(plain)));
  const registry = createFileRegistry(set);
  const compile = celCompiler(registry);
  const bytesOf = ({ desc, message }) => toBinary(desc, message);
  const rules = {};

  /** Most random rules give every value one verdict. Only some of those are kept. */
  function tellingRule(type, subjects) {
    for (let attempt = 0; ; attempt++) {
      const rule = randomRule(random, type);
      const verdicts = new Set(subjects.map(compile(rule.cel)));
      if (verdicts.size > 1 || attempt > 20 || random.chance(8)) return rule;
    }
  }

  /** One message has all the rules, since protoc's classes are slow to compile. `pick` chooses one. */
  function messageTrials(name, count, given = []) {
    const desc = registry.getMessage(`trial.${name}`);
    const messages = [...CENTERS, ...CENTERS, ...CENTERS, ...CENTERS].map((center) =>
      randomMessage(random, desc, center, 2),
    );
    const type = { message: { fields: desc.fields.filter((field) => field.name !== "pick") } };
    const drawn = Array.from({ length: count }, () => tellingRule(type, messages));
    const all = [...given, ...drawn];
    rules[name] = all.map(({ adt }, pick) => `check (pick != ${pick} || (${adt}));`).join("\n");
    for (const message of messages) message.clear(desc.field.pick);
    const encoded = messages.map(bytesOf);
    return all.map((rule, pick) => {
      const holds = compile(rule.cel);
      const picked = new BinaryWriter()
        .tag(desc.field.pick.number, WireType.Varint)
        .int32(pick)
        .finish();
      return {
        rule: rule.adt,
        type: name,
        samples: encoded.map((bytes) => Buffer.concat([bytes, picked])),
        holds: (bytes) => holds(fromBinary(desc, bytes)),
      };
    });
  }

  function aliasTrial({ name, place: { holder, part } }) {
    const desc = registry.getMessage(`trial.${holder}`);
    const field = desc.field[name];
    const messages = [...CENTERS, ...CENTERS].map((center) => {
      const message = reflect(desc);
      chooseBranch(message, field);
      if (holder === "Payloads" || !random.chance(8)) fillField(random, message, field, center, 2);
      return message;
    });
    const type =
      { map: typeOfField(field), key: { scalar: field.mapKey } }[part] ?? itemTypeOf(field);
    const rule = tellingRule(
      type,
      messages.flatMap((each) => subjectsOf(each, field, part)),
    );
    rules[name] = `check (${rule.adt})`;
    const holds = compile(rule.cel);
    return {
      rule: `${name}: ${rule.adt}`,
      type: holder,
      samples: messages.map(bytesOf),
      holds: (bytes) =>
        subjectsOf(reflect(desc, fromBinary(desc, bytes)), field, part).every(holds),
    };
  }

  const pairs = NUMBERS.flatMap((left) =>
    NUMBERS.map((right) => code`this.a_${left} ${random.pick(OPERATORS)} this.b_${right}`),
  );
  const trials = [
    ...messageTrials("Subject", 180, [...pairs, code`this.text < this.note`]),
    ...messageTrials("Order", 40),
    ...aliases.map(aliasTrial),
  ];
  const converted = [
    "Line",
    "Payment",
    ...aliases
      .filter(({ place }) => !/key|map/.test(place.part))
      .map(({ name }) => `Alias_${name}`),
  ];
  return {
    files: filesWith(aliases, rules),
    plain,
    trials,
    convertible: converted.map((name) => `trial.${name}`),
  };
}
