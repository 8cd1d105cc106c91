#include "lang/source.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <iterator>
#include <utility>

namespace pg_paths::lang {
namespace {

constexpr std::size_t kLongestQuotedToken = 64;
constexpr char32_t kTick = 0xB4;

bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

bool is_ascii(char character) {
  return static_cast<unsigned char>(character) < 0x80;
}

bool starts_word(char character) {
  const char lower = lower_ascii(character);
  return (lower >= 'a' && lower <= 'z') || character == '_' || !is_ascii(character);
}

// Keywords and summaries such as "a name" stand as they are, and symbols in quotes.
std::string list_choices(std::span<const std::string_view> choices) {
  std::vector<std::string_view> distinct;
  for (const std::string_view choice : choices) {
    if (std::find(distinct.begin(), distinct.end(), choice) == distinct.end()) {
      distinct.push_back(choice);
    }
  }
  std::string text;
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    if (i > 0) text += i + 1 == distinct.size() ? " or " : ", ";
    text += starts_word(distinct[i].front()) ? std::string(distinct[i]) : in_quotes(distinct[i]);
  }
  return text;
}

}  // namespace

Source::Source(std::string_view query, Language language, const Host& host)
    : query_(query), language_(language), host_(host) {
  if (query.size() > kMaxQueryBytes) {
    throw Error(sqlstate::kProgramLimitExceeded,
                "query of " + std::to_string(query.size()) + " bytes is too long",
                "The limit is " + std::to_string(kMaxQueryBytes) +
                    " bytes. Pass long lists as parameters.");
  }
  skip_space();
}

bool Source::read_symbol(std::string_view symbol) {
  if (at(position_) != symbol.front() || !query_.substr(position_).starts_with(symbol)) {
    return expected(symbol);
  }
  return accept(position_ + symbol.size());
}

bool Source::read_keyword(std::string_view keyword) {
  const std::size_t end = position_ + keyword.size();
  if (!equal_in_any_case(query_.substr(position_, keyword.size()), keyword) ||
      word_end(end) != end) {
    return expected(keyword);
  }
  return accept(end);
}

bool Source::read_end() {
  return position_ == query_.size() || expected("the end of the query");
}

bool Source::skip_name() {
  if (!read_name(Kind::kName)) return false;
  nodes_.pop_back();
  return true;
}

bool Source::skip_number() {
  if (!read_number()) return false;
  nodes_.pop_back();
  return true;
}

bool Source::refuse_procedure() {
  const Place start = place();
  if (!read_dotted_function() && !read_name(Kind::kName)) return false;
  fail_unsupported("procedure " + in_quotes(nodes_.back().text),
                   "Write it as a pattern, or call an SQL function around the query.", start);
}

bool Source::skip_braces() {
  if (at(position_) != '{') return false;
  std::size_t depth = 0;
  std::string ignored;
  for (std::size_t next = position_; next < query_.size();) {
    const char character = at(next);
    next = character == '\'' || character == '"' || character == '`' ? unquote(next, ignored)
                                                                     : next + 1;
    if (character == '{') ++depth;
    if (character == '}' && --depth == 0) return accept(next);
  }
  return false;
}

bool Source::read_name(Kind kind, std::span<const std::string_view> reserved) {
  // AQL also takes names between forward ticks.
  if (at(position_) == '`' ||
      (language_ == Language::kAql && character_at(position_).code_point == kTick)) {
    std::string name;
    const std::size_t end = unquote(position_, name);
    if (name.empty()) fail(sqlstate::kSyntaxError, "empty name in backticks", {}, position_);
    return accept_leaf(kind, std::move(name), end);
  }
  if (!starts_name(position_)) return expected("a name");
  const std::size_t end = word_end(position_);
  const std::string_view name = query_.substr(position_, end - position_);
  for (const std::string_view word : reserved) {
    if (equal_in_any_case(name, word)) return expected("a name");
  }
  return accept_leaf(kind, std::string(name), end);
}

bool Source::read_parameter() {
  if (at(position_) != '$' && at(position_) != '@') return expected("a parameter");
  if (at(position_ + 1) == '`') {
    std::string name;
    const std::size_t end = unquote(position_ + 1, name);
    return accept_leaf(Kind::kParameter, std::move(name), end);
  }
  // The second @ of a table's parameter is part of its name.
  const std::size_t word = position_ + (at(position_ + 1) == '@' ? 2 : 1);
  const std::size_t end = word_end(word);
  if (end == word) return expected("a parameter");
  return accept_leaf(Kind::kParameter,
                     std::string(query_.substr(position_ + 1, end - position_ - 1)), end);
}

bool Source::read_braced_parameter() {
  if (at(position_) != '{') return false;
  const std::size_t word = std::min(query_.find_first_not_of(' ', position_ + 1), query_.size());
  const std::size_t end = word_end(word);
  const std::size_t close = std::min(query_.find_first_not_of(' ', end), query_.size());
  return end > word && at(close) == '}' &&
         accept_leaf(Kind::kParameter, std::string(query_.substr(word, end - word)), close + 1);
}

bool Source::read_string() {
  if (at(position_) != '\'' && at(position_) != '"') return expected("a string");
  std::string text;
  const std::size_t end = unquote(position_, text);
  return accept_leaf(Kind::kString, std::move(text), end);
}

bool Source::read_dotted_function() {
  constexpr int kMostParts = 5;
  std::size_t end = position_;
  int parts = 0;
  for (std::size_t next = end; parts < kMostParts && starts_name(next); next = end + 1) {
    end = word_end(next);
    ++parts;
    if (at(end) != '.') break;
  }
  if (parts < 2 || at(end) != '(') return expected("a name");
  return accept_leaf(Kind::kName, std::string(query_.substr(position_, end - position_)), end);
}

bool Source::read_number() {
  if (at(position_) == '0') {
    const std::size_t base =
        std::string_view("  b     o       x").find(lower_ascii(at(position_ + 1)));
    if (base != std::string_view::npos && base != 0)
      return read_whole_number(static_cast<int>(base));
  }
  std::size_t end = digits_end(position_);
  if (at(end) == '.' && is_digit(at(end + 1))) end = digits_end(end + 1);
  if (end == position_) return expected("a number");
  if (lower_ascii(at(end)) == 'e') {
    const std::size_t exponent = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
    if (is_digit(at(exponent))) end = digits_end(exponent);
  }
  if (starts_name(end)) {
    fail(sqlstate::kSyntaxError, "syntax error: expected a space or an operator after a number", {},
         end);
  }
  std::string digits(query_.substr(position_, end - position_));
  std::erase(digits, '_');
  return accept_leaf(Kind::kNumber, std::move(digits), end);
}

// After 0x, 0o or 0b. The leaf has it in decimal.
bool Source::read_whole_number(int base) {
  const std::size_t end = word_end(position_);
  std::string digits(query_.substr(position_ + 2, end - position_ - 2));
  std::erase(digits, '_');
  std::uint64_t value = 0;
  const auto [stop, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (error != std::errc{} || stop != digits.data() + digits.size()) {
    fail(sqlstate::kSyntaxError,
         "syntax error: expected a number of up to 64 bits in base " + std::to_string(base), {},
         position_);
  }
  return accept_leaf(Kind::kNumber, std::to_string(value), end);
}

void Source::gather(Kind kind, const Place& start) {
  Node node{kind, {}, start.position, std::max(start.position, token_end_), 1, {}};
  const auto first = nodes_.begin() + static_cast<std::ptrdiff_t>(start.node_count);
  node.children.assign(std::make_move_iterator(first), std::make_move_iterator(nodes_.end()));
  nodes_.erase(first, nodes_.end());
  for (const Node& child : node.children) node.height = std::max(node.height, child.height + 1);
  if (node.height > kMaxHeight) {
    fail(sqlstate::kProgramLimitExceeded, "expression has too many operators in a row",
         "The limit is " + std::to_string(kMaxHeight) + ". Use IN with a list, or LET.",
         start.position);
  }
  nodes_.push_back(std::move(node));
}

void Source::gather_with_previous(Kind kind, Place start) {
  --start.node_count;
  start.position = nodes_.at(start.node_count).begin;
  gather(kind, start);
}

void Source::widen_last(const Place& start) {
  nodes_.back().begin = start.position;
  nodes_.back().end = token_end_;
}

void Source::enter() {
  if (++nesting_ <= kMaxNesting) return;
  fail(sqlstate::kProgramLimitExceeded, "query is nested too deeply",
       "The limit is " + std::to_string(kMaxNesting) + " levels.", position_);
}

std::size_t Source::begin_summary(std::string_view name) {
  if (!name.empty()) expected(name);
  return std::exchange(summarized_at_, position_);
}

void Source::fail_syntax() const {
  const char32_t code_point = character_at(furthest_).code_point;
  if (const ConfusableCharacter* confusable = find_confusable_character(code_point)) {
    std::array<char, sizeof("U+12345678")> number{};
    std::snprintf(number.data(), number.size(), "U+%04X", static_cast<unsigned>(code_point));
    fail(sqlstate::kSyntaxError,
         std::string("syntax error at the character ") + number.data() + ", " +
             std::string(confusable->name),
         std::string(confusable->hint), furthest_);
  }
  std::size_t end = std::max(word_end(furthest_), furthest_ + 1);
  if (end - furthest_ > kLongestQuotedToken) {
    // Only an ASCII byte is known to end a character.
    end = furthest_ + kLongestQuotedToken;
    while (end > furthest_ && !is_ascii(at(end - 1))) --end;
  }
  const std::string where = furthest_ == query_.size()
                                ? "at end of input"
                                : "at " + in_quotes(query_.substr(furthest_, end - furthest_));
  fail(sqlstate::kSyntaxError, "syntax error " + where + ": expected " + list_choices(expected_),
       {}, furthest_);
}

void Source::fail_unsupported(std::string_view construct, std::string_view hint,
                              const Place& start) const {
  fail(sqlstate::kFeatureNotSupported, std::string(construct) + " is not supported",
       std::string(hint), start.position);
}

void Source::rewind(const Place& place) noexcept {
  position_ = place.position;
  token_end_ = place.token_end;
  while (nodes_.size() > place.node_count) nodes_.pop_back();
}

bool Source::expected(std::string_view what) {
  if (position_ < furthest_ || position_ == summarized_at_) return false;
  if (position_ > furthest_) expected_.clear();
  furthest_ = position_;
  expected_.push_back(what);
  return false;
}

bool Source::accept(std::size_t end) {
  host_.poll();
  position_ = token_end_ = end;
  skip_space();
  return true;
}

bool Source::accept_leaf(Kind kind, std::string text, std::size_t end) {
  nodes_.push_back({kind, std::move(text), position_, end, 1, {}});
  return accept(end);
}

void Source::skip_space() {
  while (true) {
    if (const Character next = character_at(position_); is_blank(next.code_point)) {
      position_ += next.length;
    } else if (at(position_) == '/' && at(position_ + 1) == '*') {
      const std::size_t close = query_.find("*/", position_ + 2);
      if (close == std::string_view::npos) {
        fail(sqlstate::kSyntaxError, "unterminated comment: expected \"*/\"", {}, position_);
      }
      position_ = close + 2;
    } else if ((at(position_) == '/' && at(position_ + 1) == '/') || at_dash_comment()) {
      position_ = std::min(query_.find_first_of("\r\n", position_), query_.size());
    } else {
      return;
    }
  }
}

// GQL's comment, unless it is Cypher's edge in `(a)--(b)`, `(a)-->(b)`, `(a)<--(b)` or
// `(a)--{2}(b)`.
bool Source::at_dash_comment() const {
  if (language_ == Language::kAql || at(position_) != '-' || at(position_ + 1) != '-') return false;
  if (token_end_ == 0) return true;
  if (language_ == Language::kCypher && at(token_end_ - 1) != ',' && at(token_end_ - 1) != ';') {
    // There it is two minus signs, unless it starts a line of words.
    const std::size_t before = query_.find_last_not_of(" \t", position_ - 1);
    if (at(before) != '\n' || at(position_ + 2) != ' ' || !starts_name(position_ + 3)) return false;
  }
  if (at(token_end_ - 1) != ')') return at(position_ - 1) != '<';
  std::size_t next = position_ + 2;
  if (std::string_view(">{*+?").find(at(next)) != std::string_view::npos) return false;
  while (at(next) == ' ') ++next;
  return at(next) != '(';
}

Character Source::character_at(std::size_t position) const {
  const char first = at(position);
  return is_ascii(first) ? Character{static_cast<char32_t>(first), 1}
                         : host_.decode(query_.substr(position));
}

bool Source::starts_name(std::size_t position) const {
  if (is_ascii(at(position))) return starts_word(at(position));
  const char32_t code_point = character_at(position).code_point;
  return !is_blank(code_point) && find_confusable_character(code_point) == nullptr;
}

std::size_t Source::word_end(std::size_t position) const {
  while (is_digit(at(position)) || starts_name(position)) position += character_at(position).length;
  return position;
}

std::size_t Source::digits_end(std::size_t position) const {
  const std::size_t first = position;
  while (is_digit(at(position)) ||
         (position > first && at(position) == '_' && is_digit(at(position + 1))))
    ++position;
  return position;
}

std::size_t Source::unquote(std::size_t position, std::string& text) const {
  const std::string_view quote = query_.substr(position, character_at(position).length);
  const bool is_name = quote != "'" && quote != "\"";
  for (std::size_t next = position + quote.size(); next < query_.size();) {
    if (at(next) == '\\' && !is_name) {
      next = unescape(next, text);
    } else if (!query_.substr(next).starts_with(quote)) {
      text.push_back(at(next++));
    } else if (query_.substr(next + quote.size()).starts_with(quote)) {
      text += quote;
      next += 2 * quote.size();
    } else {
      return next + quote.size();
    }
  }
  fail(sqlstate::kSyntaxError,
       std::string("unterminated ") + (is_name ? "name" : "string") + ": expected " +
           std::string(quote),
       {}, position);
}

std::size_t Source::unescape(std::size_t position, std::string& text) const {
  const char letter = at(position + 1);
  const bool is_long = letter == 'U' && language_ != Language::kAql && is_digit(at(position + 2));
  if (letter != 'u' && !is_long) {
    constexpr std::string_view kLetters = "bfnrt";
    const std::size_t control = kLetters.find(letter);
    text.push_back(control != std::string_view::npos ? "\b\f\n\r\t"[control] : letter);
    return position + 2;
  }
  // GQL has six digits after \U, and Cypher eight.
  const std::size_t count = !is_long ? 4 : language_ == Language::kGql ? 6 : 8;
  char32_t code_point = read_hex(position, position + 2, count);
  std::size_t end = position + 2 + count;
  if ((code_point & 0xFC00U) == 0xD800 && at(end) == '\\' && at(end + 1) == 'u') {
    const char32_t low = read_hex(position, end + 2);
    if ((low & 0xFC00U) == 0xDC00) {
      code_point = 0x10000 + ((code_point & 0x3FFU) << 10U) + (low & 0x3FFU);
      end += 6;
    }
  }
  if (code_point == 0 || code_point > 0x10FFFF || (code_point >= 0xD800 && code_point < 0xE000)) {
    fail(sqlstate::kSyntaxError, "invalid Unicode escape",
         "A string cannot hold \\u0000 or half of a surrogate pair.", position);
  }
  host_.append(code_point, text);
  return end;
}

char32_t Source::read_hex(std::size_t escape, std::size_t digits, std::size_t count) const {
  const std::string_view hex = query_.substr(digits, count);
  std::uint32_t value = 0;
  if (std::from_chars(hex.data(), hex.data() + hex.size(), value, 16).ptr != hex.data() + count) {
    fail(sqlstate::kSyntaxError,
         "invalid Unicode escape: expected " + std::to_string(count) + " hexadecimal digits", {},
         escape);
  }
  return value;
}

void Source::fail(SqlState state, std::string message, std::string hint,
                  std::size_t position) const {
  throw Error(state, std::move(message), std::move(hint),
              Error::Position{std::string(query_), position});
}

}  // namespace pg_paths::lang
