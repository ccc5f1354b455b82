import { emitProto } from "@adtproto/compiler";
import { describe, expect, test } from "vitest";
import { protoc } from "#testing/commands.js";
import { compile, generate, load, schemaOf, toHex } from "#testing/schemas.js";

const LIBRARY = `
  data Result<T, E> { branch Ok = T; branch Err = E; }
  message Page<T> { repeated T items; optional string next; }
  message User { string name; }`;

/** Each as its code, its message, and the text that it points at. */
function faultsOf(source) {
  const at = ({ source, span }) => source.text.slice(span.start, span.end);
  return compile(source).diagnostics.map(
    (each) =>
      `${each.code}: ${each.message} @ ${at(each)}${each.related ? ` @ ${at(each.related)}` : ""}`,
  );
}

const namesOf = (source) => [...schemaOf(source).declarations.keys()];

describe("an instance", () => {
  test("has the bytes of the type written out", () => {
    const generic = load(`${LIBRARY} message Reply { Result<Page<User>, string> result; }`);
    const plain = load(`message User { string name; }
      message Users { repeated User items; optional string next; }
      data Outcome { branch Ok = Users; branch Err = string; }
      message Reply { Outcome result; }`);
    for (const result of [
      { type: "Ok", value: { items: [{ name: "a" }], next: "b" } },
      { type: "Err", value: "no" },
    ]) {
      const bytes = generic.Reply.encode({ result });
      expect(toHex(bytes)).toBe(toHex(plain.Reply.encode({ result })));
      expect(generic.Reply.decode(bytes)).toEqual({ result });
    }
  });

  test("in a field is lowered inside the field's type, once, and is not exported", () => {
    const source = `${LIBRARY} message Reply { Result<Page<User>, string> a; map<int, Page<User>> b; }`;
    expect(namesOf(source)).toEqual([
      "User",
      "Reply",
      "Reply.Page_User",
      "Reply.Result_Page_User_string",
    ]);
    expect(Object.keys(load(source)).filter((name) => /^[^$]*Page/.test(name))).toEqual([]);
  });

  test("gives way to a declared type, and to another instance of its name", () => {
    const source = `${LIBRARY} message Other { message User {} }
      message M { message Page_User {} Page<User> a; Page<Other.User> b; }`;
    expect(namesOf(source).slice(-2)).toEqual(["M.Page_User_2", "M.Page_User_3"]);
  });

  test("with an alias is a declared type, whose inner types can be named", () => {
    const module = load(`
      data Tree<T> { enum Side { LEFT; RIGHT; } branch Leaf = T; branch Fork { repeated Tree<T> kids; Side side [default = RIGHT]; } }
      message Holder { Words.Fork fork; Words.WordsType kind; }
      alias Words = Tree<string>;
      service Grove { rpc Grow(Words) returns (Words); }`);
    const leaf = { type: "Leaf", value: "a" };
    const value = module.Words.from({ type: "Fork", kids: [leaf] });
    expect(value).toEqual({ type: "Fork", kids: [leaf], side: "RIGHT" });
    expect(module.WordsJson.parse(module.WordsJson.stringify(value))).toEqual(value);
    expect(module.Holder.from({ fork: { kids: [leaf] }, kind: "Leaf" }).fork.side).toBe(
      module.Tree_Side.RIGHT,
    );
    expect(module.Grove.grow.requestDeserialize(module.Words.encode(leaf))).toEqual(leaf);
  });

  test("may be its own argument, and lead back to itself through others", () => {
    const source = `message Even<T> { T item; optional Odd<T> next; } message Odd<T> { optional Even<T> next; }
      message Box<T> { optional T inner; } alias Boxes = Box<Boxes>; alias Chain = Even<int>;`;
    expect(namesOf(source)).toEqual(["Boxes", "Chain", "Chain.Odd_int32"]);
    const value = { item: 1, next: { next: { item: 2 } } };
    expect(load(source).Chain.decode(load(source).Chain.encode(value))).toEqual(value);
  });

  test("of an imported type brings the imports that it needs into the .proto, and no others", async () => {
    const files = {
      "x.adt": 'import "box.adt"; message M { Box<int> box; Boxes boxes; }',
      "box.adt": `import "money.adt"; import "marks.adt";
        message Box<T> { option (mark) = "a"; repeated T items [packed = true]; Money price; }
        alias Boxes = map<string, Box<bool>>;`,
      "money.adt": "message Money { int cents; }",
      "marks.adt":
        'import "google/protobuf/descriptor.proto"; extend google.protobuf.MessageOptions { string mark = 50000; }',
    };
    const folder = generate(files);
    expect(
      folder
        .read("x.adt.proto")
        .match(/(?<=import ")[\w.]+/g)
        .sort(),
    ).toEqual(["marks.adt.proto", "money.adt.proto"]);
    const { stderr } = await protoc(["-o", "out.pb", "x.adt.proto", "box.adt.proto"], {
      cwd: folder.root,
    });
    expect(stderr).toBe("");
    const { M } = folder.load();
    expect(toHex(M.encode(M.from({ box: { items: [1, 2], price: { cents: 3 } } })))).toBe(
      "0a 08 0a 02 01 02 12 02 08 03",
    );
  });

  test("has its lowered name in a .proto that imports it", () => {
    const files = {
      "x.proto": 'syntax = "proto2"; import "m.adt"; message P { optional M.Page_User page = 1; }',
      "m.adt": `${LIBRARY} message M { Page<User> page; }`,
    };
    expect(faultsOf(files)).toEqual([]);
  });

  test("takes the value options, and `required` by the generic type's name", () => {
    const { M } = load(`${LIBRARY} message M { Page<int64> page; }`, {
      int64: "string",
      required: ["Page.next"],
    });
    expect(M.from({ page: { items: [1], next: "" } }).page.items).toEqual(["1"]);
    expect(() => M.from({ page: {} })).toThrow("M.page.next: required field is missing");
  });
});

test("a generic type alone is not in the .proto", () => {
  expect(emitProto(schemaOf(LIBRARY)).match(/(?<=message )\w+/g)).toEqual(["User"]);
});

test("no word has become reserved", () => {
  const source =
    "message check {} message data<T> { T t; } message M { check check; data<int> data; }";
  expect(load(source).M.check({ check: {}, data: { t: 1 } })).toEqual([]);
});

test.each([
  ["message M { Page p; }", "type-arguments: Page takes 1 type argument, not 0 @ Page"],
  ["alias X = Result<int>;", "type-arguments: Result takes 2 type arguments, not 1 @ Result<int>"],
  ["message M { User<int> u; }", "type-arguments: User is not generic @ <int>"],
  ["message G<T> { T<int> t; }", "type-arguments: T is not generic @ <int>"],
  ["message M { Page<Usr> p; }", "unknown-type: unknown type Usr; did you mean User? @ Usr"],
  ["message G<Item> { Itme i; }", "unknown-type: unknown type Itme; did you mean Item? @ Itme"],
  [
    "message M { Page<map<int, int>> p; }",
    "invalid-map: a type argument cannot be a map @ map<int, int>",
  ],
  ["message M { map<Page<int>, int> m; }", "invalid-map: this type cannot be a map's key @ Page"],
  ["message G<T, T> {}", "duplicate-name: T is already declared on line 1 @ T"],
  ["message G<T> { message T {} }", "duplicate-name: T is already declared on line 1 @ T"],
  ["message G<string> {}", "invalid-name: string is a scalar type @ string"],
  [
    "message G<T> { alias A = T; }",
    "unsupported: an alias inside a generic type is not supported @ A",
  ],
  [
    "message G<T> { message H<U> {} }",
    "unsupported: a generic type inside a generic type is not supported @ H",
  ],
  [
    "message G<T> { enum E { A; } } message M { G.E e; }",
    "invalid-generic: G.E lies inside the generic type G @ G.E",
  ],
  ["message G<T> { T t [default = 1]; }", "invalid-option: default does not apply here @ default"],
  [
    "service S { rpc R(Page<int>) returns (User); }",
    "unnamed-instance: an rpc needs an instance with a name @ Page<int>",
  ],
  [
    "message H { extensions 1; } extend H { Page<int> p = 1; }",
    "unnamed-instance: an extension needs an instance with a name @ Page<int>",
  ],
  [
    "message G<K> { map<K, int> m; } message M { Page<G<double>> p; }",
    "invalid-map: in G<double>: this type cannot be a map's key @ Page<G<double>> @ m",
  ],
  [
    "message G<T> { repeated T t [packed = true]; } alias X = G<Page<int>>;",
    "invalid-option: in G<Page<int32>>: packed applies only to repeated numbers, bools and enums @ G<Page<int>> @ packed",
  ],
  [
    "enum E { A = 1; } message G<T> { map<int, T> m; } alias X = G<E>;",
    "invalid-map: in G<E>: an enum in a map must start with 0 @ G<E> @ m",
  ],
  [
    "message G<T> { optional G<Page<T>> g; } alias X = G<int>;",
    "endless-generic: this instance of G needs a larger one, and so on without end @ G<Page<T>>",
  ],
  [
    "message A<T> { B<T> b; } message B<T> { message In {} optional A<In> a; }",
    "endless-generic: this instance of A needs a larger one, and so on without end @ A<In>",
  ],
])("%s is refused", (source, fault) => {
  expect(faultsOf(source + LIBRARY)).toEqual([fault]);
});

test("a type may lead back to itself with other arguments, as long as they do not grow", () => {
  const source =
    "message G<A, B> { optional G<B, A> swapped; optional G<Page<int>, A> fixed; } alias X = G<int, bool>;";
  expect(faultsOf(source + LIBRARY)).toEqual([]);
});

test("finite expansion stops at a limit", () => {
  const level = (at) => `message L${at}<T> { L${at + 1}<A<T>> a; L${at + 1}<B<T>> b; }`;
  const levels = Array.from({ length: 60 }, (_, at) => level(at)).join("");
  expect(
    faultsOf(`message A<T> {} message B<T> {} ${levels} message L60<T> {} alias X = L0<int>;`),
  ).toEqual([expect.stringMatching(/^too-many-instances: .*10000.* @ L0<int>$/)]);
  expect(faultsOf(`message M { ${"Page<".repeat(5000)}int${">".repeat(5000)} p; }`)).toEqual([
    expect.stringContaining("nesting-too-deep"),
  ]);
});
