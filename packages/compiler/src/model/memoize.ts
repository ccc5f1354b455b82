/**
 * Caches a function of one object for as long as the object lives. What the function reads must not
 * change afterwards.
 */
export function memoize<Owner extends object, Answer>(
  compute: (owner: Owner) => Answer,
): (owner: Owner) => Answer {
  const answers = new WeakMap<Owner, Answer>();
  return (owner) => {
    if (!answers.has(owner)) answers.set(owner, compute(owner));
    return answers.get(owner) as Answer;
  };
}
