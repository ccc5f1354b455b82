import { judge } from "../report.ts";
import { measureLatency } from "./latency.ts";
import { measureMemory } from "./memory.ts";

export async function benchWatch(): Promise<void> {
  const quotient = (what: string, part: number, whole: number, unit: string, limit: number): void =>
    judge(
      `${what}, ${part.toFixed(1)} ${unit} ÷ ${whole.toFixed(1)} ${unit}`,
      part / whole,
      "at most",
      limit,
    );
  const { small, large, cold } = await measureLatency();
  quotient("\nSave to artifacts, 1,000 schemas ÷ 10", large, small, "ms", 2);
  quotient("The same, 1,000 schemas ÷ a cold build", large, cold, "ms", 0.5);
  const { before, after } = await measureMemory();
  quotient("Heap, after 1,000 edits ÷ before", after / 2 ** 20, before / 2 ** 20, "MiB", 1.05);
}
