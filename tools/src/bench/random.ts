/** Seeded, so that every run and every machine measures the same data. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 to 1, by mulberry32. */
  next(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Both ends may come. */
  int(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.int(0, items.length - 1)] as Item;
  }

  list<Item>(length: number, make: () => Item): Item[] {
    return Array.from({ length }, make);
  }

  characters(length: number, alphabet = "abcdefghijklmnopqrstuvwxyz"): string {
    return this.list(length, () => this.pick(alphabet)).join("");
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from(this.list(length, () => this.int(0, 255)));
  }

  word(): string {
    return this.characters(this.int(2, 9));
  }

  /** With this probability, one of them is not ASCII. */
  words(count: number, foreign: number): string {
    const words = this.list(count, () => this.word());
    if (this.chance(foreign)) words[this.int(0, count - 1)] = this.pick(FOREIGN);
    return words.join(" ");
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const keyed = items.map((item) => ({ item, key: this.next() }));
    return keyed.sort((first, second) => first.key - second.key).map(({ item }) => item);
  }
}

export const FOREIGN: string[] =
  "Zoë,Müller,São Paulo,Kraków,Москва,東京,서울,naïve,café,🙂,Ελλάδα".split(",");
