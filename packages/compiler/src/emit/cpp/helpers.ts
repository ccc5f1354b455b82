// The C++ functions that checkers call. A file gets those that it needs.

import type { Message, Schema } from "../../model/model.ts";
import { isLite } from "../../model/options.ts";
import { messagesOf } from "../../model/queries.ts";
import { HELPER_NAMESPACE } from "../../naming/symbol-table.ts";
import type { Printer } from "../printer.ts";
import { aliasRulesAt } from "../proto/rules.ts";
import { holdsText } from "./checker.ts";
import { RULE_HELPERS } from "./rule-helpers.ts";
import { translateRule } from "./rules.ts";

/** proto2's C++ parser lets invalid UTF-8 through, and JavaScript's decoder does not. */
const IS_UTF8 = `static bool is_utf8(const ::std::string& text) {
  for (auto at = text.begin(); at != text.end();) {
    const unsigned lead = static_cast<unsigned char>(*at++);
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    // These bounds on the second byte rule out overlong forms, surrogates and all past U+10FFFF.
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (int rest = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3; rest > 0; rest--) {
      if (at == text.end()) return false;
      const unsigned next = static_cast<unsigned char>(*at++);
      if (next < low || next > high) return false;
      low = 0x80;
      high = 0xBF;
    }
  }
  return true;
}`;

/** Whether an `open data` came with a tag that the parser did not know. */
const HAS_TAG = `static bool has_tag(const ::google::protobuf::UnknownFieldSet& unknown) {
  for (int at = 0; at < unknown.field_count(); at++) {
    const auto& field = unknown.field(at);
    if (field.number() == 1 && field.type() == ::google::protobuf::UnknownField::TYPE_VARINT) return true;
  }
  return false;
}`;

/** The lite runtime keeps unknown fields as bytes. */
const HAS_TAG_LITE = `static bool has_tag(const ::std::string& unknown) {
  ::google::protobuf::io::CodedInputStream input(reinterpret_cast<const ::uint8_t*>(unknown.data()),
                                                 static_cast<int>(unknown.size()));
  for (::uint32_t tag; (tag = input.ReadTag()) != 0;) {
    if (tag == 8) return true;
    if (!::google::protobuf::internal::WireFormatLite::SkipField(&input, tag)) break;
  }
  return false;
}`;

export function printHelpers(printer: Printer, schema: Schema): void {
  const messages = messagesOf(schema);
  const helpers = [
    messages.some(({ fields }) => fields.some((field) => holdsText(field, schema))) && IS_UTF8,
    messages.some(({ union }) => union?.isOpen) && (isLite(schema) ? HAS_TAG_LITE : HAS_TAG),
    ...helpersOfRules(messages),
  ].filter(Boolean);
  if (helpers.length === 0) return;
  const text = [
    `namespace ${HELPER_NAMESPACE} {`,
    ...helpers,
    `}  // namespace ${HELPER_NAMESPACE}`,
  ].join("\n\n");
  for (const line of text.split("\n")) printer.verbatim(line);
}

function helpersOfRules(messages: Message[]): string[] {
  const rules = messages.flatMap(({ rules, fields }) => [
    ...rules,
    ...fields.flatMap(aliasRulesAt).map(({ rule }) => rule),
  ]);
  const called = new Set<string>(
    [...new Set(rules)].flatMap((rule) => [...translateRule(rule, "self").helpers]),
  );
  return Object.entries(RULE_HELPERS).flatMap(([name, code]) => (called.has(name) ? [code] : []));
}
