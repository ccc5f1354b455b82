// Looks up the options of a declaration.

import type { Aggregate, Option, Schema } from "./model.ts";

export interface HasOptions {
  readonly options: readonly Option[];
}

/** Finds a built-in option. A custom option of the same name does not match. */
export function findOption({ options }: HasOptions, name: string): Option | undefined {
  return options.find(({ field }) => field.name === name && field.extension === undefined);
}

export function optionOf(owner: HasOptions, name: string): ReturnType<typeof simpleValue> {
  const option = findOption(owner, name);
  return option && simpleValue(option);
}

/**
 * An option's value as a primitive: the name for an enum value, and undefined for a message or
 * bytes.
 */
export function simpleValue({ value }: Option): string | number | bigint | boolean | undefined {
  if (typeof value !== "object") return value;
  return "name" in value ? value.name : undefined;
}

/** The values of a repeated option. */
export function optionsNamed({ options }: HasOptions, name: string): Option[] {
  return options.filter(({ field }) => field.name === name && field.extension === undefined);
}

export function isAggregate(value: Option["value"] | undefined): value is Aggregate {
  return typeof value === "object" && "type" in value;
}

/** The fields set in an option of message type. Empty if the option is not set. */
export function contentOf(option: Option | undefined): HasOptions {
  return isAggregate(option?.value) ? option.value : { options: [] };
}

export function isLite(schema: Schema): boolean {
  return optionOf(schema, "optimize_for") === "LITE_RUNTIME";
}
