/** The name of each number of an enum, or of a `data`'s tags. Of two aliases, it has the first. */
export type Names = { readonly [number: number]: string | undefined };

/** The number of each name. It has no prototype. */
export type Numbers = { readonly [name: string]: number | undefined };
