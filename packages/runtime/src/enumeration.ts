/** The values of an enum, or the tags of a `data`, in both directions. */
export interface Enumeration {
  /** Sparse, and negative numbers are plain properties. */
  readonly names: (string | undefined)[];
  readonly numbers: ReadonlyMap<unknown, number>;
}

export function enumeration(values: Record<string, number>): Enumeration {
  const numbers = new Map(Object.entries(values));
  const names: string[] = [];
  // Of two aliases, the first is the number's name.
  for (const [name, number] of numbers) names[number] ??= name;
  return { names, numbers };
}
