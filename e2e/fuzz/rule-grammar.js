// Rules for schema-grammar.js. They are well-typed, unless a choice is wild.

const NUMBERS = [
  "0",
  "-1",
  "0x10",
  "5u",
  "1.5e3",
  "-0.0",
  "9007199254740993",
  "18446744073709551615u",
];
const STRINGS = ['""', '"a"', "'*/ `@x'", '"\\n\\\\"', '"😀"', '"??/"'];
const BYTES = ['b""', 'b"\\xff\\0"'];
const ODD = [
  "this",
  "type",
  "true",
  "a.b",
  "[]",
  "[1, 'a']",
  "1 + 1",
  "size()",
  "has(1)",
  "null",
  "1e999",
];
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

/** Each of the `subjects` is a field or `this`: a `name`, and its `type` as written, with any label. */
export function randomRule({ pick, chance, times }, subjects, wild) {
  let serial = 0;

  function about({ name, type }) {
    const compared = (literals) =>
      chance(4)
        ? `${name} in [${times(1, 3, () => pick(literals)).join(", ")}]`
        : `${name} ${pick(COMPARISONS)} ${pick(literals)}`;
    const sized = () => `${pick([`size(${name})`, `${name}.size()`])} ${pick(COMPARISONS)} 2`;
    if (wild()) return compared([...NUMBERS, ...STRINGS, ...ODD]);
    const [, element] = /^(?:repeated |map<)([^,]+)/.exec(type) ?? [];
    if (element) {
      const variable = { name: wild() ? pick(ODD) : `x${serial++}`, type: element };
      const inner = wild() ? condition(3) : about(variable);
      return chance(3) ? sized() : `${name}.${pick(["all", "exists"])}(${variable.name}, ${inner})`;
    }
    const bare = type.replace(/^(optional|required)? /, "");
    if (bare === "bool") return name;
    if (bare === "bytes") return chance(2) ? sized() : compared(BYTES);
    if (/^(\w+(32|64)|float|double)$/.test(bare) && !/^P\d/.test(bare)) return compared(NUMBERS);
    if (bare === "string") {
      const method = pick(["startsWith", "endsWith", "contains"]);
      return pick([sized(), compared(STRINGS), `${name}.${method}(${pick(STRINGS)})`]);
    }
    // Whether this fits a parameter shows only in an instance.
    if (/^P\d+$/.test(bare) && chance(4)) return compared(NUMBERS);
    if (bare === ".google.protobuf.Timestamp") return `${name}.seconds >= ${name}.nanos`;
    return /^(this|x\d+)$/.test(name) ? "true" : `has(${name})`;
  }

  function condition(depth) {
    if (wild()) return pick(ODD);
    if (depth > 2 || chance(2)) return subjects.length > 0 ? about(pick(subjects)) : "true";
    if (chance(4)) return `!(${condition(depth + 1)})`;
    const operator = pick([" && ", " || ", "&&", " // c\n|| "]);
    return `(${times(2, 3, () => condition(depth + 1)).join(operator)})`;
  }

  return `check (${condition(0)}) ${chance(3) ? pick(STRINGS.slice(1)) : ""}`;
}
