const { Term } = require("./query.adt");

test("encodes", () => {
  const bytes = Term.encode({ type: "Literal", value: { number: 5 } });
  expect(Term.decode(bytes).value.number).toBe(5);
  process.stdout.write(`${bytes.join(" ")}\n`);
});
