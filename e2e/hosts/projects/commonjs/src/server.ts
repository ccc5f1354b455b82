import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { DecodeError } from "adtproto/runtime";
import { Order } from "../generated/order.adt.cjs";

export const server = createServer(async (request, response) => {
  try {
    response.end(`${Order.decode(await buffer(request)).total.cents} cents`);
  } catch (error) {
    response.writeHead(error instanceof DecodeError ? 400 : 500).end(`${error}`);
  }
});
