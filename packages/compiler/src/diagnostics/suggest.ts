import { distance } from "fastest-levenshtein";

/** The candidate that `word` is most likely a typo for, if any is close enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(word.length / 3)) + 0.5;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > bestCost) continue;
    const meant = candidate.toLowerCase();
    const cost = isSwap(typed, meant) ? 0.9 : distance(typed, meant);
    if (cost < bestCost && cost < word.length) {
      best = candidate;
      bestCost = cost;
    }
  }
  return best;
}

/** Two transposed letters are one typo, although the edit distance counts two. */
function isSwap(typed: string, meant: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === meant[at]) at++;
  return meant === `${typed.slice(0, at)}${typed[at + 1]}${typed[at]}${typed.slice(at + 2)}`;
}
