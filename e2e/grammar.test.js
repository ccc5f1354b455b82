import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { CHECKOUT } from "#testing/folders.js";

const GRAMMAR = readFileSync(join(CHECKOUT, "editors/vscode/syntaxes/adt.tmLanguage.json"), "utf8");
const CPP = { scopeName: "source.cpp", patterns: [{ match: "\\breturn\\b", name: "keyword.cpp" }] };

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);

/** Gives the scopes of the `|` in `marked`, the innermost last. */
async function scopesAt(marked, cpp = CPP) {
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => (scope === "source.adt" ? JSON.parse(GRAMMAR) : cpp),
  }).loadGrammar("source.adt");
  let state = textmate.INITIAL;
  for (const line of marked.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line.replace("|", ""), state);
    if (line.includes("|"))
      return tokens.find(({ endIndex }) => endIndex > line.indexOf("|")).scopes;
    state = ruleStack;
  }
}

test.each([
  ["|data Expr {", "storage.type"],
  ["|open data Expr {", "storage.modifier"],
  ["open data |Expr\n{", "entity.name.type"],
  ["data D { |branch A, B; }", "storage.type"],
  ["data D { branch A,\n  |B; }", "entity.name.type.branch"],
  ["data D { branch A = |repeated D; }", "storage.modifier"],
  ["data D { branch A = map<|string, D>; }", "support.type.primitive"],
  ["data D { branch A = D [|tag = 3]; }", "entity.other.attribute-name"],
  ["data D { branch A [tag = 3] { int |x; } }", "variable.other.member"],
  ["data D { reserved |tag 2 to max; }", "keyword.other"],
  ["alias Id = |int;", "support.type.primitive"],
  ["message M { optional |a.B b = 1; }", "entity.name.type"],
  ["message M { map<int, M> |m; }", "variable.other.member"],
  ["message M { double d = 1 [default = |-1.5e3]; }", "constant.numeric"],
  ["enum E { A; |B = 0x10; }", "variable.other.enummember"],
  ["enum E { A; } |message M {}", "storage.type"],
  ["service S { rpc |Get(M) returns (stream M); }", "entity.name.function"],
  ["service S { rpc Get(M) returns (|stream M); }", "storage.modifier"],
  ['import |public "a.adt";', "storage.modifier"],
  ['option go_package = "a|//b";', "string.quoted"],
  ['option (t) = { name: "}"\n  |keys: ["a"] };', "entity.other.attribute-name"],
  ["/* a\n|message M {} */", "comment.block"],
  ["open |data Result<T, E> {", "storage.type"],
  ["data Result<T, |E> {", "entity.name.type.parameter"],
  ["message Page<T> { |repeated T items; }", "storage.modifier"],
  ["message M { |optional Page<M> p; }", "storage.modifier"],
  ["message M { optional |Page<M> p; }", "entity.name.type"],
  ["message M { map<int, Result<Page<M>, |string>> m; }", "support.type.primitive"],
  ["message M { Result<Page<M>,\n  string> |m = 1; }", "variable.other.member"],
  ["data D { branch A = Page<|int> [tag = 1]; }", "support.type.primitive"],
  ["message M { |check (a > 0); }", "keyword.control.check"],
  ["message M { check (|a > 0); }", "variable.other.member"],
  ["message M { check (a |<= 0); }", "keyword.operator.comparison"],
  ["message M { check (has(a)\n  |&& b); }", "keyword.operator.logical"],
  ["message M { check (a.|all(x, x)); }", "entity.name.function"],
  ["message M { check (a &&\n  size |in [A]); }", "keyword.operator.word"],
  ["message M { check (size in [|LARGE]); }", "variable.other.enummember"],
  ["message M { check (a == 5|u); }", "constant.numeric"],
  ['message M { check (a == |b"x"); }', "storage.type.string"],
  ['message M { check (a == ");") "|m"; }', "string.quoted"],
  ["message M { check (a); |int b; }", "support.type.primitive"],
  ["alias P = int check (|this > 0);", "variable.language.this"],
  ['alias P = Page<int> check (a) "m" |check (b);', "keyword.control.check"],
  ['alias P = int check (a) "|m";', "string.quoted"],
  ["alias P = int\n  |check (this > 0);", "keyword.control.check"],
  // No word is reserved.
  ["message M { |data<int> d; }", "entity.name.type"],
  ["message M { string |data; }", "variable.other.member"],
  ["message M { bool |check; }", "variable.other.member"],
  ["message M { |data d; }", "entity.name.type"],
  ["message |check {", "entity.name.type"],
  // What is unfinished does not spoil the next line.
  ['import "a\n|message M {}', "storage.type"],
  ["data D {\n  branch A =\n  |branch B;", "storage.type"],
  ["message M {\n  check\n  |int a;", "support.type.primitive"],
  ["message M {\n  check (a.all(x, \n  |int a;", "support.type.primitive"],
  ["message M {\n  Page<\n  int |a;", "variable.other.member"],
  ["message M {\n  Page<M\n  |check (a);", "keyword.control.check"],
])("%j is %s", async (marked, scope) => {
  expect((await scopesAt(marked)).at(-1)).toBe(`${scope}.adt`);
});

test.each(["check cpp {", "check {", "check cpp\n{"])("%j holds C++", async (opening) => {
  expect((await scopesAt(`message M { ${opening} if (a) { |return true; } } }`)).slice(1)).toEqual([
    "meta.embedded.block.cpp",
    "keyword.cpp",
  ]);
});

test.each(["if (a) { b(); }", '"}"', "'}'", "// }\n", "/* } */", 'R"x(")}\n)x"', "1'000"])(
  "a check goes on past %j and ends at its own brace, also without a grammar for C++",
  async (code) => {
    const check = `message M { check cpp { ${code}`;
    for (const cpp of [CPP, null]) {
      expect(await scopesAt(`${check} |x; } }`, cpp)).toContain("meta.embedded.block.cpp");
      expect(await scopesAt(`${check} } |int a; }`, cpp)).toEqual([
        "source.adt",
        "support.type.primitive.adt",
      ]);
    }
  },
);
