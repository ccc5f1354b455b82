import { setTimeout } from "node:timers/promises";
import adtproto from "@adtproto/vite";
import grpcWeb from "@grpc-web/middleware";

/** Runs the gRPC server beside the page's, which passes the browser's gRPC-Web calls on to it. */
const routeGuide = {
  name: "route-guide",
  async configureServer(vite) {
    const { startServer } = await vite.ssrLoadModule("/src/server.ts");
    // Slow enough to watch the features arrive.
    const { address, stop } = await startServer(() => setTimeout(150));
    vite.middlewares.use(grpcWeb(`http://${address}`));
    vite.httpServer.once("close", stop);
  },
};

export default { plugins: [adtproto(), routeGuide], server: { host: "127.0.0.1" } };
