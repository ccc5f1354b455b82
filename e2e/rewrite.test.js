import {
  emitDescriptor,
  emitProto,
  format,
  implicitNumbers,
  pin,
} from "@adtproto/compiler/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { schemaOf } from "#testing/schemas.js";
import { printAdt } from "./support/print-schema.js";
import { dice, randomSchema } from "./support/random-schema.js";

const seed = Number(process.env.SEED ?? 1);

const MORE = `extend google.protobuf.MessageOptions { Note note = 50000; }
  message Note { repeated string lines; repeated Note inner; extensions 9 to 10; }
  open data Noted {
    option (note) = { lines: ["${"a".repeat(50)}", "${"b".repeat(50)}"] inner < lines: "c" > inner [{}, { inner {} }] };
    branch One, Two [deprecated = true], Three;
    branch Four = string [default = "${"d".repeat(60)}", json_name = "${"e".repeat(40)}"];
    check cpp { return  true; /* } */ };
  };
  message Page<T> { repeated T items; optional Page<T> next; check (size(items) < 9u); }
  data Either<A, B> { branch Left = Page<A>; branch Right { B value; check (has(value)); } }
  alias Small = int check (this >= -1) "${"f".repeat(70)}" check (!(this in [3, 4, 0x10]));
  alias Both = Either<Page<Small>, Note> check (type == Left || size(right.value.lines) > 0);
  message Ruled {
    map<string, Either<Both, string>> all; bytes seal;
    check (all.all(key, key.startsWith("${"g".repeat(50)}") || key in ["${"h".repeat(40)}", "i"]) && seal != b"j");
  }
  service Notes { rpc Get(Note) returns (stream Noted) { option deprecated = true; } }`;

const SPACES = [" ", " ", "  ", "\t", "\n", "\n    "];
const COMMENTS = [
  " /* $ */ ",
  " // $\n",
  "\n// $\n",
  "\n\n// $\n\n",
  "\n/* $\n * more */\n",
  "\n\n",
  "\n// $\n\n",
  "\n/* $ */ ",
];
const TOKEN = /\{ return.*?\*\/ \}|b?"[^"]*"|-?[\w.]+|[=!>]=|&&|\|\||\S/g;

/** A random schema, and a function that joins its tokens with what `choose` picks after each. */
function subject(gen) {
  const random = dice(gen);
  const text = printAdt(randomSchema(random, "p")).replace(
    ";",
    '; import "google/protobuf/descriptor.proto";',
  );
  const tokens = `${text}\n${MORE}`.match(TOKEN);
  const pick = (choices) => choices[gen(fc.nat, choices.length - 1)];
  const join = (choose) =>
    tokens
      .map((token, at) => token + choose(token, tokens[at + 1]).replace("$", `note${at}`))
      .join("");
  return { pick, join };
}

const holds = (check) =>
  fc.assert(
    fc.property(fc.gen(), (gen) => check(subject(gen))),
    { seed, numRuns: 30, endOnFailure: true },
  );
const commentsOf = (text) =>
  text.match(/\/\/[^\n]*|\/\*[\s\S]*?\*\//g).map((comment) => comment.replace(/\n */, "\n"));
const messagesOfRules = (text) =>
  [...schemaOf(text).declarations.values()].flatMap(({ rules = [] }) =>
    rules.map(({ message }) => message),
  );
const formatted = (text) => format(schemaOf(text).source);

test.each([
  ["format", formatted],
  ["pin", (text) => pin(schemaOf(text))],
])("%s keeps the descriptor, the rules and comments anywhere, and is idempotent", (_, rewrite) => {
  holds(({ pick, join }) => {
    const text = join(() => pick(pick([SPACES, SPACES, SPACES, COMMENTS])));
    const result = rewrite(text);
    expect(emitDescriptor(schemaOf(result))).toEqual(emitDescriptor(schemaOf(text)));
    expect(messagesOfRules(result)).toEqual(messagesOfRules(text));
    expect(commentsOf(result)).toEqual(commentsOf(text));
    expect(result).toContain("{ return  true; /* } */ }");
    expect(rewrite(result)).toBe(result);
  });
});

test("pin leaves no number implicit", () => {
  holds(({ join }) => {
    expect(implicitNumbers(schemaOf(pin(schemaOf(join(() => " ")))))).toEqual([]);
  });
});

test("format gives one layout, whatever the spacing was", () => {
  holds(({ pick, join }) => {
    // A long rule keeps its line breaks.
    let isInRule = false;
    const text = join((token, next) => {
      isInRule = next === "check" || (isInRule && token !== ";");
      return pick(isInRule ? SPACES.filter((space) => !space.includes("\n")) : SPACES);
    });
    expect(formatted(text)).toBe(formatted(join(() => " ")));
  });
});

test("format leaves each comment with the declaration that it documents", () => {
  holds(({ pick, join }) => {
    // A spare semicolon would stand between a comment and its declaration.
    const text = join((token, next) =>
      /^[;{},]$/.test(token) && next !== ";" ? pick([...SPACES, ...COMMENTS]) : " ",
    );
    expect(emitProto(schemaOf(formatted(text)))).toBe(emitProto(schemaOf(text)));
  });
});
