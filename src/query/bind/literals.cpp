#include "query/bind/literals.h"

#include <string>

#include "pg/guard.h"

namespace pg_paths::query {
namespace {

constexpr std::size_t kLongLiteralBytes = 4096;

void append_string(const std::string& text, std::string& json) {
  json.push_back('"');
  for (const char character : text) {
    if (static_cast<unsigned char>(character) < ' ') {
      json += character < 16 ? "\\u000" : "\\u001";
      json.push_back("0123456789abcdef"[character % 16]);
      continue;
    }
    if (character == '"' || character == '\\') json.push_back('\\');
    json.push_back(character);
  }
  json.push_back('"');
}

// JSON wants exactly one digit before the point of a fraction, and no other leading zero.
void append_number(std::string_view digits, std::string& json) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.empty() || digits[0] < '0' || digits[0] > '9') json.push_back('0');
  json += digits;
}

// False if it is no literal.
bool append_literal(const Syntax& node, std::string& json) {
  pg::check_interrupts();
  switch (node.kind) {
    case Kind::kNull:
    case Kind::kTrue:
    case Kind::kFalse:
      json += node.kind == Kind::kNull ? "null" : node.kind == Kind::kTrue ? "true" : "false";
      return true;
    case Kind::kNegate:
      json.push_back('-');
      return node[0].kind == Kind::kNumber && append_literal(node[0], json);
    case Kind::kNumber:
      append_number(node.text, json);
      return true;
    case Kind::kName:
    case Kind::kString:
      append_string(node.text, json);
      return true;
    case Kind::kField:
      if (node[0].kind != Kind::kName && node[0].kind != Kind::kString) return false;
      append_string(node[0].text, json);
      json.push_back(':');
      return append_literal(node[1], json);
    case Kind::kList:
    case Kind::kObject:
      json.push_back(node.kind == Kind::kList ? '[' : '{');
      for (const Syntax& child : node.children) {
        if (&child != &node.children.front()) json.push_back(',');
        if (!append_literal(child, json)) return false;
      }
      json.push_back(node.kind == Kind::kList ? ']' : '}');
      return true;
    default:
      return false;
  }
}

}  // namespace

std::optional<Value> bind_long_literal(const Syntax& node, Parameters& parameters) {
  std::string json;
  if (node.end - node.begin < kLongLiteralBytes || !append_literal(node, json)) return std::nullopt;
  const Value value = parameters.bind(JSONBOID, std::move(json));
  return node.kind == Kind::kList ? list(value.sql, {}) : value;
}

}  // namespace pg_paths::query
