// npm's CEL evaluator, as a second opinion on rules. Only its order of strings is replaced.

import { CelScalar, celEnv, celFunc, parse, plan } from "@bufbuild/cel";

const { BOOL, STRING } = CelScalar;

const ORDERINGS = {
  "_<_": (left, right) => left < right,
  "_<=_": (left, right) => left <= right,
  "_>_": (left, right) => left > right,
  "_>=_": (left, right) => left >= right,
};

// CEL orders strings by code points. The evaluator goes by UTF-16, which puts U+FFFF after U+10000.
const CORRECTIONS = Object.entries(ORDERINGS).map(([name, holds]) =>
  celFunc(name, [STRING, STRING], BOOL, (left, right) =>
    holds(Buffer.compare(Buffer.from(left), Buffer.from(right)), 0),
  ),
);

/** Returns a function from an expression to a function from `this` to the verdict. */
export function celCompiler(registry) {
  const environment = celEnv({ registry, funcs: CORRECTIONS });
  return (expression) => {
    const evaluate = plan(environment, parse(expression));
    return (subject) => {
      const verdict = evaluate({ this: subject });
      if (typeof verdict !== "boolean") throw new Error(`${expression}: ${verdict}`);
      return verdict;
    };
  };
}
