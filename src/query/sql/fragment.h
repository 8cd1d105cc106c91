#pragma once

// A piece of an SQL expression. The columns and subqueries that it reads stay apart from its text
// until the whole statement is printed, so nothing ever has to be looked for in that text.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pg_paths::query::sql {

struct Select;

// Unique in a statement, so a column keeps one name from where it is made to where it is read.
enum class ColumnId : std::uint32_t {};

// The server neither parses nor plans a statement in a way that a cancel can stop.
inline constexpr std::size_t kMaxBytes = std::size_t{1} << 20U;

class Fragment {
 public:
  // A column or a subquery, and the place in the text where it belongs.
  struct Input {
    std::size_t offset;
    ColumnId column{};
    std::shared_ptr<const Select> subquery{};
    friend bool operator==(const Input&, const Input&) = default;
  };

  Fragment() = default;
  Fragment(const char* text) : text_(text) {}             // NOLINT(google-explicit-constructor)
  Fragment(std::string text) : text_(std::move(text)) {}  // NOLINT(google-explicit-constructor)

  static Fragment null() { return {"NULL", Form::kSimple}; }
  static Fragment truth(bool holds) {
    return holds ? Fragment("true", Form::kTrue) : Fragment("false", Form::kFalse);
  }
  static Fragment parameter(std::size_t number) {
    return {"$" + std::to_string(number), Form::kSimple};
  }
  static Fragment column(ColumnId column);
  // In parentheses.
  static Fragment subquery(Select select);

  bool empty() const { return text_.empty() && inputs_.empty(); }
  // No more than it will take when printed.
  std::size_t size() const { return text_.size() + inputs_.size(); }

  bool is_true() const { return form_ == Form::kTrue; }
  bool is_false() const { return form_ == Form::kFalse; }
  // Costs nothing to evaluate again.
  bool is_simple() const { return form_ != Form::kCompound; }

  // Has another value each time, as random() has.
  bool is_volatile() const { return is_volatile_; }
  Fragment& make_volatile() {
    is_volatile_ = true;
    return *this;
  }

  std::string_view text() const { return text_; }
  std::span<const Input> inputs() const { return inputs_; }

  Fragment& operator+=(const Fragment& other);
  friend Fragment operator+(Fragment left, const Fragment& right) {
    left += right;
    return left;
  }
  friend bool operator==(const Fragment&, const Fragment&) = default;

 private:
  enum class Form : std::uint8_t { kCompound, kSimple, kTrue, kFalse };

  Fragment(std::string text, Form form) : text_(std::move(text)), form_(form) {}

  std::string text_;
  std::vector<Input> inputs_;
  Form form_ = Form::kCompound;
  bool is_volatile_ = false;
};

// Throws the error for SQL of more than kMaxBytes.
[[noreturn]] void fail_too_large();

}  // namespace pg_paths::query::sql

namespace pg_paths::query {
using Sql = sql::Fragment;
}  // namespace pg_paths::query
