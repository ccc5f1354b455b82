import adtproto from "adtproto/bun";

Bun.plugin(adtproto());
