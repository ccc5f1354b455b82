// protobuf-es seldom says where a fault lies. These find out by repeating the failed call, so a
// call that succeeds pays nothing.

import { isBytes } from "../values.ts";

interface Place {
  readonly parent: Place | undefined;
  readonly key: string;
}

export function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : `${thrown}`;
}

function failsWith(reason: string, attempt: () => unknown): boolean {
  try {
    attempt();
    return false;
  } catch (thrown) {
    return reasonOf(thrown) === reason;
  }
}

/**
 * The path, such as `.args[2].name`, of the property that `convert` read last before it failed.
 * It converts depth first, so that is the one at fault.
 */
export function locateInTree<Tree>(
  tree: Tree,
  reason: string,
  convert: (tree: Tree) => unknown,
): string {
  return keysInTree(tree, reason, convert).map(stepTo).join("");
}

/** The same path as its keys. */
export function keysInTree<Tree>(
  tree: Tree,
  reason: string,
  convert: (tree: Tree) => unknown,
): string[] {
  let last: Place | undefined;
  const observe = (node: unknown, parent: Place | undefined): unknown => {
    // The JSON of an `Any` is copied before it is converted, so the path has to end there.
    if (typeof node !== "object" || node === null || isBytes(node) || "@type" in node) return node;
    const isList = Array.isArray(node);
    // A proxy of a frozen object may not stand in for its properties.
    const copy = isList
      ? [...node]
      : Object.setPrototypeOf({ ...node }, Object.getPrototypeOf(node));
    return new Proxy(copy, {
      get(target, key) {
        if (typeof key !== "string" || !holdsContent(key, isList)) return target[key];
        last = { parent, key };
        return observe(target[key], last);
      },
    });
  };
  if (!failsWith(reason, () => convert(observe(tree, undefined) as Tree))) return [];
  const keys: string[] = [];
  for (let place = last; place !== undefined; place = place.parent) keys.push(place.key);
  return keys.reverse();
}

function holdsContent(key: string, isList: boolean): boolean {
  return isList ? /^\d+$/.test(key) : key !== "$typeName" && key !== "$unknown";
}

export function stepTo(key: string): string {
  if (/^\d+$/.test(key)) return `[${key}]`;
  return /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** A comment, a string, a word or number, or a mark. It need only never cut a token in two. */
const TOKEN = /#.*|(["'])[^\n]*?(?:(?<!\\)(?:\\\\)*\1|(?![^\n]))|[\w.+-]+|[^ \t\n\r\v\f]/g;

/** Such as "line 3, column 7": the token with which the start of the text first fails this way. */
export function locateInText(
  text: string,
  reason: string,
  parse: (text: string) => unknown,
): string {
  const starts = [...Array.from(text.matchAll(TOKEN), ({ index }) => index), text.length];
  let high = starts.length - 1;
  // Every start of a text can end too early, but only the whole of it did.
  let low = reason.includes("end of input") ? high : 0;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (failsWith(reason, () => parse(text.slice(0, starts[middle + 1])))) high = middle;
    else low = middle + 1;
  }
  const lines = text.slice(0, starts[low]).split("\n");
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
