#pragma once

// The vocabulary of both grammars, on top of PEGTL's. A rule commits after its first part and looks
// ahead only over a few tokens, so no text is parsed twice.

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <tao/pegtl/normal.hpp>
#include <tao/pegtl/nothing.hpp>
#include <tao/pegtl/rules.hpp>

#include "lang/source.h"

namespace pg_paths::lang::grammar {

using enum Kind;
using tao::pegtl::at;
using tao::pegtl::opt;
using tao::pegtl::plus;
using tao::pegtl::seq;
using tao::pegtl::sor;
using tao::pegtl::star;

// A string literal as a template argument.
template <std::size_t Size>
struct Text {
  // NOLINTNEXTLINE(google-explicit-constructor,modernize-avoid-c-arrays)
  constexpr Text(const char (&literal)[Size]) { std::copy_n(literal, Size, characters.begin()); }
  constexpr std::string_view view() const { return {characters.data(), Size - 1}; }
  std::array<char, Size> characters{};
};

template <typename... Rules>
bool match_all(Source& source) {
  namespace pegtl = tao::pegtl;
  return seq<Rules...>::template match<pegtl::apply_mode::nothing, pegtl::rewind_mode::required,
                                       pegtl::nothing, pegtl::normal>(source);
}

template <Text Characters>
struct Symbol {
  static bool match(Source& source) { return source.read_symbol(Characters.view()); }
};

template <Text Word>
struct Keyword {
  static bool match(Source& source) { return source.read_keyword(Word.view()); }
};

template <Text... Words>
using Keywords = sor<Keyword<Words>...>;

template <bool (Source::*Read)()>
struct Token {
  static bool match(Source& source) { return (source.*Read)(); }
};
using Number = Token<&Source::read_number>;
using String = Token<&Source::read_string>;
using Parameter = Token<&Source::read_parameter>;

// Each list needs a name of its own: g++ 14 merges instances whose lists are named alike.
template <Kind Made, const auto& Reserved>
struct NameExcept {
  static bool match(Source& source) { return source.read_name(Made, Reserved); }
};

struct AnyName {
  static bool match(Source& source) { return source.read_name(kName); }
};

template <typename... Rules>
struct Must {
  static bool match(Source& source) {
    if (!match_all<Rules...>(source)) source.fail_syntax();
    return true;
  }
};

template <typename First, typename... Rest>
using Then = seq<First, Must<Rest...>>;

template <typename Rule>
using Commas = seq<Rule, star<Then<Symbol<",">, Rule>>>;

// A node of whatever the rules build.
template <Kind Made, typename... Rules>
struct Make {
  static bool match(Source& source) {
    const Source::Place start = source.place();
    if (!match_all<Rules...>(source)) return false;
    source.gather(Made, start);
    return true;
  }
};

template <Kind Made, Text Word>
using Flag = Make<Made, Keyword<Word>>;

// Likewise, for what follows its first operand.
template <Kind Made, typename... Rules>
struct Extend {
  static bool match(Source& source) {
    const Source::Place start = source.place();
    if (!match_all<Rules...>(source)) return false;
    source.gather_with_previous(Made, start);
    return true;
  }
};

template <Kind Made, typename Operator, typename Operand>
using Infix = Extend<Made, Then<Operator, Operand>>;

// Every recursion passes through this.
template <typename... Rules>
struct Nested {
  static bool match(Source& source) {
    source.enter();
    const bool matched = match_all<Rules...>(source);
    source.leave();
    return matched;
  }
};

template <typename Rule>
struct Parenthesized {
  static bool match(Source& source) {
    const Source::Place start = source.place();
    if (!match_all<Then<Symbol<"(">, Rule, Symbol<")">>>(source)) return false;
    source.widen_last(start);
    return true;
  }
};

// A syntax error names this, instead of every token that could start the rules.
template <Text Name, typename... Rules>
struct Called {
  static bool match(Source& source) {
    const std::size_t outer = source.begin_summary(Name.view());
    const bool matched = match_all<Rules...>(source);
    source.end_summary(outer);
    return matched;
  }
};

template <typename... Rules>
using Quiet = Called<"", Rules...>;

// Lookahead, in which each rule is a token or a choice of tokens.
template <typename... Rules>
using Before = at<Quiet<Rules>...>;
template <typename... Rules>
using NotBefore = tao::pegtl::not_at<Quiet<Rules>...>;

template <typename Operand, typename... Operators>
using Chain = seq<Operand, star<Called<"an operator", sor<Operators...>>>>;

// Valid syntax that is not supported, known by its first tokens.
template <Text Construct, Text Hint, typename... Rules>
struct Refuse {
  static bool match(Source& source) {
    if (!match_all<Before<Rules...>>(source)) return false;
    source.fail_unsupported(Construct.view(), Hint.view(), source.place());
  }
};

template <Text Hint, Text... Words>
using RefuseKeywords = sor<Refuse<Words, Hint, Keyword<Words>>...>;

template <Text... Words>
using RefuseWrites = RefuseKeywords<"Queries only read. Change the tables with SQL.", Words...>;

using Literal =
    sor<Number, String, Parameter, Flag<kNull, "NULL">, Flag<kTrue, "TRUE">, Flag<kFalse, "FALSE">>;

// A dot, but not the start of a range.
using Dot = seq<NotBefore<Symbol<"..">>, Symbol<".">>;

template <typename Operand>
struct Signed {
  static bool match(Source& source) {
    return match_all<
        Called<"an expression", sor<Make<kNegate, Then<Symbol<"-">, Nested<Signed>>>,
                                    Make<kPositive, Then<Symbol<"+">, Nested<Signed>>>, Operand>>>(
        source);
  }
};

template <typename Operand>
using Product = Chain<Operand, Infix<kMultiply, Symbol<"*">, Operand>,
                      Infix<kDivide, Symbol<"/">, Operand>, Infix<kModulo, Symbol<"%">, Operand>>;

template <typename Operand>
using Sum =
    Chain<Operand, Infix<kAdd, Symbol<"+">, Operand>, Infix<kSubtract, Symbol<"-">, Operand>>;

template <typename Operand>
using Inequality =
    sor<Infix<kLessOrEqual, Symbol<"<=">, Operand>, Infix<kLess, Symbol<"<">, Operand>,
        Infix<kGreaterOrEqual, Symbol<">=">, Operand>, Infix<kGreater, Symbol<">">, Operand>>;

template <typename Operand>
using Membership = sor<Infix<kIn, Keyword<"IN">, Operand>,
                       Extend<kNot, Infix<kIn, seq<Keyword<"NOT">, Keyword<"IN">>, Operand>>>;

template <typename Query>
using Explained = sor<Make<kExplain, Quiet<Keyword<"EXPLAIN">>, Must<Query>>, Query>;

template <typename Query>
Node parse(std::string_view text, Language language, const Host& host) {
  Source source(text, language, host);
  match_all<Must<Query, opt<Quiet<Symbol<";">>>, Token<&Source::read_end>>>(source);
  return source.take_tree();
}

}  // namespace pg_paths::lang::grammar
