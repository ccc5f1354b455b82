// npm's CEL evaluator, as a second opinion on rules. Two of its orderings are replaced.

import { CelScalar, celEnv, celFunc, isCelUint, parse, plan } from "@bufbuild/cel";

const { BOOL, DOUBLE, INT, STRING, UINT } = CelScalar;

const ORDERINGS = {
  "_<_": (left, right) => left < right,
  "_<=_": (left, right) => left <= right,
  "_>_": (left, right) => left > right,
  "_>=_": (left, right) => left >= right,
};

const unwrap = (number) => (isCelUint(number) ? number.value : number);

const CORRECTIONS = Object.entries(ORDERINGS).flatMap(([name, holds]) => [
  // CEL orders strings by code points. The evaluator goes by UTF-16, which puts U+FFFF after U+10000.
  celFunc(name, [STRING, STRING], BOOL, (left, right) =>
    holds(Buffer.compare(Buffer.from(left), Buffer.from(right)), 0),
  ),
  // CEL puts all numbers on one line, where two are equal unless one is less. To order an integer and a
  // double the evaluator rounds the integer, as CEL's conformance suite expects, but its `==` is exact.
  // So 2^53 + 1 is neither less than, equal to nor greater than the double 2^53. Rules are exact
  // throughout, as JavaScript is between a bigint and a number.
  ...[INT, UINT]
    .flatMap((integer) => [
      [integer, DOUBLE],
      [DOUBLE, integer],
    ])
    .map((types) =>
      celFunc(name, types, BOOL, (left, right) => holds(unwrap(left), unwrap(right))),
    ),
]);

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
