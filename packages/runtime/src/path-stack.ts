/**
 * A step in a path: a property of a message, or a dotted chain of them. The root and a branch's
 * body have none. "" adds no step either, and is the only field of a wrapper message.
 */
export type Key = string | undefined;

/** A position in a list, or a key of a map. */
export type Index = number | string | bigint | boolean | undefined;

/**
 * Where a reader or writer is in the value. Entering a message costs two stores; a path is only
 * built from them once something is wrong.
 */
export interface PathStack {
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
export function descend(pathStack: PathStack, key: Key, index: Index): boolean {
  const depth = pathStack.depth++;
  pathStack.steps[2 * depth] = key;
  pathStack.steps[2 * depth + 1] = index;
  return depth < pathStack.maxDepth;
}

export function tooDeep(pathStack: PathStack): string {
  return `nested deeper than maxDepth (${pathStack.maxDepth})`;
}

/** The keys and indexes that lead to a field of the open message. */
export function stepsTo(pathStack: PathStack, key?: Key, index?: Index): Index[] {
  return [...pathStack.steps.slice(0, 2 * pathStack.depth), key, index];
}

export function formatPath(root: string, steps: Index[]): string {
  return steps.reduce<string>((path, step, slot) => {
    if (step === undefined) return path;
    if (slot % 2) return `${path}[${typeof step === "string" ? JSON.stringify(step) : step}]`;
    return step ? `${path}.${step}` : path;
  }, root);
}
