/**
 * A property of a message, or a dotted chain of them. The root and a branch's body have none,
 * because neither adds a step to the path. Nor does "", the field of a message that stands for it.
 */
export type Key = string | undefined;

/** A position in a list, or a key of a map. */
export type Index = number | string | bigint | boolean | undefined;

/**
 * Where a reader or writer is in the value. Entering a message costs two stores; a path is only
 * built from them once something is wrong.
 */
export interface Trail {
  /** A key and an index for each open message. Slots past `depth` are left over. */
  readonly steps: (Key | Index)[];
  depth: number;
  maxDepth: number;
}

export const DEFAULT_MAX_DEPTH = 1000;

export const MISSING = "required field is missing";

/** For generated code, which counts down: a small integer, and no more than `maxDepth` allows. */
export function depthLimit(options: { maxDepth?: number | undefined } | undefined): number {
  const { maxDepth = DEFAULT_MAX_DEPTH } = options ?? {};
  return maxDepth > 0 ? Math.min(maxDepth, 2 ** 20) | 0 : 0;
}

/** Returns false if the message lies past the depth limit. */
export function descend(trail: Trail, key: Key, index: Index): boolean {
  const depth = trail.depth++;
  trail.steps[2 * depth] = key;
  trail.steps[2 * depth + 1] = index;
  return depth < trail.maxDepth;
}

export function tooDeep(trail: Trail): string {
  return `nested deeper than maxDepth (${trail.maxDepth})`;
}

/** The keys and indexes that lead to a field of the open message. */
export function stepsTo(trail: Trail, key?: Key, index?: Index): Index[] {
  return [...trail.steps.slice(0, 2 * trail.depth), key, index];
}

export function formatPath(root: string, steps: Index[]): string {
  return steps.reduce<string>((path, step, slot) => {
    if (step === undefined) return path;
    if (slot % 2) return `${path}[${typeof step === "string" ? JSON.stringify(step) : step}]`;
    return step ? `${path}.${step}` : path;
  }, root);
}
