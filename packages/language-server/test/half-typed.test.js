import { expect, test } from "vitest";
import { startEditor } from "#testing/editor.js";
import { createFolder } from "#testing/folders.js";
import { SAMPLE } from "./sample.js";

const folder = createFolder(SAMPLE, { runtime: false });
const POSITIONAL = ["hover", "definition", "completion"];

/** VS Code drops a whole outline in which a name lies outside its symbol. */
function expectNested(symbols) {
  const order = (first, second) => first.line - second.line || first.character - second.character;
  for (const { range, selectionRange, children } of symbols) {
    expect(order(range.start, selectionRange.start)).toBeLessThanOrEqual(0);
    expect(order(selectionRange.end, range.end)).toBeLessThanOrEqual(0);
    expectNested(children);
  }
}

// A request whose handler throws is rejected, and a failed check is logged.
test.each(["order.adt", "rules.adt", "plain.proto"])(
  "every request answers while %s is typed",
  async (name) => {
    const editor = await startEditor(folder);
    await editor.open(name, "");
    // The server takes messages in order, so none need wait for the answer to the last.
    const rounds = [];
    for (const newText of SAMPLE[name]) {
      const { end } = editor.whole(name);
      editor.apply(name, [{ range: { start: end, end }, newText }]);
      const range = editor.whole(name);
      const answers = Promise.all([
        editor.ask("documentSymbol", name),
        ...POSITIONAL.map((method) => editor.ask(method, name, { position: range.end })),
        editor.ask("inlayHint", name, { range }),
        editor.ask("codeAction", name, { range, context: { diagnostics: [] } }),
        editor.ask("formatting", name, { options: { tabSize: 2, insertSpaces: true } }),
      ]);
      rounds.push(answers);
    }
    for (const [symbols] of await Promise.all(rounds)) expectNested(symbols);
    await expect.poll(() => editor.codes(name)).toEqual([]);
    expect(editor.log).toEqual([]);
  },
);

test("every request answers at every place in a file full of faults", async () => {
  const text = `import "./a.adt"; import "gone"; alias A = B; alias B = A; data E {} enum F {}
    message M { M.MType t; A a = 0; map<M, map<A, B>> m; oneof o {} branch X { int y; } }
    message M { int a; } data D { branch B { B b; } branch B = Gone; D.DType t; rpc R(M) returns (M); }
    extend Gone { int x = 1; } service S { rpc R(A) returns (M); } int stray [(M) = 1, (S) = 2];
    message G<T, T> { G<G<T>> g; T<int> t; G u; enum I { X; } check (g.g.t.all(t, t.x == G.I.X) || 1.a); }
    alias N = G<M>; alias O = Gone<M> check (this.a); check (a); data H<T> { branch B = T; check (b.(; }`;
  const editor = await startEditor(folder);
  await editor.open("a.adt", text);
  const requests = text
    .split("\n")
    .flatMap((content, line) => [...content].map((_, character) => ({ line, character })))
    .flatMap((position) => POSITIONAL.map((method) => editor.ask(method, "a.adt", { position })));
  const hovers = (await Promise.all(requests)).flatMap((answer) => answer?.contents?.value ?? []);
  expect(hovers).toContain('`enum D.DType`\n\n```typescript\nD["type"]\n```');
  expect(editor.log).toEqual([]);
});
