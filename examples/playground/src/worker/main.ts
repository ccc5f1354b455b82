import type { Reply, Request } from "../protocol.ts";
import { methods } from "./methods.ts";

function reply(message: Reply): void {
  postMessage(message);
}

addEventListener("message", async ({ data: { method, parameters } }: MessageEvent<Request>) => {
  try {
    reply({ result: await Reflect.apply(methods[method], undefined, parameters) });
  } catch (error) {
    // The page hears of an uncaught error and replaces this worker. It would not hear of a rejection.
    reportError(error);
  }
});
reply("ready");
