import { sveltekit } from "@sveltejs/kit/vite";
import adtproto from "adtproto/vite";

export default { plugins: [adtproto(), sveltekit()] };
