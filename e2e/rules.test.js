// A rule has one verdict: in JavaScript, in C++, and by an evaluator of CEL.

import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { generate, schemaOf, toHex } from "#testing/schemas.js";
import { REQUIREMENTS } from "../tools/dist/system.js";
import { evaluate, TODAY } from "./fuzz/evaluate.js";
import { buildJudge, decodes } from "./support/cpp.js";
import { dice } from "./support/random-schema.js";
import { randomTrials } from "./support/rule-trials.js";
import { CONVERTERS, randomChoices } from "./support/value-forms.js";

const seed = Number(process.env.SEED ?? 1);
const VERSION = { ...TODAY, modules: { ...TODAY.modules, converters: CONVERTERS } };

/** Any fault but a rule's is thrown. */
function passes(action) {
  try {
    action();
    return true;
  } catch (error) {
    if (error.code === "rule-failed") return false;
    throw error;
  }
}

/** The shortest rules first, since they are the easiest to follow. */
function expectNone(disputes) {
  disputes.sort((first, second) => first.rule.length - second.rule.length);
  const shown = new Map(
    disputes.map(({ rule, bytes, verdict }) => [rule, { verdict, bytes: toHex(bytes) }]),
  );
  expect([...shown].slice(0, 5)).toEqual([]);
}

describe("random rules and values", { timeout: 400_000 }, () => {
  let random, schemas, cases;

  beforeAll(() => {
    random = dice(fc.sample(fc.gen(), { seed, numRuns: 1 })[0]);
    schemas = randomTrials(random);
    cases = schemas.trials.flatMap(({ samples, ...trial }) =>
      samples.map((bytes) => ({ ...trial, bytes, verdict: trial.holds(bytes) })),
    );
  }, 400_000);

  test("meet both verdicts often, for each type", () => {
    for (const type of ["Subject", "Order", "Fields", "Payloads"]) {
      const own = cases.filter((each) => each.type === type);
      const share = own.filter(({ verdict }) => verdict).length / own.length;
      expect(Math.min(share, 1 - share)).toBeGreaterThan(0.2);
    }
  });

  test("get CEL's verdict from decode and encode, in both modes and under any options", () => {
    const [schema, plain] = [schemas.files, schemas.plain].map(schemaOf);
    const boxed = () => schemas.convertible.filter(() => random.chance(2));
    const optionSets = random.times(6, 6, () => ({
      ...randomChoices(random),
      required: random.chance(3) ? ["trial.Subject.line", "trial.Subject.b_int64"] : [],
      types: Object.fromEntries(boxed().map((name) => [name, "converters#box"])),
    }));
    // Each set takes a share of the cases, and the defaults take all that are left.
    const left = new Set(cases);
    for (const [index, options] of [...optionSets, {}].entries()) {
      const lenient = evaluate(plain, options, VERSION);
      const modules = ["speed", "size"].map((optimize) =>
        evaluate(schema, { ...options, optimize }, VERSION),
      );
      // The options alone refuse some: a number holds only 53 bits, and a field may be required.
      const held =
        index === optionSets.length
          ? [...left]
          : cases.filter(
              ({ type, bytes }, at) => at % 7 === index && decodes(lenient[type], bytes),
            );
      for (const each of held) left.delete(each);
      expect(held.length).toBeGreaterThan(200);
      const disputes = held.flatMap((each) => {
        const { type, bytes, rule, verdict, holds } = each;
        const value = lenient[type].decode(bytes);
        // A `Date` drops nanoseconds, so the value may no longer be that of the bytes.
        const written =
          options.wellKnown === "native" ? holds(lenient[type].encode(value)) : verdict;
        return modules.flatMap((module, mode) =>
          [
            passes(() => module[type].decode(bytes)) !== verdict && "decode",
            passes(() => module[type].encode(value)) !== written && "encode",
          ]
            .filter(Boolean)
            .map((step) => ({
              ...each,
              rule: `${rule}, by ${step} for ${mode ? "size" : "speed"} under ${JSON.stringify(options)}`,
            })),
        );
      });
      expectNone(disputes);
    }
  });

  test.runIf(REQUIREMENTS.cpp.isMet())("get CEL's verdict from the C++ checker", async () => {
    const folder = generate(schemas.files);
    folder.write({ "modern.proto": schemas.files["modern.proto"] });
    const named = cases.map((each) => ({ ...each, type: `trial::${each.type}` }));
    const judge = await buildJudge(folder, [...new Set(named.map(({ type }) => type))]);
    const verdicts = await judge(named);
    expectNone(cases.filter(({ verdict }, index) => verdict !== verdicts[index]));
  });
});
