import adtproto from "@adtproto/vite";
import { sveltekit } from "@sveltejs/kit/vite";

export default { plugins: [adtproto(), sveltekit()] };
