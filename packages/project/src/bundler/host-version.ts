import { problem } from "../problems.ts";
import { DiagnosticError } from "../render.ts";

/** The versions of a tool that a plugin works with. */
export interface HostRange {
  /** As users write it, such as "Rollup". */
  readonly name: string;
  readonly lowest: string;
  /** The first version that is too new. */
  readonly below: string;
}

/**
 * Peer ranges are not enough: the all-in-one package accepts any version, and some package managers
 * only warn. A pre-release counts as its release.
 * @throws DiagnosticError if `version` is outside the range, or unknown.
 */
export function checkHostVersion(range: HostRange, version: string | undefined): void {
  const { name, lowest, below } = range;
  if (version !== undefined && compare(version, lowest) >= 0 && compare(version, below) < 0) return;
  const found = version === undefined ? `this version of ${name}` : `${name} ${version}`;
  const message = `${found} is not supported: adtproto needs ${name} >=${lowest} <${below}`;
  throw new DiagnosticError([problem("unsupported-host", "adtproto", message)]);
}

function compare(first: string, second: string): number {
  const partOf = (version: string, index: number): number =>
    Number.parseInt(version.split(".")[index] ?? "0", 10) || 0;
  return [0, 1, 2].map((index) => partOf(first, index) - partOf(second, index)).find(Boolean) ?? 0;
}
