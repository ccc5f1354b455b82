// What rules need that JavaScript lacks, or does by UTF-16 units.

import { MAX_SEARCHED_NATIVELY } from "../tuning.ts";

/** A `data`'s value or a oneof's, if it has this branch or member. */
export function ifType<Value extends { type?: unknown }>(
  value: Value | undefined,
  type: string,
): Value | undefined {
  return value?.type === type ? value : undefined;
}

/** The `type` of an `open data`, unless its branch is unknown. */
export function knownType(type: string | undefined): string | undefined {
  return type === "$unknown" ? undefined : type;
}

/** A number that an open enum lacks stands for itself. */
export function openNumber(numbers: Record<string, number>, value: string | number): number {
  return typeof value === "string" ? numbers[value] : value;
}

/** A lone surrogate counts as one, like the U+FFFD that is written for it. */
export function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; count++)
    at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return count;
}

/** Negative if `first` comes first by code points. Both are well-formed. */
export function compareText(first: string, second: string): number {
  const length = Math.min(first.length, second.length);
  for (let at = 0; at < length; at++) {
    if (first.charCodeAt(at) !== second.charCodeAt(at))
      return (first.codePointAt(at) as number) - (second.codePointAt(at) as number);
  }
  return first.length - second.length;
}

export function compareBytes(first: ArrayLike<number>, second: ArrayLike<number>): number {
  const length = Math.min(first.length, second.length);
  for (let at = 0; at < length; at++) if (first[at] !== second[at]) return first[at] - second[at];
  return first.length - second.length;
}

/** For a long `part`, `includes` can take quadratic time. This is Knuth, Morris and Pratt's search. */
export function contains(text: string, part: string): boolean {
  if (part.length > text.length) return false;
  if (part.length <= MAX_SEARCHED_NATIVELY) return text.includes(part);
  // For each prefix of `part`, the length of the longest shorter one that it ends in.
  const borders = new Int32Array(part.length);
  const extend = (matched: number, unit: number): number => {
    while (matched > 0 && part.charCodeAt(matched) !== unit) matched = borders[matched - 1];
    return part.charCodeAt(matched) === unit ? matched + 1 : 0;
  };
  for (let at = 1; at < part.length; at++)
    borders[at] = extend(borders[at - 1], part.charCodeAt(at));
  let matched = 0;
  for (let at = 0; at < text.length && matched < part.length; at++)
    matched = extend(matched, text.charCodeAt(at));
  return matched === part.length;
}
