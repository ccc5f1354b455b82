import { loadModule, ProjectLoader } from "@adtproto/project/internal";
import { type Context, perProject, requestOf, respond } from "./respond.ts";

const loaderFor = perProject((root, options) => new ProjectLoader(root, options));

/** The plugin's loader. A cache hit skips it, so it leaves all writing to the plugin. */
export default function load(this: Context): void {
  respond(this, loadModule(loaderFor(this), requestOf(this)));
}
