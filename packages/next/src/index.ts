import type { Options } from "@adtproto/plugin";
import { findAppFolder } from "./app-folder.ts";

export type { Options };

/** The phases in which Next.js compiles. */
const PHASES = ["phase-development-server", "phase-production-build", "phase-analyze"];

/** Lets Next.js import .adt and .proto schemas, with Turbopack or webpack. */
export function withAdtproto<
  Config extends object,
  Phase extends string = string,
  Context = { defaultConfig: object },
>(
  config: (phase: Phase, context: Context) => Config | Promise<Config>,
  options?: Options,
): (phase: Phase, context: Context) => Promise<Config>;
export function withAdtproto<Config extends object>(
  config?: Config | Promise<Config>,
  options?: Options,
): (phase: string, context: { defaultConfig: object }) => Promise<Config>;
export function withAdtproto(config: unknown = {}, options: Options = {}): unknown {
  const root = findAppFolder();

  async function configFor(phase: string, context: unknown): Promise<object> {
    const own: unknown = await (typeof config === "function" ? config(phase, context) : config);
    if (typeof own !== "object" || own === null)
      throw new TypeError(`withAdtproto takes a Next.js config, and got ${own}`);
    if (!PHASES.includes(phase)) return own;
    // Imported late, so that `next start` does not load the compiler.
    const { setUp } = await import("./set-up.ts");
    return setUp(own, { phase, root, options });
  }

  // Many wrappers spread their argument. Of a function, that would drop the whole config unnoticed.
  return Object.defineProperty(configFor, "webpack", {
    enumerable: true,
    get() {
      throw new TypeError(
        "withAdtproto returns a function, which another wrapper took for an object. " +
          "Put it outermost: withAdtproto(withOther(config))",
      );
    },
  });
}
