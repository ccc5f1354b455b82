// Where the findings about instances and rules point. e2e/evolution.test.js checks the verdicts.

import { expect, test } from "vitest";
import { compare, summarize, waive } from "./versions.js";

const PAGE = "message Page<T> { repeated T items; optional string next; }";
const USES =
  "message A { Page<int> a; Page<bool> b; } message B { Page<int> c; } alias C = Page<A>;";
const used = (generic) => `${generic} ${USES}`;
const outer = (inner) =>
  `${PAGE} message Outer<T> { T t; Page<${inner}> p; } alias A = Outer<int>; alias B = Outer<bool>;`;
const bodied = (body) =>
  `data D<T> { branch X { ${body} } } message A { D<int> a; D<bool> b; } alias B = D<A>;`;
const percent = (rule) =>
  `alias P = int ${rule}; ${PAGE} message A { P a; map<P, P> b; Page<P> c; } data D { branch X = P; }`;
const RULED = "alias P = int check (this > 0);";

// biome-ignore format: a row for each edit
test.each([
  [used(PAGE), used(PAGE.replace("next", "next = 5")), "error renumbered at 5", "Page.next was field 2"],
  [used(PAGE), used(PAGE.replace("optional string next;", "")), "error not-reserved at Page", "Page.next was removed"],
  [used(PAGE), used(PAGE.replace("T items", "int64 items")), "error type-changed at items", "Page.items was A"],
  [used(PAGE), used(PAGE.replace("}", "int total; }")).replaceAll("Page", "Sheet"), "error required-added at total", "Sheet.total"],
  [PAGE, PAGE.replace("}", "T first; }"), "error required-added at first", "Page.first"],
  [bodied("T t;"), bodied("T t; int n;"), "error required-added at n", "D.X.n is new"],
  [bodied("T t; enum E { U; } E e;"), bodied("T t; enum E { U; V; } E e;"), "warning case-added at V", "D.X.E.V is new"],
  [used(PAGE), used(PAGE).replace("<bool> b", "<string> b"), "error type-changed at b", "in Page<string>: Page.items was bool"],
  [used(PAGE), used(PAGE).replace("<bool> b", "<int> b"), "warning type-changed at b", "in Page<int32>: Page.items was bool"],
  [used(PAGE), used(PAGE).replace("Page<A>", "Page<int>"), "error type-changed at C", "in Page<int32>: Page.items was A"],
  [bodied("T t;"), bodied("T t;").replace("<bool> b", "<string> b"), "error type-changed at b", "in D<string>: D.X.t was bool"],
  [outer("int"), outer("string"), "error type-changed at p", "in Page<string>: Page.items was int32"],
  [`${PAGE} message U { int x; } message M { Page<U> p; }`, `${PAGE} message U { string x; } message M { Page<U> p; }`, "error type-changed at x", "U.x was int32"],
  ["message C { repeated int items; optional string next = 3; }", `${PAGE} alias C = Page<int>;`, "error renumbered at C", "in Page<int32>: Page.next was field 3"],
  [used(PAGE), used(PAGE.replace("}", "check (size(items) < 9); }")), "warning rule-added at check (size(items) < 9)", "Page has the new rule `size(items) < 9`"],
  [used(PAGE.replace("}", "check (has(next)); }")), used(PAGE), "warning rule-removed at Page", "Page no longer has the rule `has(next)`"],
  [used(PAGE), used(PAGE).replace("Page<A>", "Page<A> check (has(next))"), "warning rule-added at check (has(next))", "C has the new rule"],
  [percent(""), percent("check (this < 9)"), "warning rule-added at check (this < 9)", "P has the new rule"],
  [percent("check (this > 0 && this < 9)"), percent("check (this > 0 && this < 5)"), "warning rule-changed at check (this > 0 && this < 5)", "was `this > 0 && this < 9`"],
  [percent("check (this > 0 && this < 9)"), percent("check (this > 0)"), "warning rule-removed at P", "P no longer has all of the rule"],
  [`${RULED} message M { map<int, int> m; }`, `${RULED} message M { map<P, int> m; }`, "warning rule-added at m", "each key of M.m has"],
  [`${RULED} alias Q = int; message M { Q a; Q b; }`, `${RULED} alias Q = P; message M { Q a; Q b; }`, "warning rule-added at Q", "Q has the new rule"],
  [`${RULED} ${used(PAGE)}`, `${RULED} ${used(PAGE).replace("<int> c", "<P> c")}`, "warning rule-added at c", "in Page<P>: Page.items has"],
  ["alias S = map<int, int>; message M { S s; }", "alias S = map<int, int> check (size(this) > 0); message M { S s; }", "warning rule-added at check (size(this) > 0)", "S has"],
])("%s to %s", (before, after, summary, message) => {
  const findings = compare(before, after);
  expect(findings.map(summarize)).toEqual([summary]);
  expect(findings[0].message).toContain(message);
  expect(compare(before, waive(after, findings[0]))).toEqual([]);
});

test("an edit of an imported generic type is reported there once, with one of its uses", () => {
  const files = (generic) => ({ "page.adt": generic, "x.adt": `import "./page.adt"; ${USES}` });
  expect(compare(files(PAGE), files(PAGE.replace("next", "next = 5")))).toMatchObject([
    {
      source: { name: "page.adt" },
      replacement: "2",
      related: { source: { name: "x.adt" }, message: "found through Page<A>, and 3 more uses" },
    },
  ]);
});

test("a finding at a use leads to the generic type, and has no text to put at the use", () => {
  const after = `${PAGE} alias C = Page<int>;`;
  const [finding] = compare("message C { repeated int items; optional string next = 3; }", after);
  expect(after.slice(finding.related.span.start, finding.related.span.end)).toBe("next");
  expect(finding.replacement).toBeUndefined();
});

test("instances whose lowered names change places are still told apart", () => {
  const schema = (fields) =>
    `${PAGE} message X { message U { int x; } } message Y { message U { string y; } } message M { ${fields} }`;
  const [one, other] = ["Page<X.U> x = 1;", "Page<Y.U> y = 2;"];
  expect(compare(schema(one + other), schema(other + one))).toEqual([]);
});

// biome-ignore format: a row for each edit
test.each([
  ["message M { int a; check (a > 0); }", 'message M { int b [json_name = "a"]; check (b > 0); }'],
  ["message M { repeated int a; check (a.all(x, x > 0)); }", "message M { repeated int a; check (a.all(y,\n y>0 /* why */)); }"],
  ["enum E { A; B; } message M { E e; check (e != B); }", "enum F { A; B; } message M { F e; check (F.B != e); }"],
  [`${RULED} message M { P a; }`, "alias Q = int check (this > 0); alias R = Q; message M { R a; }"],
  [`${RULED} message M { P a; }`, `${RULED} message M { P a; optional P b; }`],
  ["message C { repeated int items; optional string next; check (has(next)); }", `${PAGE} alias C = Page<int> check (has(next));`],
  ["message N { int a; check (a > 0); } message M { N n; }", "message G<T> { T a; check (a > 0); } message M { G<int> n; }"],
])("the rules of %s are those of %s", (before, after) => {
  expect(compare(before, after)).toEqual([]);
});

test.each([
  ["a < b", "b < a"],
  ["a < b", "a <= b"],
  ["a > 0 || b > 0", "a > 0 && b > 0"],
  ["a == 9007199254740993", "a == 9007199254740992.0"],
  ['s.contains("x")', 's.endsWith("x")'],
  ['s in ["a", "b"]', 's in ["a,b"]'],
  ["l.all(x, x > 0)", "l.exists(x, x > 0)"],
  ["has(s)", "!has(s)"],
])("the rule %s is not %s", (...rules) => {
  const [before, after] = rules.map(
    (rule) => `message M { int64 a; int64 b; optional string s; repeated int l; check (${rule}); }`,
  );
  expect(compare(before, after).map(({ code }) => code)).toEqual(["rule-changed"]);
});
