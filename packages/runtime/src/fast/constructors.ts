// Makes the values that JSON is read into, without literals.
//
// V8 tracks each object or array literal, and allocates it in the old generation for good once most of
// its results have outlived a collection. All of them do if that falls in the middle of one large
// message, and reading then takes two to three times as long. Constructors and `slice` are not tracked.

type Initialize<Parameters extends unknown[]> = (this: never, ...parameters: Parameters) => void;

/** What `new` makes of the result is a plain object, with the prototype of a literal. */
export function plainConstructor<Parameters extends unknown[]>(
  initialize: Initialize<Parameters>,
): new (
  ...parameters: Parameters
) => object {
  initialize.prototype = Object.prototype;
  return initialize as never;
}

/** A member of a oneof, or a branch with a payload. */
export const Variant: new (type: string, value: unknown) => object =
  /* @__PURE__ */ plainConstructor(function (
    this: { type: string; value: unknown },
    type: string,
    value: unknown,
  ) {
    this.type = type;
    this.value = value;
  });

const EMPTY: unknown[] = [];

export function emptyList(): unknown[] {
  return EMPTY.slice();
}
