// Generated code, the interpreter and `reflect` are three ways to the same JSON.

import { deepStrictEqual, ok } from "node:assert/strict";
import { inspect } from "node:util";
import { DecodeError, EncodeError } from "@adtproto/runtime";
import { fromJson, fromJsonString, toJson, toJsonString } from "@adtproto/runtime/reflect";
import { CONVERTERS } from "../support/value-forms.js";
import { damageText, damageValue } from "./damage.js";
import { evaluate, TODAY } from "./evaluate.js";

const VERSION = { ...TODAY, modules: { ...TODAY.modules, converters: CONVERTERS } };

export const moduleOf = (schema, options) => evaluate(schema, options, VERSION);

/** Unlike `deepStrictEqual`, it tells the order of keys and of a Map's entries. */
const spell = (value) =>
  inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, compact: true });

export function outcomeOf(Failure, action) {
  try {
    return { value: action() };
  } catch (error) {
    // A cause of another kind is an exception that the runtime caught on its way out.
    if (!(error instanceof Failure) || error.cause instanceof RangeError) throw error;
    return { code: error.code, message: error.message };
  }
}

export function randomWriteOptions(random) {
  if (random.chance(2)) return undefined;
  return {
    alwaysEmitImplicit: random.chance(2),
    enumAsInteger: random.chance(2),
    useProtoFieldName: random.chance(2),
    prettySpaces: random.pick([undefined, 2]),
  };
}

function randomReadOptions(random) {
  if (random.chance(2)) return undefined;
  return { ignoreUnknownFields: random.chance(2), ...randomDepth(random) };
}

const randomDepth = (random) => (random.chance(6) ? { maxDepth: random.int(1, 5) } : {});

/** For each type of the schema, checks that throw unless the three ways agree. */
export function agreementsOf(schema, options) {
  const [speed, size] = ["speed", "size"].map((optimize) =>
    moduleOf(schema, { ...options, optimize }),
  );
  const nameOf = (typeName, test) =>
    Object.keys(size).find(
      (name) => !name.startsWith("$") && size[name]?.typeName === typeName && test(name),
    );
  const codecs = Object.keys(size).filter((name) => size[name]?.wellFormed && size[name].create);
  return codecs.flatMap((name) => {
    const { typeName } = size[name];
    const json = nameOf(typeName, (each) => size[each].stringify);
    const handle = nameOf(typeName, (each) => /Schema(\$|_\d+)*$/.test(each) && each !== name);
    return agreementOf(speed[name], [speed[json], size[json]], size[handle]);
  });
}

/**
 * Only `reflect` takes a number past 2^53 as it is. Such a number also counts towards the limit on
 * faults, so that among very many missing fields the others may name a different one.
 */
function isOnlyForReflect({ code, message }, method, input) {
  if (code !== "missing-field") return message?.includes("past 2^53");
  if (method === "parse") return hasHugeNumber(JSON.parse(input));
  return method === "decode" && hasHugeNumber(input);
}

function hasHugeNumber(json, seen = new Set()) {
  if (typeof json === "number") return Math.abs(json) > Number.MAX_SAFE_INTEGER;
  if (typeof json !== "object" || json === null || seen.has(json)) return false;
  seen.add(json);
  return Object.values(json).some((item) => hasHugeNumber(item, seen));
}

function agreementOf(codec, generated, schema) {
  const reflected = {
    stringify: (...rest) => toJsonString(schema, ...rest),
    encode: (...rest) => toJson(schema, ...rest),
    parse: (...rest) => fromJsonString(schema, ...rest),
    decode: (...rest) => fromJson(schema, ...rest),
  };

  function agreed(method, input, options) {
    const Failure = method === "parse" || method === "decode" ? DecodeError : EncodeError;
    try {
      const attempt = (way) => outcomeOf(Failure, () => way[method](input, options));
      const outcomes = generated.map(attempt);
      if (!isOnlyForReflect(outcomes[0], method, input)) outcomes.push(attempt(reflected));
      // It also starts a path with the type's own name, where the module has had to choose another.
      const spelled = outcomes.map(({ message, ...rest }) =>
        spell({ ...rest, message: message?.replace(/^[\w$]+/, "") }),
      );
      for (const other of spelled) deepStrictEqual(spelled[0], other);
      return outcomes[0];
    } catch (cause) {
      const call = `${codec.typeName}: ${method}(${spell(input)}, ${spell(options)})`;
      throw new Error(call, { cause });
    }
  }

  /** Gives the text, unless the value is refused. */
  function write(value, options) {
    const [text, json] = ["stringify", "encode"].map((method) => agreed(method, value, options));
    const binary = outcomeOf(EncodeError, () => codec.encode(value, options));
    if (binary.code) deepStrictEqual([text, json], [binary, binary]);
    else if (text.code) deepStrictEqual(json, text);
    else deepStrictEqual(JSON.parse(text.value), json.value);
    return text.value;
  }

  function read(text, options) {
    const outcome = agreed("parse", text, options);
    if (outcome.code === undefined) {
      deepStrictEqual(codec.check(outcome.value), []);
      const again = write(outcome.value);
      ok(again !== undefined, `${text} is read, but cannot be written`);
      deepStrictEqual(agreed("parse", again).value, outcome.value);
    }
    return outcome;
  }

  /** Tries the text, and damaged forms of it and of its value. Gives what became of each. */
  function probe(random, text) {
    const options = randomReadOptions(random);
    const { value, code } = read(text, options);
    const json = JSON.parse(text);
    for (const each of [json, damageValue(random, json)]) agreed("decode", each, options);
    const outcomes = [code, read(damageText(random, text, text), options).code].map((each) =>
      each ? "refused" : "read",
    );
    if (code) return outcomes;
    const writing = { ...randomWriteOptions(random), ...randomDepth(random) };
    return [
      ...outcomes,
      ...[value, damageValue(random, value)].map((each) =>
        write(each, writing) === undefined ? "unwritable" : "written",
      ),
    ];
  }

  return { codec, schema, write, read, probe };
}
