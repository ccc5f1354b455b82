export const SAMPLE = {
  "money.adt": `package shop;

// An amount in one currency.
message Money { int64 cents; enum Currency { EUR; USD; } Currency currency; }
`,
  "order.adt": `package shop;

import "./money.adt";
import "google/protobuf/descriptor.proto";
import "google/protobuf/timestamp.proto";

extend google.protobuf.FieldOptions { bool secret = 50000; }
alias UserId = string;

// How an order is paid.
data Payment {
  /* é𝄞 */ branch Card { string number [(secret) = true]; Money.Currency currency; }
  branch Split = repeated Payment [tag = 4];
  branch Cash, Invoice;
  reserved tag 9 to 11;
  /* 日本語😀 */ Money total;
  check cpp { if (self.has_total()) { return "}" != nullptr; } }
}

message Order {
  UserId buyer = 3;
  // When it was placed.
  optional google.protobuf.Timestamp placed_at;
  map<string, Payment> payments;
  oneof discount { int percent; string code; }
}

enum Size { SMALL; LARGE = 5; }
service Shop { rpc Place(Order) returns (stream Payment); }
`,
  "generic.adt": `package lib;
// One page.
message Page<T> { repeated T items; enum Order { UP; DOWN; } Order order; }
data Result<T, E> { branch Ok = T; branch Err { E cause; } }
`,
  "rules.adt": `import "./generic.adt";
enum Size { SMALL; LARGE; }
message Line { string name; repeated string tags; Size size; }
alias Percent = int check (this >= 0) "negative";
alias Found = lib.Result<Line, string> check (type == Ok);
alias Lines = lib.Page<Line>;
message Tree<V> { V value; lib.Page<Tree<V>> kids; check (kids.items.all(kid, has(kid.value))); }
message Cart {
  lib.Page<Line> page; Percent off; Lines.Order order;
  check (page.items.all(line, line.size in [SMALL] && Size.LARGE != line.size) && page.order == UP);
}
`,
  "plain.proto": `syntax = "proto3";
package plain;
import "google/protobuf/any.proto";
message Box { optional google.protobuf.Any item = 1 [json_name = "it"];
    map<int32, Box> inner = 2; Kind kind = 3; enum Kind { NONE = 0; } }
`,
};
