import { expect, test } from "vitest";
import { startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";
import { SAMPLE } from "./sample.js";

const folder = createFolder(SAMPLE, { runtime: false });

async function start() {
  const editor = await startEditor(folder);
  for (const name of ["order.adt", "plain.proto"]) await editor.open(name);
  return editor;
}

test("hover gives the numbers, the documentation and the TypeScript shape", async () => {
  const editor = await start();
  await expect.poll(() => editor.codes("order.adt")).toEqual([]);
  const hover = async (marked, name = "order.adt") =>
    (await editor.askAt("hover", name, marked))?.contents.value
      .replace(/```\w*/g, "")
      .replace(/\s+/g, " ")
      .trim();
  const expected = {
    "Mon|ey total":
      "`message shop.Money` An amount in one currency. interface Money { cents: bigint; currency: Money_Currency; }",
    "Money.Cur|rency": '`enum shop.Money.Currency` type Money_Currency = "EUR" | "USD";',
    "repeated Payment|":
      '`data shop.Payment` How an order is paid. type Payment = | { type: "Card"; number: string; currency: Money_Currency; total: Money; } | { type: "Split"; value: Payment[]; total: Money; } | { type: "Cash"; total: Money; } | { type: "Invoice"; total: Money; };',
    "|Card":
      '`branch shop.Payment.Card: tag 0 (automatic), field 2 (automatic)` é𝄞 { type: "Card"; number: string; currency: Money_Currency; total: Money; }',
    "|Invoice":
      '`branch shop.Payment.Invoice: tag 6 (automatic)` { type: "Invoice"; total: Money; }',
    "|placed_at":
      "`placed_at: field 4 (automatic)` When it was placed. placedAt?: Timestamp | undefined;",
    "|buyer": "`buyer: field 3` buyer: UserId;",
    "|UserId buyer": "`alias shop.UserId` type UserId = string;",
    "|percent":
      '`percent: field 6 (automatic)` discount?: | { type: "percent"; value: number } | { type: "code"; value: string } | undefined;',
    "|int percent": "`int32` From -2147483648 to 2147483647. number",
    "|LARGE": '`shop.Size.LARGE: value 5` "LARGE"',
    "(|secret)":
      "`extension shop.secret: field 50000 of google.protobuf.FieldOptions` const secret: $.Extension<FieldOptions, boolean | undefined>;",
    "|Place(": "`rpc shop.Shop.Place` readonly place: $.Method<Order, Payment, false, true>;",
    "protobuf.|Timestamp": expect.stringMatching(
      /^`message google.*seconds: bigint; nanos: number;/,
    ),
    "mess|age Order": undefined,
    "日本|語": undefined,
  };
  for (const [marked, text] of Object.entries(expected))
    expect(await hover(marked), marked).toEqual(text);
  expect(await hover("|Kind kind", "plain.proto")).toContain('type Box_Kind = "NONE" | number;');
  await editor.open("open.adt", "open data D { branch A; }");
  expect(await hover("|D {", "open.adt")).toContain('{ type: "$unknown"; $unknown: Uint8Array; }');
  const { range } = await editor.askAt("hover", "order.adt", "Mon|ey total");
  expect(editor.textIn("order.adt", range)).toBe("Money");
});

test("definitions lead across files, and never to a built-in one", async () => {
  const editor = await start();
  const definition = async (marked) => {
    const location = await editor.askAt("definition", "order.adt", marked);
    if (location === null) return null;
    const name = location.uri.slice(editor.uri("").length + 1);
    const { start, end } = location.range;
    const text = SAMPLE[name].split("\n")[start.line].slice(start.character, end.character);
    return `${name}:${start.line + 1} ${text}`;
  };
  const expected = {
    "|Money total": "money.adt:4 Money",
    "Mo|ney.Currency": "money.adt:4 Money",
    "Money.|Currency": "money.adt:4 Currency",
    '"./mon|ey.adt"': "money.adt:1 ",
    "string, |Payment>": "order.adt:11 Payment",
    "|UserId buyer": "order.adt:8 UserId",
    "Place(|Order)": "order.adt:20 Order",
    "(sec|ret)": "order.adt:7 secret",
    "branch |Card": "order.adt:12 Card",
    "protobuf.|Timestamp": null,
    "protobuf/|timestamp": null,
    "|string code": null,
  };
  for (const [marked, place] of Object.entries(expected))
    expect(await definition(marked), marked).toBe(place);

  await editor.open(
    "inner.adt",
    "\ufeffmessage T {} data D { branch B { enum T { X; } T t; } T u; }",
  );
  const column = async (marked) =>
    (await editor.askAt("definition", "inner.adt", marked)).range.start.character;
  expect([await column("|T t"), await column("T| u")]).toEqual([39, 9]);
});

test("completion offers what may stand at the cursor", async () => {
  const editor = await start();
  const complete = async (marked, name = "new.adt") => {
    await editor.open(name, marked.replace("|", ""));
    return editor.askAt("completion", name, marked);
  };
  const labels = async (...args) => (await complete(...args)).map(({ label }) => label);
  const head = 'package shop; import "./money.adt";\n';

  // The text, what is offered, and what is not.
  for (const [marked, offered, withheld, name] of [
    ["da|", ["data", "open data", "import"], ["branch", "string", "edition"]],
    [`${head}data D { /* 😀 */ |`, ["branch", "Money", "Money.Currency", "D", "int"], ["import"]],
    ["message M { |", ["repeated", "check cpp", "M"], ["branch"]],
    ["data D { branch B { enum E { X; } |", ["E"], ["branch"]],
    ["data D { branch B { enum E { X; } } |", ["B.E", "branch"], ["E"]],
    ["data D { branch B = |", ["repeated", "map", "D", "bool"], ["branch", "required"]],
    ["message M { repeated |", ["M", "bytes"], ["optional"]],
    ["message M { map<|", ["string"], ["M", "double"]],
    ["message M { map<string, |", ["M", "double"], ["map"]],
    ["message M {\n  optional In|\n  enum Inner { X; }\n}", ["Inner"], []],
    ["message M {\n  string unfinished\n  |", ["M", "optional"], []],
    ['message M { check cpp { f("{"); } |', ["M"], []],
    ["message M {} enum E { X; } service S { rpc R(|", ["M", "stream"], ["E", "string"]],
    ["data D { branch B = int [|", ["tag", "field", "default"], ["int"]],
    ["enum E { option |", ["allow_alias"], ["packed"]],
    ['syntax = "proto3"; message M { |', ["M", "int32"], ["int", "data", "required"], "new.proto"],
  ]) {
    const found = await labels(marked, name);
    expect(found, marked).toEqual(expect.arrayContaining(offered));
    expect(
      found.filter((label) => withheld.includes(label)),
      marked,
    ).toEqual([]);
  }
  for (const marked of [
    "message |",
    "message M { string na|",
    "message M { int a = 1|",
    "message M { // see |",
    "message M { /* | */ }",
    'import "./mon|',
    'import "./mon|ey.adt";',
    "message M { check cpp { ret| } }",
    "option (x) = { a { |",
  ])
    expect(await labels(marked), marked).toEqual([]);

  expect(await labels(`${head}message M { .shop.|`)).toEqual(["Money", "Money.Currency", "M"]);
  const [item, ...others] = await complete(`${head}message M { /* é😀 */ Money.Cu|rr c; }`);
  expect([item.detail, others]).toEqual(["enum shop.Money.Currency", []]);
  await editor.apply("new.adt", [item.textEdit]);
  expect(editor.text("new.adt")).toContain("*/ Money.Currency c;");
});

test("the outline nests, and survives an unfinished statement", async () => {
  const editor = await start();
  const flatten = (symbols) =>
    symbols.map(({ name, children }) => name + (children.length ? `(${flatten(children)})` : ""));
  await editor.replace("order.adt", "UserId buyer = 3;", "UserId = ;");
  const symbols = await editor.ask("documentSymbol", "order.adt");
  expect(flatten(symbols)).toEqual([
    "shop",
    "google.protobuf.FieldOptions(secret)",
    "UserId",
    "Payment(Card(number,currency),Split,Cash,Invoice,total)",
    "Order(placed_at,payments,discount(percent,code))",
    "Size(SMALL,LARGE)",
    "Shop(Place)",
  ]);
  const [, split, , , total] = symbols[3].children;
  expect(split.detail).toBe("repeated Payment");
  expect(editor.textIn("order.adt", total.range)).toBe("Money total;");
  expect(editor.textIn("order.adt", total.selectionRange)).toBe("total");
});
