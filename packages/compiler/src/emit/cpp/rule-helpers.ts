// The C++ functions that rules call, by name. None calls another.

export type RuleHelper =
  | "all"
  | "exists"
  | "count"
  | "count_code_points"
  | "starts_with"
  | "ends_with"
  | "contains"
  | "has_bits"
  | "compare_with_unsigned"
  | "compare_with_double";

export const RULE_HELPERS: Record<RuleHelper, string> = {
  all: `template <typename Items, typename Test>
static bool all(const Items& items, Test test) {
  for (const auto& item : items) {
    if (!test(item)) return false;
  }
  return true;
}`,

  exists: `template <typename Items, typename Test>
static bool exists(const Items& items, Test test) {
  for (const auto& item : items) {
    if (test(item)) return true;
  }
  return false;
}`,

  count: `template <typename Items>
static ::int64_t count(const Items& items) {
  return static_cast<::int64_t>(items.size());
}`,

  count_code_points: `static ::int64_t count_code_points(const ::std::string& text) {
  ::int64_t total = 0;
  for (const char byte : text) total += (byte & 0xC0) != 0x80;
  return total;
}`,

  starts_with: `static bool starts_with(const ::std::string& text, const ::std::string& part) {
  return text.compare(0, part.size(), part) == 0;
}`,

  ends_with: `static bool ends_with(const ::std::string& text, const ::std::string& part) {
  return text.size() >= part.size() && text.compare(text.size() - part.size(), part.size(), part) == 0;
}`,

  contains: `// Knuth, Morris and Pratt's search. \`find\` takes quadratic time if a sender picks both strings.
static bool contains(const ::std::string& text, const ::std::string& part) {
  if (part.size() > text.size()) return false;
  if (part.empty()) return true;
  // How much of a match of each length still stands after a mismatch.
  ::std::vector<::size_t> fallback(part.size() + 1);
  const auto extend = [&](::size_t matched, char next) {
    while (matched > 0 && part[matched] != next) matched = fallback[matched];
    return part[matched] == next ? matched + 1 : 0;
  };
  for (::size_t at = 1; at < part.size(); at++) fallback[at + 1] = extend(fallback[at], part[at]);
  ::size_t length = 0;
  for (const char next : text) {
    length = extend(length, next);
    if (length == part.size()) return true;
  }
  return false;
}`,

  has_bits: `// A field without presence is written unless all its bits are zero, so -0 is present.
static bool has_bits(double value) {
  const double zero = 0;
  return ::std::memcmp(&value, &zero, sizeof value) != 0;
}`,

  compare_with_unsigned: `// The result has the sign of left - right.
static int compare_with_unsigned(::int64_t left, ::uint64_t right) {
  if (left < 0 || static_cast<::uint64_t>(left) < right) return -1;
  return static_cast<::uint64_t>(left) > right ? 1 : 0;
}`,

  compare_with_double: `// The result has the sign of the exact left - right, or is NaN. The integer has 64 bits.
template <typename Integer>
static double compare_with_double(Integer left, double right) {
  // Rounding can make unequal numbers equal, but never reverses their order.
  const double rounded = static_cast<double>(left);
  if (rounded != right) return rounded - right;
  // The greatest integer rounds up, to a number that cannot be converted back.
  if (right == static_cast<double>((::std::numeric_limits<Integer>::max)())) return -1;
  const Integer whole = static_cast<Integer>(right);
  return left < whole ? -1 : left > whole ? 1 : 0;
}`,
};
