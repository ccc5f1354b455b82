const { Order } = require("../schemas/order.adt");

const { cents } = Order.decode(Uint8Array.of(10, 2, 8, 7)).price;
console.log(`${cents} as a ${typeof cents}`);
