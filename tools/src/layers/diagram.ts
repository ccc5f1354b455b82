/** Each package's layer, by the name of its folder. A higher number is a higher layer. */
export type Layers = ReadonlyMap<string, number>;

/** Reads the page's first `text` block, where each line is a layer and other words are labels. */
export function readLayers(page: string, packages: readonly string[]): Layers {
  const lines = /^```text\n(.*?)^```/ms.exec(page)?.[1]?.split("\n") ?? [];
  const layers = new Map<string, number>();
  for (const [index, line] of lines.entries()) {
    // Two spaces set a name apart, so "the project layer" is a label.
    for (const word of line.trim().split(/ {2,}/))
      if (packages.includes(word)) layers.set(word, lines.length - index);
  }
  return layers;
}
