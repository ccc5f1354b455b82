// Schemas from the grammar of .adt and .proto. They are well-spelled, and mostly make sense: now and
// then a choice is wild, and is made with no regard for what is allowed there.

import { SCALARS } from "../support/random-schema.js";
import { randomRule } from "./rule-grammar.js";

const words = (text) => text.split(" ");
const SCALAR_NAMES = Object.keys(SCALARS);
const ODD_NAMES = words(
  "A a B b_c bC B_C type Type value key data branch message map int stream group option max " +
    "Object constructor __proto__ _ _1 A_B AEntry AType NULL then close class encodeA ASchema",
);
const ODD_NUMBERS = words("0 1 2 -1 0x10 017 18999 19000 536870911 536870912 2147483647");
const CONSTANTS = [
  ...ODD_NUMBERS,
  ...words(`true false inf -inf nan 1.5 -0 1e40 A "" "a" 'b''c' "\\xff\\0" "*/" {} {a:1}`),
];
const OPTIONS = {
  file: words('deprecated=true go_package="a" optimize_for=CODE_SIZE (f)={n:1,r:[{},{s:"x"}]}'),
  message: words("deprecated=true (m).n=1 (m).s='x' (m)={r<n:2>}"),
  enum: ["deprecated=true"],
  field: words('deprecated=true json_name="j" (d)=1.5'),
  wild: words(
    "packed=true lazy=true jstype=JS_STRING ctype=CORD allow_alias=true map_entry=true tag=3 " +
      "field=7 message_set_wire_format=true features.field_presence=IMPLICIT (m).r.n=1 " +
      "features.message_encoding=DELIMITED features.enum_type=CLOSED (f).(f)=1 features={}",
  ),
};
const CUSTOM_OPTIONS = `syntax = "proto2"; import "google/protobuf/descriptor.proto";
  message Custom { optional int32 n = 1; optional string s = 2; repeated Custom r = 3; }
  extend google.protobuf.FileOptions { optional Custom f = 5000; }
  extend google.protobuf.MessageOptions { optional Custom m = 5000; }
  extend google.protobuf.FieldOptions { optional double d = 5000; }`;
const HEADERS = {
  adt: "",
  proto2: 'syntax = "proto2";',
  proto3: 'syntax = "proto3";',
  2023: 'edition = "2023";',
  2024: 'edition = "2024"; option features.enforce_naming_style = STYLE_LEGACY;',
};

/** `known` holds the full names of what earlier files declare, and gains those of this one. */
function randomFile(random, dialect, imports, known) {
  const { pick, chance, times } = random;
  const odds = pick([1e9, 200, 200, 20]);
  const wild = () => chance(odds);
  const isAdt = dialect === "adt";
  const hasRanges = () => dialect !== "proto3" || wild();
  const hasData = () => isAdt || wild();
  const maybe = (oneIn, make) => (chance(oneIn) ? make() : "");
  const block = (...parts) => `{ ${parts.flat().join(pick([" ", "\n", " // c\n", " /* c */ "]))} }`;
  const name = (stem) => (chance(12) ? pick(ODD_NAMES) : `${stem}${known.serial++}`);

  /** The generic type that is being written. */
  let generic;

  function declare(scope, kind, more) {
    const own = name("T");
    known.types.push({ kind, path: `${scope}.${own}`, inside: generic, ...more });
    return [own, `${scope}.${own}`];
  }

  function reference(...kinds) {
    const fits = ({ kind, inside }) => kinds.includes(kind) && (!inside || inside === generic);
    const candidates = known.types.filter((each) => fits(each) || wild());
    if (wild()) return pick(ODD_NAMES);
    const { path } = pick(candidates) ?? { path: ".google.protobuf.Timestamp" };
    return wild() ? path.split(".").slice(random.int(-3, -1)).join(".") : path;
  }

  function item() {
    if (generic && chance(3)) return pick(generic.parameters);
    return (chance(4) && instance()) || plainItem();
  }
  const plainItem = () => (chance(2) ? pick(SCALAR_NAMES) : reference("message", "enum", "alias"));

  /** Empty if there is no generic type to apply. */
  function instance() {
    const applied = hasData() && pick(known.types.filter(({ parameters }) => parameters));
    if (!applied) return "";
    const { path, parameters } = applied;
    const argument = () => {
      if (wild()) return pick([map, item])();
      return parameters === generic?.parameters ? pick(parameters) : pick([item, plainItem])();
    };
    const count = wild() ? random.int(0, 4) : parameters.length;
    return `${path}<${times(count, count, argument).join(", ")}>`;
  }

  const rules = (subjects) =>
    times(0, hasData() && chance(2) ? 2 : 0, () => randomRule(random, subjects, wild));
  const map = () => `map<${wild() ? item() : pick(SCALAR_NAMES.slice(0, 12))}, ${item()}>`;
  const option = (place) =>
    wild() ? pick([pick(OPTIONS.wild), `default=${pick(CONSTANTS)}`]) : pick(OPTIONS[place]);
  const optionStatement = (place) => maybe(5, () => `option ${option(place)};`);
  const brackets = (place) => maybe(5, () => `[${option(place)}]`);

  function number(counter) {
    if (wild()) return maybe(1.1, () => `= ${pick(ODD_NUMBERS)}`);
    const next = counter.next++;
    return isAdt && counter.isImplicit ? "" : `= ${next}`;
  }
  const counting = (next) => ({ next, isImplicit: !chance(3), subjects: [] });

  function label() {
    if (wild() || isAdt) return pick(["", "required", "optional", "repeated"]);
    const others = { proto2: ["optional", "required"], proto3: ["optional", ""] }[dialect] ?? [""];
    return pick(["repeated", ...others]);
  }

  function field(counter, head) {
    const own = name("f");
    counter.subjects?.push({ name: own, type: head });
    return `${head} ${own} ${number(counter)} ${brackets("field")};`;
  }

  function member(scope, counter, depth) {
    if (wild()) return topLevel(scope, depth + 1);
    if (chance(6) && depth < 3) return type(scope, depth + 1);
    if (chance(8)) return field(counter, map());
    if (chance(8)) return `oneof ${name("o")} ${block(times(1, 3, () => field(counter, item())))}`;
    if (chance(8) && (dialect === "proto2" || wild()))
      return `${label()} group G${known.serial++} ${number(counter)} ${body(scope, depth + 1)}`;
    return field(counter, `${label()} ${item()}`);
  }

  function body(scope, depth, ...more) {
    const counter = counting(1);
    const members = times(0, depth < 4 ? 4 : 0, () => member(scope, counter, depth));
    const reserved = maybe(6, () => `reserved ${wild() ? pick(ODD_NUMBERS) : 90} to 99;`);
    const checks = rules(counter.subjects).map((rule) => `${rule};`);
    return block(members, optionStatement("message"), reserved, checks, more);
  }

  function branch(scope, counter, depth) {
    const head = `branch ${name("B")}`;
    return pick([
      () => `${head} ${brackets("enum")};`,
      () => `${head}, ${name("B")};`,
      () => `${head} = ${chance(5) ? map() : `${label()} ${item()}`} ${brackets("field")};`,
      () => `${head} ${body(scope, depth + 1)}`,
      () => `${head}; ${member(scope, { ...counter, isImplicit: true }, depth)}`,
      () => `${head} [tag = ${known.serial++ * 10}]; check cpp { return "}" != nullptr; }`,
    ])();
  }

  function type(scope, depth) {
    if (chance(4)) {
      const counter = counting(0);
      const value = () => `${name("V")} ${number(counter)} ${brackets("enum")};`;
      return `enum ${declare(scope, "enum")[0]} ${block(times(1, 3, value), optionStatement("enum"))}`;
    }
    if (chance(4) && hasData() && (!generic || wild())) {
      const named = chance(2) && instance();
      const target = named || (chance(9) ? map() : item());
      const checks = rules([{ name: "this", type: target }]).join(" ");
      return `alias ${declare(scope, named ? "message" : "alias")[0]} = ${target} ${checks};`;
    }
    if (!(chance(2) && hasData() && (!generic || wild())))
      return message(...declare(scope, "message"), depth);
    const outer = generic;
    const parameters = times(1, 3, () => name("P"));
    const [own, path] = declare(scope, "generic", { parameters });
    generic = { parameters };
    const text = message(`${own}<${parameters.join(", ")}>`, path, depth);
    generic = outer;
    return text;
  }

  function message(own, path, depth) {
    if (chance(2) && hasData()) {
      const counter = counting(2);
      const branches = times(1, 4, () => branch(path, counter, depth));
      const checks = rules(counter.subjects).map((rule) => `${rule};`);
      return `${maybe(3, () => "open")} data ${own} ${block(branches, checks)}`;
    }
    const isExtendable = chance(3) && hasRanges();
    if (isExtendable) known.types.push({ kind: "extendable", path, inside: generic });
    return `message ${own} ${body(path, depth, isExtendable ? "extensions 100 to max;" : "")}`;
  }

  function topLevel(scope, depth) {
    if (chance(8)) {
      const side = () => `(${maybe(3, () => "stream")} ${reference("message")})`;
      const rpc = () => `rpc ${name("R")} ${side()} returns ${side()} ${pick([";", "{}"])}`;
      return `service ${name("S")} ${block(times(0, 3, rpc))}`;
    }
    if (
      chance(4) &&
      hasRanges() &&
      known.types.some(({ kind, inside }) => kind === "extendable" && !inside)
    ) {
      const head = `${pick(["repeated", /^\d/.test(dialect) ? "" : "optional"])} ${wild() ? item() : plainItem()}`;
      return `extend ${reference("extendable")} ${block(field({ next: 100 + known.serial++ }, head))}`;
    }
    return type(scope, depth);
  }

  const packageName = pick(["", "p", "p.q", "r"]);
  return [
    HEADERS[dialect],
    packageName && `package ${packageName};`,
    ...imports.map((path) => `import ${wild() ? pick(["weak", "option"]) : "public"} "${path}";`),
    optionStatement("file"),
    ...times(1, 5, () => topLevel(packageName && `.${packageName}`, 0)),
  ].join("\n");
}

/** Files by name, with the entry first. Each imports the next. */
export function grammaticalSchemas(random) {
  const known = { types: [], serial: 0 };
  let files = { "custom.proto": CUSTOM_OPTIONS };
  let imports = ["custom.proto", "google/protobuf/timestamp.proto"];
  random.times(1, 3, (index) => {
    const dialect = random.chance(2) ? "adt" : random.pick(Object.keys(HEADERS));
    const path = `s${index}.${dialect === "adt" ? "adt" : "proto"}`;
    files = { [path]: randomFile(random, dialect, imports, known), ...files };
    imports = [path];
  });
  return files;
}
