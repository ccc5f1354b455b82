// V8 counts no blocks inside its built-in functions, so a search or a copy in a loop would look
// linear. While work is counted, these are wrapped and charged for the elements that they touch.
// Backtracking within one match of a regular expression stays unseen, and so does `{ ...object }`.

const TypedArray = Object.getPrototypeOf(Uint8Array);
const iteratorOf = (collection) => Object.getPrototypeOf(collection[Symbol.iterator]());

const one = () => 1;
const receiver = (self) => self.length;
const argument = (_self, args) => args[0]?.length ?? 0;
const result = (_self, _args, value) => value?.length ?? 0;
const forwards = (self, args, index) => (index < 0 ? self.length : index) - (args[1] ?? 0);
const backwards = (self, args, index) => Math.min(args[1] ?? Infinity, self.length) - index;
const moved = (self, args, removed) => removed.length + self.length - args[0];
const inWords = (cost) => (self, args, value) => Math.ceil(cost(self, args, value) / 8);

/** By the name of the owner: the owner, and the cost of each of its methods. */
const COSTS = {
  Array: [
    Array.prototype,
    {
      concat: result,
      flat: result,
      includes: receiver,
      indexOf: forwards,
      join: receiver,
      lastIndexOf: backwards,
      reverse: receiver,
      slice: result,
      sort: receiver,
      splice: moved,
      toReversed: receiver,
      toSorted: receiver,
      toSpliced: receiver,
      unshift: receiver,
      with: receiver,
    },
  ],
  // A slice of a string shares its characters, and costs nothing.
  String: [
    String.prototype,
    { includes: receiver, indexOf: forwards, lastIndexOf: backwards, split: receiver },
  ],
  TypedArray: [TypedArray.prototype, { set: inWords(argument), slice: inWords(result) }],
  Buffer: [Buffer, { concat: inWords(result) }],
  Object: [Object, { entries: result, keys: result, values: result }],
  JSON: [JSON, { parse: argument, stringify: result }],
  TextDecoder: [TextDecoder.prototype, { decode: result }],
  // These also serve `[...list]` and `new Set(other)`.
  ArrayIterator: [iteratorOf([]), { next: one }],
  MapIterator: [iteratorOf(new Map()), { next: one }],
  SetIterator: [iteratorOf(new Set()), { next: one }],
  StringIterator: [iteratorOf(""), { next: one }],
};

const METHODS = Object.entries(COSTS).flatMap(([ownerName, [owner, costs]]) =>
  Object.entries(costs).map(([name, cost]) => {
    const original = owner[name];
    const method = { label: `${ownerName}.${name}`, owner, name, original, total: 0 };
    method.wrapper = function (...args) {
      const value = Reflect.apply(original, this, args);
      method.total += cost(this, args, value);
      return value;
    };
    return method;
  }),
);

/** Runs the action, and gives what each built-in function was charged, as pairs. */
export async function countBuiltInWork(action) {
  for (const method of METHODS) {
    method.total = 0;
    method.owner[method.name] = method.wrapper;
  }
  try {
    await action();
  } finally {
    for (const { owner, name, original } of METHODS) owner[name] = original;
  }
  return METHODS.map(({ label, total }) => [label, total]);
}
