/**
 * Whether two tokens of a rule are printed with no space between them. A rule's text is its default
 * error message, so it gets this canonical spacing and formatting cannot change it.
 */
export function gluesInRule(previous: string, next: string): boolean {
  if (/^[-([.!]$/.test(previous) || /^[)\],]$/.test(next)) return true;
  // A number would swallow the dot.
  if (next === ".") return !/^\.?\d/.test(previous);
  if (next === "(") return /^\w+$/.test(previous) && previous !== "in";
  return /^[bB]$/.test(previous) && /^["']/.test(next);
}
