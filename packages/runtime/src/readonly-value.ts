/**
 * A value for a function that only reads it: its properties, lists and maps may be readonly, at
 * any depth. `Value` itself comes first, so that the usual argument needs no deep comparison.
 */
export type ReadonlyValue<Value> = Value | Frozen<Value>;

// The parts spell the union out, or errors would speak of `ReadonlyValue<string>`.
type Frozen<Value> = Value extends Opaque
  ? Value
  : Value extends ReadonlyMap<infer Key, infer Item>
    ? ReadonlyMap<Key, Item | Frozen<Item>>
    : Value extends readonly (infer Item)[]
      ? Item[] extends Value
        ? readonly (Item | Frozen<Item>)[]
        : Readonly<Value>
      : // A copy of the public properties does not pass for a converter's class with private ones.
        Pick<Value, keyof Value> extends Value
        ? ReadonlyFields<Value>
        : Value;

type ReadonlyFields<Value> = { readonly [Key in keyof Value]: Value[Key] | Frozen<Value[Key]> };

/** What has no parts that could be readonly. */
type Opaque =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Date
  | ArrayBufferView
  | ((...args: never) => unknown);
