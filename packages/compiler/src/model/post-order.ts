/** Lists `root` and its descendants once each, children before their parents. */
export function postOrder<Item>(root: Item, childrenOf: (item: Item) => readonly Item[]): Item[] {
  const done: Item[] = [];
  const seen = new Set([root]);
  // The stack is explicit, since a chain of imports has no limit.
  const stack = [{ item: root, children: childrenOf(root), next: 0 }];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const item = top.children[top.next++];
    if (item === undefined) {
      done.push(top.item);
      stack.pop();
    } else if (!seen.has(item)) {
      seen.add(item);
      stack.push({ item, children: childrenOf(item), next: 0 });
    }
  }
  return done;
}
