import { expect, test } from "vitest";
import { CLI } from "#testing/commands.js";
import { startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";
import { SAMPLE } from "./sample.js";

const folder = createFolder(SAMPLE, { runtime: false });

async function start() {
  const editor = await startEditor(folder);
  for (const name of ["rules.adt", "generic.adt"]) await editor.open(name);
  return editor;
}

/** The hover's title, and the place of the definition with the text there. */
async function lookUp(editor, name, marked) {
  const hover = await editor.askAt("hover", name, marked);
  const location = await editor.askAt("definition", name, marked);
  const title = hover?.contents.value.split("`")[1];
  if (location === null) return title;
  const file = location.uri.slice(editor.uri("").length + 1);
  return `${title} @ ${file}:${location.range.start.line + 1} ${editor.textIn(file, location.range)}`;
}

test("hover and definition know generic types, and the names in a rule", async () => {
  const editor = await start();
  await expect.poll(() => editor.codes("rules.adt")).toEqual([]);
  for (const [marked, found] of Object.entries({
    "lib.|Page<Line> page": "message lib.Page<T> @ generic.adt:3 Page",
    "Page<|Line> page": "message Line @ rules.adt:3 Line",
    "Tree<|V> {": "parameter V of Tree<V> @ rules.adt:7 V",
    "Tree<|V>> kids": "parameter V of Tree<V> @ rules.adt:7 V",
    "V |value": "value: field 1 (automatic) @ rules.adt:7 value",
    "alias |Found": "alias Found @ rules.adt:5 Found",
    "Lines.|Order": "enum Lines.Order @ generic.adt:3 Order",
    "Page<Line>| page": undefined,
    "(|this >= 0": "alias Percent @ rules.adt:4 Percent",
    '"neg|ative"': undefined,
    "(|type ==": "enum Found.FoundType @ generic.adt:4 Result",
    "== |Ok": "branch Found.Ok: tag 0 (automatic), field 2 (automatic) @ generic.adt:4 Ok",
    "(|page.items": "page: field 1 (automatic) @ rules.adt:9 page",
    "page.|items": "items: field 1 (automatic) @ generic.adt:3 items",
    "items.|all(line": "list.all(item, condition)",
    "all(|line,": "variable line: Line @ rules.adt:10 line",
    "!= |line.size": "variable line: Line @ rules.adt:10 line",
    "line.|size in": "size: field 3 (automatic) @ rules.adt:3 size",
    "[|SMALL]": "Size.SMALL: value 0 (automatic) @ rules.adt:2 SMALL",
    "|Size.LARGE": "enum Size @ rules.adt:2 Size",
    "Size.|LARGE": "Size.LARGE: value 1 (automatic) @ rules.adt:2 LARGE",
    "== |UP": "lib.Page.Order.UP: value 0 (automatic) @ generic.adt:3 UP",
    "has(|kid.": "variable kid: Tree<V> @ rules.adt:7 kid",
    "kid.|value": "value: field 1 (automatic) @ rules.adt:7 value",
  }))
    expect.soft(await lookUp(editor, "rules.adt", marked), marked).toBe(found);

  await editor.open("half.adt", "message M {\n  check (low < \n  int low;\n}");
  expect(await lookUp(editor, "half.adt", "(|low")).toBe(
    "low: field 1 (automatic) @ half.adt:3 low",
  );
});

test("hover shows the TypeScript shape, and a type's rules", async () => {
  const editor = await start();
  for (const [marked, text] of Object.entries({
    "|Percent off": "type Percent = number; check (this >= 0)",
    "lib.|Page<Line> page": "One page. interface Page<T> { items: T[]; order: Page_Order; }",
    "alias |Found": "type Found = Result<Line, string>; check (type == Ok)",
    "Line> |page": "page: Page<Line>;",
    "page.|items": "items: Line[];",
    "V |value": "value: V;",
  })) {
    const { value } = (await editor.askAt("hover", "rules.adt", marked)).contents;
    const shown = value.replace(/^.*|```\w*/g, "").replace(/\s+/g, " ");
    expect.soft(shown.trim(), marked).toBe(text);
  }
});

test("completion offers parameters, arguments, and what a half-typed rule can name", async () => {
  const editor = await start();
  const head = 'import "./rules.adt"; import "./generic.adt";\n';
  const complete = async (marked) => {
    await editor.open("new.adt", head + marked.replace("|", ""));
    return editor.askAt("completion", "new.adt", head + marked);
  };
  const labels = async (marked) => (await complete(marked)).map(({ label }) => label);
  const inRule = (rule) =>
    `message M {\n  check (${rule}\n  Cart cart;\n  Found found; map<string, int> counts;\n}`;
  const anywhere = "cart found counts has size this true false";

  for (const [marked, offered] of [
    [inRule("|"), anywhere],
    [inRule("!|)"), anywhere],
    [inRule('has(cart) &&\n !co|) "message";'), anywhere],
    [inRule("cart.|"), "page off order"],
    [inRule("this.cart.page.it|.all("), "items order"],
    [inRule("cart.page.items.|);"), "size all exists"],
    [inRule("counts.all(|"), ""],
    [inRule("counts.all(key, |"), `key ${anywhere}`],
    [inRule("counts.all(key, true) && |"), anywhere],
    [inRule("counts.all(key, key.|"), "size startsWith endsWith contains"],
    [inRule("cart.page.items.exists(cart, cart.|"), "name tags size"],
    [inRule("found.|"), "type ok err"],
    [inRule("found.type != |"), `Ok Err ${anywhere}`],
    [inRule("found.ok.size in [SMALL, |"), `SMALL LARGE ${anywhere}`],
    [inRule("found.ok.size == Size.|"), "SMALL LARGE"],
    [inRule("cart.off |"), "in"],
    [inRule("gone.|"), ""],
    [inRule('cart.off == "a|"'), ""],
    [inRule("// |"), ""],
    ["alias A = string\n  check (this.|", "size startsWith endsWith contains"],
    ['alias A = lib.Page<Line> check (true) "m" check (this.|', "items order"],
    ["data D<T> { branch B { lib.Page<Line> p; check (p.items.all(x, x.|", "name tags size"],
    ["alias A = int |", "check"],
    ["message G<|", ""],
    ["message M { Lines.|", "Order"],
  ])
    expect.soft((await labels(marked)).join(" "), marked).toBe(offered);

  for (const [marked, offered, withheld] of [
    ["message G<T> { enum E { X; } |", ["T", "E", "G", "check"], ["alias", "lib.Page.Order"]],
    ["data G<T> { branch B { map<|", ["T", "string"], ["Line"]],
    ["message G<T> { enum E { X; } } message M { |", ["G", "alias"], ["T", "G.E"]],
    ["message M { lib.Result<lib.Page<int>, |", ["Line", "lib.Page", "int"], ["map", "optional"]],
    ["alias A = map<string, lib.Page<|", ["Found", "double"], ["check"]],
    ["message M { check (a >= (1)); |", ["M", "optional"], ["this"]],
    ["service S { rpc R(|", ["Found"], ["lib.Page", "Tree"]],
  ]) {
    const found = await labels(marked);
    expect.soft(found, marked).toEqual(expect.arrayContaining(offered));
    expect
      .soft(
        found.filter((label) => withheld.includes(label)),
        marked,
      )
      .toEqual([]);
  }
  expect((await complete(inRule("cart.|"))).map(({ detail }) => detail)).toEqual([
    "Page<Line>",
    "Percent",
    "Order",
  ]);
  expect(await complete("message M { Gone a; check (this.|")).toMatchObject([{ detail: "?" }]);
});

test("the outline has parameters and arguments, and only a generic type has hints", async () => {
  const editor = await start();
  const tree = (await editor.ask("documentSymbol", "rules.adt")).find(
    ({ name }) => name === "Tree",
  );
  expect([tree, ...tree.children].map(({ detail }) => detail)).toEqual([
    "message<V>",
    "V",
    "lib.Page<Tree<V>>",
  ]);
  await editor.open("a.adt", "message G<T> { T a; } alias A = G<int>; message M { G<M> g = 1; }");
  expect(await editor.ask("inlayHint", "a.adt", { range: editor.whole("a.adt") })).toMatchObject([
    { label: "= 1", position: editor.position("a.adt", "T a|") },
  ]);
});

test("quick fixes mend a rule, and arguments that do not belong", async () => {
  const editor = await start();
  await editor.open("a.adt", "message M { string<int> s; int first_day; check (firstDay = 1); }");
  const context = { diagnostics: [], only: ["quickfix"] };
  const fixes = await editor.ask("codeAction", "a.adt", { range: editor.whole("a.adt"), context });
  expect(fixes.map(({ title }) => title)).toEqual([
    "Remove <int>",
    "Change to first_day",
    "Change to ==",
  ]);
  await editor.apply(
    "a.adt",
    fixes.flatMap(({ edit }) => edit.changes[editor.uri("a.adt")]),
  );
  expect(editor.text("a.adt")).toBe(
    "message M { string s; int first_day; check (first_day == 1); }",
  );
});

test("a fault of an instance leads into the generic type, in words if need be", async () => {
  const open = async (introduction) => {
    const editor = await startEditor(folder, CLI, introduction);
    await editor.open("range.adt", "message Range<T> {\n  T low; check (low > 0);\n}");
    await editor.open("use.adt", 'import "./range.adt"; alias Words = Range<string>;');
    await expect.poll(() => editor.published("use.adt")?.diagnostics.length).toBe(1);
    return [editor, editor.published("use.adt").diagnostics[0]];
  };
  const [editor, { range, relatedInformation }] = await open({});
  const [{ location }] = relatedInformation;
  expect(editor.textIn("use.adt", range)).toBe("Range<string>");
  expect(location.uri).toBe(editor.uri("range.adt"));
  expect(editor.textIn("range.adt", location.range)).toBe("low > 0");

  const [, plain] = await open({ capabilities: {} });
  expect(plain.relatedInformation).toBeUndefined();
  expect(plain.message).toMatch(/\nSee range\.adt:2:17\.$/);
});

test("a note on a renamed part of an instance names the generic type", async () => {
  const editor = await start();
  await editor.open("a.adt", "data Read<T> { branch Got = T; branch Eof; } alias A = Read<int>;");
  await expect.poll(() => editor.codes("a.adt")).toEqual(["visible-rename"]);
  expect(editor.diagnostics("a.adt")[0].message).toMatch(/^in Read: Eof is "EOF_1" in JSON\n/);
});
