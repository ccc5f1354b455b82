const LINE_SEPARATOR = "\u2028";
export const HAZARD = `'\`\${x}${LINE_SEPARATOR}`;

/** Schemas whose names or text break a naive generator. Each file stands for one kind. */
export const AWKWARD = {
  "branches.adt": `package branches;
    data Token {
      branch IO { int fd; }
      branch Type = string;
      branch Eof;
      branch Null, NULL, True;
      branch New { int type; int value; }
      branch Token { int token; }
      branch Swap = int;
      branch lower { int a; }
      branch Value = int;
      enum TokenType { DOMAIN; }
      optional string type;
      optional int value;
    }`,
  "enums.adt": `package enums;
    enum Color { NONE; RED; COLOR_RED; red; NONE_1; option; reserved; __proto__; constructor; }
    enum Size { NONE; Size_MAX; EINVAL; well_formed; }
    message Uses { Size size [default = NONE]; enum In { NONE; Clear; } optional In in; }`,
  "globals.adt": `package function.v1;
    message Object { map<string, Map> map; bytes data; Error error; }
    message Error { optional Symbol symbol; }
    message Map { optional Uint8Array array; }
    message Symbol {} message Uint8Array { bytes bytes [default = "a"]; }
    message delete { int64 new [jstype = JS_STRING]; } message String {} message Array { repeated int a; }
    message undefined {} message string {} message globalThis {} message exports {} message require {}
    message NaN { double d [default = nan]; } message __proto__ {} enum Promise { then; } alias any = int;
    message UsesKeywords { .function.v1.string s; delete d; any a; }`,
  "properties.adt": `package properties;
    message Inherited { bool constructor; optional string toString; optional int valueOf; optional int __proto__; }
    message Locals { int reader; int tag; int end; int unknown; int result; int class; int undefined; int _1; int key; repeated int item; }
    message Accessors {
      optional string foo; int has_foo; repeated int bar; int bar_size; int descriptor; int errno; int linux; int assert;
      map<int, int> baz; message BazEntry {} oneof pick { int one; } int pick_case; enum Kind { kOne; }
      int Accessors; int a1b; int a1_b; int concept;
    }
    message Overloads {
      optional string s; int set_s; int clear_s; int mutable_s; int release_s;
      repeated Overloads r; string add_r; repeated string mutable_r; repeated int clear_r;
      optional Overloads m; optional Overloads mutable_m; optional Overloads clear_m; optional string set_m;
      optional int i; repeated int set_i; optional int set_has_i; optional int has_set_i;
    }`,
  "exports.adt": `package exports;
    message Foo {} message encodeFoo {} message Outer { message Inner { int a; } } message Outer_Inner { int b; }
    message group { optional .exports.group inner; } message self {} message well_formed {}`,
  "uses-exports.adt": 'package uses; import "exports.adt"; message Foo { exports.encodeFoo e; }',
  "lower-case.adt": `package lower_case; enum value { A; } enum name { B; } message a {}
    message M { oneof clear_x { int _constinit; } int x_case; repeated int p [packed = true]; int _p_cached_byte_size; }`,
  "lite.adt": `package lite; option optimize_for = LITE_RUNTIME;
    data Request { branch GetTypeName {} } enum Color { RED; } message Color_names {}`,
  "bare.adt":
    "message TableStruct_bare_2eadt_2eproto {} message FILE {} message clock {} message std {} enum Exit { exit; main; } message EOF { FILE file; }",
  "keyword-package.adt": "package time.delete.linux; message M { int a; }",
  "text.adt": String.raw`package text;
    // Matches users/*/posts and */ too.
    message Commented {
      // Ends in a backslash \
      int first;
      /* Ends in a trigraph ??/ */
      int second; // ${LINE_SEPARATOR} throw 1;
      string quoted [default = "\"\\${HAZARD}??/</script>\n"];
    }`,
  [`file ${HAZARD}.adt`]:
    "package filename; message Named { string s; check cpp { return true; } }",
  "a/id.adt": "package a; message Id { int a; } enum Level { LOW; }",
  "b/id.adt": `package b; import "../a/id.adt"; import "../file ${HAZARD}.adt";
    message Id { a.Id x; optional filename.Named named; } message Map { map<int, a.Level> levels; }`,
  "a/more.adt": 'package a; import "./id.adt"; message More { Id id; } enum Depth { LOW; }',
  "options.adt": `package options; option optimize_for = CODE_SIZE; option go_package = "a/b"; option deprecated = true;
    data Old { option deprecated = true; branch Gone = string [deprecated = true, ctype = STRING, json_name = "g"]; branch Next = Old [lazy = true]; }
    enum Twin { option allow_alias = true; ONE; TWIN_ONE = 0 [deprecated = true]; reserved 5 to max; reserved "TWO"; }
    message Wide { extensions 10 to 20; double big [default = 1e30]; uint64 max [default = 18446744073709551615]; }`,
};

/** As deep as a schema may nest, and so deeper than protoc can. */
export const DEEP = `${Array.from({ length: 100 }, (_, level) => `message L${level} { optional L${Math.min(level + 1, 99)} next; map<int, int> m;`).join("\n")}${"}".repeat(100)}`;
