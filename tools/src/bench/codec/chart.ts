import type { Result } from "./race.ts";
import { lead } from "./results.ts";

const [WIDTH, LEFT, TOP, ROW, LONGEST] = [640, 160, 48, 24, 420];

/** An SVG with a bar for each case: our speed divided by the fastest peer's. */
export function drawChart(results: Result[], place: string): string {
  const cases = results.toSorted(
    (first, second) => Number(first.operation !== "decode") - Number(second.operation !== "decode"),
  );
  const bottom = TOP + cases.length * ROW;
  const unit = Math.round(LONGEST / Math.max(1, ...cases.map(lead)));
  const bars = cases.map((result, at) => {
    const isDecode = result.operation === "decode";
    const [top, length] = [TOP + at * ROW, Math.round(lead(result) * unit)];
    return `<text x="${LEFT - 8}" y="${top + 15}" text-anchor="end">${isDecode ? "decode" : "encode"} ${result.subject.name}</text>
  <rect x="${LEFT}" y="${top + 2}" width="${length}" height="${ROW - 6}" fill="${isDecode ? "#2b6cb0" : "#2f855a"}"/>
  <text x="${LEFT + Math.max(length, unit) + 6}" y="${top + 15}">${lead(result).toFixed(2)}×</text>`;
  });
  const title = `Speed ÷ the fastest other library's, in ${place}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#1a202c">
  <title>${title}</title>
  <rect width="100%" height="100%" fill="#fff"/>
  <text x="${LEFT}" y="28" font-size="15" font-weight="bold">${title}</text>
  ${bars.join("\n  ")}
  <path d="M${LEFT + unit} ${TOP - 4}V${bottom + 4}" stroke="#1a202c" stroke-dasharray="4 3"/>
  <text x="${LEFT + unit}" y="${bottom + 20}" text-anchor="middle">the fastest other</text>
</svg>
`;
}
