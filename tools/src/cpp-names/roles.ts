/** What a probed name is given to. */
export const ROLES = [
  "field",
  "nestedType",
  "nestedValue",
  "message",
  "enum",
  "value",
  "package",
] as const;

export type Role = (typeof ROLES)[number];

/** Every name of the probe's own holds this, in some case, so that none is taken for a candidate. */
export const MARK = /zq/i;

/** Fields of every kind, so that protoc writes each of its code paths around the probed name. */
const FIELDS = `
  required string zq_a = 1;
  optional bytes zq_b = 2 [default = "x"];
  optional ZqOther zq_c = 3;
  repeated ZqOther zq_d = 4;
  repeated string zq_e = 5;
  repeated sint32 zq_f = 6 [packed = true];
  optional ZqEnum zq_g = 7;
  repeated ZqEnum zq_h = 8 [packed = true];
  map<string, ZqOther> zq_i = 9;
  oneof zq_j { string zq_k = 10; ZqOther zq_l = 11; }
  optional double zq_m = 12;
  optional float zq_n = 13;
  required int64 zq_o = 14;
  optional uint64 zq_p = 15;
  optional fixed32 zq_q = 16;
  optional bool zq_r = 17;
  extensions 100 to 199;`;

/** A .proto file in a package of its own that has `name` in the given role. */
export function probeSchema(id: string, role: Role, name: string, isLite: boolean): string {
  const only = (wanted: Role, text: string): string => (role === wanted ? text : "");
  const subject = role === "message" ? name : "ZqMessage";
  return `syntax = "proto2";
package zq${id}${only("package", `.${name}`)};
${isLite ? "option optimize_for = LITE_RUNTIME;" : ""}
${only("enum", `enum ${name} { ZQ_THREE = 0; }`)}
enum ZqEnum { ZQ_ZERO = 0; ${only("value", `${name} = 1;`)} }
message ZqOther { required int32 zq_a = 1; }
message ${subject} {
  ${FIELDS}
  ${only("field", `optional string ${name} = 20;`)}
  ${only("nestedType", `message ${name} {}`)}
  enum ZqInner { ZQ_ONE = 0; ${only("nestedValue", `${name} = 1;`)} }
}
message ZqUser {
  optional .zq${id}${only("package", `.${name}`)}.${subject} zq_a = 1;
  ${only("field", `repeated int32 ${name} = 2;`)}
  ${only("enum", `optional .zq${id}.${name} zq_b = 2; repeated .zq${id}.${name} zq_c = 3;`)}
}
message ZqEmpty {
  ${only("nestedType", `enum ${name} { ZQ_TWO = 0; }`)}
  ${only("nestedValue", `enum ZqInner { ${name} = 0; }`)}
}
`;
}

/** Keywords of C++20 and of GNU C++. Most never occur in protoc's output, so they are added. */
export const KEYWORDS: string[] = `
  alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t
  char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr
  constinit continue decltype default delete do double dynamic_cast else enum explicit export extern
  false final float for friend goto if import inline int long module mutable namespace new noexcept
  not not_eq NULL nullptr operator or or_eq override private protected public register
  reinterpret_cast requires return short signed sizeof static static_assert static_cast struct
  switch template this thread_local throw true try typedef typeid typename typeof union unsigned
  using virtual void volatile wchar_t while xor xor_eq`
  .trim()
  .split(/\s+/);
