/**
 * Whether no space goes between two tokens of a rule. A rule's text is the message of its fault,
 * so it is spaced by this and not as it was typed, and formatting cannot change it.
 */
export function gluesInRule(previous: string, next: string): boolean {
  if (/^[-([.!]$/.test(previous) || /^[)\],]$/.test(next)) return true;
  // A number would swallow the dot.
  if (next === ".") return !/^\.?\d/.test(previous);
  if (next === "(") return /^\w+$/.test(previous) && previous !== "in";
  return /^[bB]$/.test(previous) && /^["']/.test(next);
}
