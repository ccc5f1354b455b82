/**
 * A membership test for a list of words separated by spaces. The list is split on first use, to
 * keep start-up fast.
 */
export function wordSet(words: string): (word: string) => boolean {
  let set: Set<string> | undefined;
  return (word) => {
    set ??= new Set(words.trim().split(/\s+/));
    return set.has(word);
  };
}
