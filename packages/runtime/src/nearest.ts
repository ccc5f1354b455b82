/** The name that `word` most likely misspells. Case and underscores do not count. */
function nearest(word: string, names: Iterable<string>): string | undefined {
  const plain = (name: string): string => name.replace(/[_$]/g, "").toLowerCase();
  const typed = plain(word.slice(0, 99));
  let best: string | undefined;
  let bestCost = Math.max(2, typed.length / 3) + 0.5;
  for (const name of names) {
    const cost = distance(typed, plain(name));
    if (cost < bestCost && cost < typed.length) [best, bestCost] = [name, cost];
  }
  return best;
}

/** Such as "; did you mean name?", or nothing. */
export function suggest(word: string, names: Iterable<string>): string {
  const meant = nearest(word, names);
  return meant ? `; did you mean ${meant}?` : "";
}

/** The Levenshtein distance. */
function distance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, at) => at);
  for (const letter of first) {
    let left = row[0];
    row = row.map((above, at, previous) => {
      const diagonal = at ? previous[at - 1] + (letter === second[at - 1] ? 0 : 1) : Infinity;
      left = Math.min(left + 1, above + 1, diagonal);
      return left;
    });
  }
  return row[second.length];
}
