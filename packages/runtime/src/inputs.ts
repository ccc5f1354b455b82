// The parts from which declarations build the parameter of `from`.

/** What `from` takes, as in `InputOf<typeof User>`. For a codec that has no `from`, its value. */
export type InputOf<Type> = Type extends { from(input: infer Input): unknown }
  ? Input
  : Type extends { decode(bytes: never): infer Value }
    ? Value
    : never;

/** A message's input extends this, and so its properties inherit the value's doc comments. */
export type InputKeys<Value> = { readonly [Key in keyof Value]?: unknown };

export type Absent = null | undefined;

export type Int64Input = bigint | number | string;

/** A list of numbers: an array, or a typed array. */
export type NumbersInput<Item> = readonly Item[] | (ArrayBufferView & ArrayLike<Item>);

/** A map, or an object. An object's keys are strings, which cannot stand for a converter's class. */
export type MapInput<Key, Item> =
  | ReadonlyMap<Key, Item>
  | (Key extends string | number | bigint | boolean ? { readonly [key: string]: Item } : never);
