// The service of the gRPC tests. Its requests and replies are `data` types from another package,
// and well-known types. grpc-peer.py has the same handlers in Python.

const SERVICE = `
  package calculator.v1;
  import "google/protobuf/wrappers.proto";
  import "terms/expr.adt";
  import "terms/outcome.adt";

  service Calculator {
    rpc Evaluate(terms.Expr) returns (terms.Outcome) { option idempotency_level = NO_SIDE_EFFECTS; }
    rpc Count(google.protobuf.Int64Value) returns (stream terms.Expr);
    rpc Total(stream terms.Expr) returns (google.protobuf.DoubleValue);
    rpc Converse(stream terms.Expr) returns (stream terms.Outcome);
  }`;

export const SCHEMAS = {
  "calculator.adt": SERVICE,
  "plain.proto": `syntax = "proto3"; ${SERVICE}`,
  "terms/expr.adt": `package terms;
    data Expr { branch Number = double; branch Sum = repeated Expr; branch Variable { string name; } }`,
  "terms/outcome.adt": `package terms;
    data Outcome { branch Known = double; branch Unbound { string name; } }`,
};

export const number = (value) => ({ type: "Number", value });
export const sum = (...value) => ({ type: "Sum", value });
export const variable = (name) => ({ type: "Variable", name });
export const known = (value) => ({ type: "Known", value });

export function evaluate(expr) {
  if (expr.type === "Number") return known(expr.value);
  if (expr.type === "Variable") return { type: "Unbound", name: expr.name };
  const parts = expr.value.map(evaluate);
  return (
    parts.find(({ type }) => type === "Unbound") ??
    known(parts.reduce((total, { value }) => total + value, 0))
  );
}

/** For nice-grpc. */
export const HANDLERS = {
  evaluate: async (expr) => evaluate(expr),
  async *count({ value }) {
    for (let next = 0; next < value; next++) yield number(next);
  },
  async total(exprs) {
    let value = 0;
    for await (const expr of exprs) value += evaluate(expr).value;
    return { value };
  },
  async *converse(exprs) {
    for await (const expr of exprs) yield evaluate(expr);
  },
};
