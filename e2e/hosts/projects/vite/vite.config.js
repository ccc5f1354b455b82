import adtproto from "adtproto/vite";

export default { plugins: [adtproto()] };
