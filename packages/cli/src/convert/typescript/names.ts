// Turns TypeScript's names and literals into names that .adt allows.

export function isName(value: unknown): boolean {
  return typeof value === "string" && /^[A-Za-z_]\w*$/.test(value);
}

/** `in-progress` is `in_progress`, `café` is `cafe`, and `2fa` is `_2fa`. */
export function toIdentifier(text: string): string {
  if (isName(text)) return text;
  const plain = text.normalize("NFKD").replace(/\p{M}|^\W+(?=\w)/gu, "");
  return plain.replace(/\W+/g, "_").replace(/^(?=\d|$)/, "_");
}

/** `itemCount` is `item_count`. `userID` stays, since `user_id` would come back as `userId`. */
export function fieldName(property: string): string {
  const name = toIdentifier(property);
  if (/[A-Z]{2}|^[A-Z]|_[A-Z]/.test(name)) return name;
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** `item_count` and `itemCount` are `ItemCount`. */
export function typeName(text: string): string {
  const words = toIdentifier(text).split("_");
  return toIdentifier(words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(""));
}

/** Appends a number if the name is taken, and takes the result. */
export function uniqueName(
  wanted: string,
  taken: Set<string>,
  normalize: (name: string) => string = (name) => name,
): string {
  let name = wanted;
  for (let suffix = 2; taken.has(normalize(name)); suffix++) name = `${wanted}${suffix}`;
  taken.add(normalize(name));
  return name;
}

/**
 * Puts first the items whose names need no change, so that a renamed item cannot take one of those.
 */
export function keptFirst<Item>(items: readonly Item[], isKept: (item: Item) => boolean): Item[] {
  return [...items.filter(isKept), ...items.filter((item) => !isKept(item))];
}
