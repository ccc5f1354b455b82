import { withAdtproto } from "adtproto/next";
import type { NextConfig } from "next";

const config: NextConfig = { reactStrictMode: true };

export default withAdtproto(config);
