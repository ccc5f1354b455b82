/** In Markdown, as docs/performance.md has it. */
export function printTable(title: string, rows: string[][]): void {
  const [head = [], ...body] = rows;
  const widths = head.map((_, column) =>
    Math.max(...rows.map((row) => `${row[column]}`.length), 3),
  );
  const line = (row: string[]): string =>
    `| ${row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log(`\n${title}\n\n${[head, rule, ...body].map(line).join("\n")}`);
}

/** Prints a figure beside its target. A miss fails the run. */
export function judge(
  what: string,
  figure: number,
  bound: "at least" | "at most",
  target: number,
): void {
  const isMet = bound === "at least" ? figure >= target : figure <= target;
  console.log(
    `${what}: ${Number.isInteger(figure) ? figure : figure.toFixed(2)} (${bound} ${target}: ${isMet ? "met" : "MISSED"})`,
  );
  if (!isMet) process.exitCode = 1;
}
