import { DecodeError } from "@adtproto/runtime";
import { Reply, Request } from "./chat.adt";

const joined = new Set<string>();

function handle(request: Request): Reply {
  if (request.type === "Join") joined.add(request.value);
  if (request.type === "Say" && !joined.has(request.room)) {
    return { type: "Refused", reason: `join ${request.room} first` };
  }
  return { type: "Done", value: request.id };
}

/** Frames come from strangers. What `decode` lets through, `handle` need not check again. */
function serve(frame: Uint8Array): Uint8Array {
  try {
    return Reply.encode(handle(Request.decode(frame)));
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return Reply.encode({ type: "Refused", reason: error.message });
  }
}

const say = Request.encode({ type: "Say", id: 2, room: "lobby", text: "hello" });
const frames = [Request.encode({ type: "Join", id: 1, value: "lobby" }), say, say.subarray(0, 4)];
for (const frame of frames) {
  const reply = Reply.decode(serve(frame));
  console.log(reply.type === "Done" ? `Done: request ${reply.value}` : `Refused: ${reply.reason}`);
}
