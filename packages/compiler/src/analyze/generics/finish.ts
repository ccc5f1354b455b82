// What is left to do for instances once options and defaults are known.

import type { Default, Field, Schema } from "../../model/model.ts";
import { genericAround, itemOf } from "../../model/queries.ts";
import { UNRESOLVED } from "../../model/scalars.ts";
import type { Context } from "../context.ts";
import { checkMapValue, checkOption } from "../fields.ts";
import { type Instance, inInstance } from "./instantiate.ts";

/** Copies the defaults, and runs the checks that depend on the type arguments. */
export function finishInstance(instance: Instance, { resolver, reporter }: Context): void {
  for (const file of instance.message.origin?.generic?.optionFiles ?? []) resolver.needed.add(file);
  inInstance(instance, reporter, (inner) => {
    for (const type of instance.copies.values()) {
      for (const field of type.kind === "message" ? type.fields : []) {
        const { origin } = field;
        if (origin === undefined) continue;
        field.default = defaultOf(field, origin.default);
        if (!itemOf(origin).pending || itemOf(field).type === UNRESOLVED) continue;
        checkMapValue({ ...field, span: origin.span }, inner);
        // A map's options do not depend on its value type, and were checked in the generic type.
        if (origin.pending) for (const option of field.options) checkOption(field, option, inner);
      }
    }
  });
}

/** An enum that the generic type declares has its own values in each instance. */
function defaultOf({ type }: Field, value: Default | undefined): Default | undefined {
  if (type.kind !== "enum" || !type.origin || typeof value !== "object" || !("name" in value))
    return value;
  return type.values.find(({ name }) => name === value.name);
}

/** Moves the generic types and their nested types from `declarations` to `generics`. */
export function setGenericsApart({ declarations, generics }: Schema): void {
  for (const [fullName, type] of declarations) {
    if (type.kind === "alias" || !genericAround(type)) continue;
    declarations.delete(fullName);
    generics.set(fullName, type);
  }
}
