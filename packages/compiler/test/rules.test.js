// What the compiler makes of a rule's text. The codecs' verdicts are tested where those are.

import { expect, test } from "vitest";
import { compile, schemaOf } from "#testing/schemas.js";

const inMessage = (rule) => `
  enum Size { SMALL; LARGE; } enum Tone { LOW; }
  data Payment { branch Card { string number; } branch Cash; }
  message Line { string name; repeated string tags; }
  message M {
    int first_day; uint64 big; double weight; bool paid; string name; string other; bytes seal;
    Size size; Tone tone; Payment payment; repeated Line lines; map<string, int> counts; optional M next;
    ${rule}
  }`;

function faultsOf(source) {
  const at = ({ source, span }) => source.text.slice(span.start, span.end);
  return compile(source).diagnostics.map(
    (each) =>
      `${each.code}: ${each.message} @ ${at(each)}${each.related ? ` @ ${at(each.related)}` : ""}`,
  );
}

test.each([
  "first_day <= big && weight > -1.5e3 || !paid",
  "big == 18446744073709551615u && big != 18446744073709551615 && first_day >= -0x10",
  'name < "é" && seal == b"\\xff" && paid == true',
  "size == LARGE && SMALL != size && size in [Size.SMALL, LARGE,] && size > 0",
  "size(name) > 0 && name.size() < size(lines) && size(counts) == size(seal)",
  'has(next) && has(this.next.next.name) && next.name.startsWith(name) && name.endsWith("a")',
  'payment.type == Payment.Card && has(payment.card) && payment.card.number.contains("4")',
  "lines.all(line, line.name != name && line.tags.exists(tag, tag.startsWith(line.name)) && size(lines) > 1)",
  'counts.all(name, name in ["a", other] && name.contains(other))',
])("%s is a rule", (rule) => {
  expect(faultsOf(inMessage(`check (${rule});`))).toEqual([]);
});

test.each([
  ["firstDay > 0", "unknown-in-rule: unknown field firstDay; did you mean first_day? @ firstDay"],
  ["next.nmae == name", "unknown-in-rule: unknown field nmae; did you mean name? @ nmae"],
  ["size == Size.LARG", "unknown-in-rule: unknown value LARG; did you mean LARGE? @ LARG"],
  ["size == Tone.LOW", "unknown-in-rule: unknown field Tone; did you mean tone? @ Tone"],
  [
    'name.startswith("a")',
    "unknown-in-rule: unknown function startswith; did you mean startsWith? @ startswith",
  ],
  ["first_day", "invalid-rule: expected a condition, found a number @ first_day"],
  ["name == 1", "invalid-rule: cannot compare a string with a number @ name == 1"],
  ['seal == "a"', 'invalid-rule: cannot compare bytes with a string @ seal == "a"'],
  ["size == tone", "invalid-rule: cannot compare the enum Size with the enum Tone @ size == tone"],
  ["size == 1.0", "invalid-rule: cannot compare the enum Size with a number @ size == 1.0"],
  ["next == next", "invalid-rule: cannot compare the message M with the message M @ next == next"],
  ["0 < first_day < 9", "invalid-rule: cannot compare a bool with a number @ 0 < first_day < 9"],
  ['first_day in [1, "a"]', 'invalid-rule: cannot compare a number with a string @ "a"'],
  ["name in lines", 'invalid-rule: expected a list in brackets after "in" @ lines'],
  ["lines.name == name", "invalid-rule: a list has no fields @ name"],
  [
    "size(paid) > 0",
    "invalid-rule: expected a string, bytes, a list or a map, found a bool @ paid",
  ],
  ["has(this)", "invalid-rule: expected a field @ this"],
  ["next.has()", "invalid-rule: wrong arguments for has @ next.has()"],
  ["lines.all(true)", "invalid-rule: wrong arguments for all @ lines.all(true)"],
  ["lines.all(1, true)", "invalid-rule: expected a name for each element @ 1"],
  ['name.matches("a")', "invalid-rule: a rule has no regular expressions @ matches"],
  ['name == "\\xff"', 'invalid-rule: this string is not UTF-8 @ "\\xff"'],
  [
    "big < 18446744073709551616",
    "invalid-rule: this number does not fit uint64 @ 18446744073709551616",
  ],
  ["first_day + 1 > 0 && paid", "unsupported: arithmetic in a rule is not supported @ +"],
  ["lines[0].name == name", "unsupported: an index in a rule is not supported @ ["],
  ["first_day > 010", "unsupported: a leading zero in a rule is not supported @ 010"],
  ["first_day = 1", "unknown-operator: a rule has no =; did you mean ==? @ ="],
  ["paid and paid", "unknown-operator: a rule has no and; did you mean &&? @ and"],
  ["paid paid\n && paid", 'unexpected-token: expected an operator or ")", found "paid" @ paid'],
])("%s is refused", (rule, fault) => {
  expect(faultsOf(inMessage(`check (${rule});`))).toEqual([fault]);
});

test.each([
  ["lines.all(a, lines.exists(b, a.name == b.name))", "lines.exists(b, a.name == b.name)"],
  ["lines.all(a, a.tags.all(b, a.tags.all(c, b == c)))", "a.tags.all(c, b == c)"],
  ["lines.all(a, size(a.name) < size(name))", "size(name)"],
  ["lines.all(a, name.contains(a.name))", "name.contains(a.name)"],
  ["lines.all(a, name == other)", "name == other"],
])("%s would take more than linear time", (rule, part) => {
  expect(faultsOf(inMessage(`check (${rule});`))).toEqual([
    expect.stringContaining(`linear time @ ${part}`),
  ]);
});

test("a rule's text is one line without comments, and its message unless it has one", () => {
  const rules = 'check (  paid // why\n  ||/* */!paid ); check (paid) "pay" " first";';
  const messages = schemaOf(inMessage(rules))
    .declarations.get("M")
    .rules.map(({ message }) => message);
  expect(messages).toEqual(["paid || !paid", "pay first"]);
});

test("on an alias, `this` is the value", () => {
  const source =
    "message P { int x; } alias A = int check (this > 0) check (this < 9); alias B = P check (x > 0);";
  expect(faultsOf(source)).toEqual([]);
  expect(faultsOf("alias A = string check (value > 0);")).toEqual([
    "unknown-in-rule: unknown field value @ value",
  ]);
  expect(faultsOf("check (true);")).toEqual([
    expect.stringContaining("a rule cannot stand at the top level"),
  ]);
});

test("in a generic type, a rule is checked once as far as it can be, and then for each instance", () => {
  const range = "message Range<T> { T low; T high; check (low <= high); } message P {}";
  expect(faultsOf(`${range} alias Days = Range<int>; message M { Range<string> r; }`)).toEqual([]);
  expect(faultsOf(`${range} message M { Range<P> r; }`)).toEqual([
    "invalid-rule: in Range<P>: cannot compare the message P with the message P @ Range<P> @ low <= high",
  ]);
  expect(
    faultsOf("message G<T> { T item; check (itme.x > 0); } alias A = G<int>; alias B = G<bool>;"),
  ).toEqual(["unknown-in-rule: unknown field itme; did you mean item? @ itme"]);
});

test("a long rule does not nest, and a deep one is refused", () => {
  expect(faultsOf(inMessage(`check (${Array(20_000).fill("paid").join(" && ")});`))).toEqual([]);
  for (const rule of [
    `${"(".repeat(5000)}paid${")".repeat(5000)}`,
    `${"!".repeat(5000)}paid`,
    `${"next.".repeat(5000)}paid`,
  ])
    expect(faultsOf(inMessage(`check (${rule});`))).toEqual([
      expect.stringContaining("nesting-too-deep"),
    ]);
});

test.each([
  ["first_day>=- 1&&! ( paid )", "first_day >= -1 && !(paid)"],
  ["lines // each\n  .all(\n  a ,has (a . name)\n)", "lines.all(a, has(a.name))"],
  ['seal in[ b"a  b",seal ]', 'seal in [b"a  b", seal]'],
])("the message of %j does not depend on its spacing", (rule, message) => {
  const { rules } = schemaOf(inMessage(`check (${rule});`)).declarations.get("M");
  expect(rules).toMatchObject([{ message }]);
});
