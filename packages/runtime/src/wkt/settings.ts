import { refuseArgument } from "../arguments.ts";
import { EncodeError } from "../errors.ts";

/** Checks an argument that repeats one of the project's options. The first value is its default. */
export function settingOf(name: string, given: unknown, values: string[]): string {
  // A number is the index that `list.map(convert)` passes.
  if (given === undefined || typeof given === "number") return values[0];
  if (values.includes(given as string)) return given as string;
  return refuseArgument(EncodeError, name, `one of "${values.join('", "')}"`, given);
}
