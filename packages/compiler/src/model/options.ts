// Questions about the options of a declaration.

import type { Aggregate, Option, Schema } from "./model.ts";

export interface HasOptions {
  readonly options: readonly Option[];
}

/** A built-in one. An extension may have the same name. */
export function findOption({ options }: HasOptions, name: string): Option | undefined {
  return options.find(({ field }) => field.name === name && field.extension === undefined);
}

export function optionOf(owner: HasOptions, name: string): ReturnType<typeof simpleValue> {
  const option = findOption(owner, name);
  return option && simpleValue(option);
}

/** An enum's value is its name. Messages and bytes have none. */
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

/** What an option that is a message holds. It is empty if the option is not set. */
export function contentOf(option: Option | undefined): HasOptions {
  return isAggregate(option?.value) ? option.value : { options: [] };
}

export function isLite(schema: Schema): boolean {
  return optionOf(schema, "optimize_for") === "LITE_RUNTIME";
}
