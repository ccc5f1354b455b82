/** Tests for one of the words in a text, which is only split when first needed. */
export function wordSet(words: string): (word: string) => boolean {
  let set: Set<string> | undefined;
  return (word) => {
    set ??= new Set(words.trim().split(/\s+/));
    return set.has(word);
  };
}
