import { DecodeError, EncodeError } from "@adtproto/runtime";
import { type Receipt, Reply, Request, type Result, type Room } from "./chat.adt";

const rooms = new Map<Room, string[]>([["#lobby", ["ada"]]]);

function handle(request: Request): Reply {
  const receipt: Receipt = { id: request.id, members: [] };
  if (request.type === "Ping") return { type: "Ok", value: receipt };
  const members = rooms.get(request.room);
  if (members === undefined) return { type: "Err", value: `there is no ${request.room}` };
  if (request.type === "Say") return { type: "Ok", value: receipt };
  members.push(request.nick);
  return { type: "Ok", value: { ...receipt, members } };
}

/** Frames come from strangers. What `decode` lets through keeps the rules, so `handle` checks none. */
function serve(frame: Uint8Array): Uint8Array {
  try {
    return Reply.encode(handle(Request.decode(frame)));
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return Reply.encode({ type: "Err", value: error.message });
  }
}

/** `Result` is generic in TypeScript too, so this serves every instance. */
function describe<T>(result: Result<T, string>, success: (value: T) => string): string {
  return result.type === "Ok" ? success(result.value) : `Refused: ${result.value}`;
}

function send(frame: Uint8Array): void {
  const reply = Reply.decode(serve(frame));
  console.log(
    describe(reply, ({ id, members }) =>
      members.length > 0 ? `Members: ${members.join(", ")}` : `Done: request ${id}`,
    ),
  );
}

const say = Request.encode({ type: "Say", id: 2, room: "#lobby", text: "hello" });
send(Request.encode({ type: "Join", id: 1, room: "#lobby", nick: "grace" }));
send(say);
send(say.subarray(0, 4));
try {
  send(Request.encode({ type: "Say", id: 3, room: "lobby", text: "anyone?" }));
} catch (error) {
  if (!(error instanceof EncodeError)) throw error;
  console.log(`Not sent: ${error.message}`);
}
