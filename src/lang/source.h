#pragma once

// The input that PEGTL's rules work on: it reads tokens, holds the nodes built so far, and
// remembers what was expected at the furthest place reached.

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <tao/pegtl/rewind_mode.hpp>
#include <vector>

#include <utility>
#include "base/error.h"
#include "lang/parse.h"
#include "lang/syntax.h"

namespace pg_paths::lang {

class Source {
 public:
  struct Place {
    std::size_t position;
    std::size_t token_end;
    std::size_t node_count;
  };

  // Takes back both text and nodes, unless it is told of success.
  class Marker {
   public:
    // NOLINTNEXTLINE(readability-identifier-naming): PEGTL's name
    static constexpr auto next_rewind_mode = tao::pegtl::rewind_mode::required;

    explicit Marker(Source* source) : source_(source), place_(source->place()) {}
    Marker(const Marker&) = delete;
    Marker& operator=(const Marker&) = delete;
    ~Marker() {
      if (source_ != nullptr) source_->rewind(place_);
    }

    bool operator()(bool matched) {
      if (matched) source_ = nullptr;
      return matched;
    }

   private:
    Source* source_;
    Place place_;
  };

  using iterator_t = Place;  // NOLINT(readability-identifier-naming): PEGTL's name

  Source(std::string_view query, Language language, const Host& host);

  template <tao::pegtl::rewind_mode>
  Marker mark() {
    return Marker(this);
  }
  Place place() const { return {position_, token_end_, nodes_.size()}; }

  // Each of these reads a token and the space after it, or reads nothing and returns false.
  bool read_symbol(std::string_view symbol);
  bool read_keyword(std::string_view keyword);
  bool read_end();
  bool skip_name();
  bool skip_number();
  // From an opening brace to its closing one.
  bool skip_braces();
  // Throws if a name follows.
  bool refuse_procedure();

  // Likewise, and these make a leaf. A reserved word is a name only in backticks.
  bool read_name(Kind kind, std::span<const std::string_view> reserved = {});
  bool read_parameter();
  // `{name}`, as Cypher wrote a parameter before `$name`.
  bool read_braced_parameter();
  // Names with dots between them, as one Name, where a parenthesis follows.
  bool read_dotted_function();
  bool read_string();
  bool read_number();

  // Makes a node of those built since `start`.
  void gather(Kind kind, const Place& start);
  // Likewise, with the node before them as its first child.
  void gather_with_previous(Kind kind, Place start);
  // The last node spans its parentheses too.
  void widen_last(const Place& start);
  Node take_tree() { return std::move(nodes_.back()); }

  // In a comprehension a bar ends the condition, and elsewhere it may stand between labels.
  bool set_bar_ends(bool ends) { return std::exchange(bar_ends_, ends); }
  bool allows_bar() { return !bar_ends_; }

  void enter();
  void leave() { --nesting_; }

  // Calls whatever is expected at the current place by one name, or by none, until end_summary().
  std::size_t begin_summary(std::string_view name);
  void end_summary(std::size_t outer) { summarized_at_ = outer; }

  [[noreturn]] void fail_syntax() const;
  [[noreturn]] void fail_unsupported(std::string_view construct, std::string_view hint,
                                     const Place& start) const;

 private:
  char at(std::size_t position) const { return position < query_.size() ? query_[position] : '\0'; }
  void rewind(const Place& place) noexcept;
  bool expected(std::string_view what);
  bool accept(std::size_t end);
  bool accept_leaf(Kind kind, std::string text, std::size_t end);
  void skip_space();
  Character character_at(std::size_t position) const;
  bool at_dash_comment() const;
  bool starts_name(std::size_t position) const;
  bool read_whole_number(int base);
  std::size_t word_end(std::size_t position) const;
  std::size_t digits_end(std::size_t position) const;
  std::size_t unquote(std::size_t position, std::string& text) const;
  std::size_t unescape(std::size_t position, std::string& text) const;
  char32_t read_hex(std::size_t escape, std::size_t digits, std::size_t count = 4) const;
  [[noreturn]] void fail(SqlState state, std::string message, std::string hint,
                         std::size_t position) const;

  std::string_view query_;
  Language language_;
  Host host_;
  std::size_t position_ = 0;
  std::size_t token_end_ = 0;
  std::vector<Node> nodes_;
  std::size_t nesting_ = 0;
  bool bar_ends_ = false;

  std::size_t furthest_ = 0;
  std::vector<std::string_view> expected_;
  std::size_t summarized_at_ = std::string_view::npos;
};

}  // namespace pg_paths::lang
