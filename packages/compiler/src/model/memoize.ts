/** For questions about a finished part of the model that are asked once for each of its members. */
export function memoize<Owner extends object, Answer>(
  compute: (owner: Owner) => Answer,
): (owner: Owner) => Answer {
  const answers = new WeakMap<Owner, Answer>();
  return (owner) => {
    if (!answers.has(owner)) answers.set(owner, compute(owner));
    return answers.get(owner) as Answer;
  };
}
