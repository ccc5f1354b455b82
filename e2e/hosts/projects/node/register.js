import { register } from "adtproto/node";

register({ int64: "string" });
