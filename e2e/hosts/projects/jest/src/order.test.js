const { Order } = require("../schemas/order.adt");

// Only babel-jest moves this above the require that it concerns.
const os = require("node:os");
jest.mock("node:os", () => "mocked");

test("an order decodes", () => {
  const { cents } = Order.decode(Uint8Array.of(10, 2, 8, 7)).price;
  expect([Number(cents), os]).toEqual([7, "mocked"]);
  process.stdout.write(`${cents} as a ${typeof cents}\n`);
});
