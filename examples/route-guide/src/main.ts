import { createChannel, createClient } from "nice-grpc";
import { tour } from "./client";
import { RouteGuide } from "./route_guide.adt";
import { startServer } from "./server";

const server = await startServer();
const channel = createChannel(server.address);
try {
  await tour(createClient(RouteGuide, channel));
} finally {
  channel.close();
  await server.stop();
}
