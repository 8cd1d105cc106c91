// AQL's traversals and path statements, and the operations around them.

#include "lang/grammar.h"
#include "lang/parse.h"

namespace pg_paths::lang::grammar {
namespace {

// clang-format off
constexpr auto kAqlReserved = std::to_array<std::string_view>({
    "AGGREGATE", "ALL", "ALL_SHORTEST_PATHS", "AND", "ANY", "ASC", "COLLECT", "DESC", "DISTINCT",
    "FALSE", "FILTER", "FOR", "GRAPH", "IN", "INBOUND", "INSERT", "INTO", "K_PATHS",
    "K_SHORTEST_PATHS", "LET", "LIKE", "LIMIT", "NONE", "NOT", "NULL", "OR", "OUTBOUND", "REMOVE",
    "REPLACE", "RETURN", "SHORTEST_PATH", "SORT", "TRUE", "UPDATE", "UPSERT", "WINDOW", "WITH"});
// clang-format on

using Name = NameExcept<kName, kAqlReserved>;
using Variable = NameExcept<kVariable, kAqlReserved>;

struct Expression {
  static bool match(Source& source);
};

struct Query {
  static bool match(Source& source);
};

// Expressions

struct QueryOrExpression
    : sor<seq<Before<Keywords<"FOR", "LET", "RETURN">>, Nested<Query>>, Expression> {};

// With an optional comma after the last.
template <typename Rule>
using Members = opt<Rule, star<Symbol<",">, Rule>, opt<Symbol<",">>>;

struct Field
    : Make<kField, sor<seq<Before<Variable, sor<Symbol<",">, Symbol<"}">>>, Variable>,
                       Then<sor<AnyName, String,
                                Quiet<sor<Parameter, Then<Symbol<"[">, Expression, Symbol<"]">>>>>,
                            Symbol<":">, Expression>>> {};
struct Object : Make<kObject, Then<Symbol<"{">, Members<Field>, Symbol<"}">>> {};
struct List : Make<kList, Then<Symbol<"[">, Members<Expression>, Symbol<"]">>> {};
using FunctionName = sor<Name, seq<Before<Keyword<"LIKE">>, AnyName>>;
struct Call : Make<kCall, Before<FunctionName, Symbol<"(">>,
                   Must<FunctionName, Symbol<"(">, opt<Commas<QueryOrExpression>>, Symbol<")">>> {};

struct Primary : sor<Literal, Parenthesized<QueryOrExpression>, List, Object, Call,
                     Refuse<"a user-defined function", "", Name, Symbol<"::">>, Variable> {};

struct Filter : Make<kWhere, Then<Keyword<"FILTER">, Expression>> {};
using Element = Make<kElement, tao::pegtl::success>;

// The first number is the offset only if a second follows.
struct Limit
    : Make<kPage, Then<Keyword<"LIMIT">, Expression,
                       sor<seq<Extend<kOffset, Symbol<",">>, Must<Make<kLimit, Expression>>>,
                           Extend<kLimit, tao::pegtl::success>>>> {};

using Quantity = sor<Flag<kAll, "ALL">, Flag<kAny, "ANY">, Flag<kNone, "NONE">>;
struct AtLeast
    : Make<kAtLeast, Keyword<"AT">, Keyword<"LEAST">, Must<Symbol<"(">, Expression, Symbol<")">>> {
};

// As in `list[? 2..3 FILTER CURRENT > 1]`.
struct Some
    : Extend<kSome, Before<Symbol<"[">, Symbol<"?">>,
             Must<Symbol<"[">, Symbol<"?">, opt<sor<Quantity, AtLeast, Make<kCount, Expression>>>,
                  opt<Filter>, Symbol<"]">>> {};

// What follows `[*]` applies to each element.
struct Accessors;
struct Expansion
    : Extend<kMap, Before<Symbol<"[">, Symbol<"*">>,
             Must<Symbol<"[">, Symbol<"*">, star<Extend<kFlatten, Symbol<"*">>>, opt<Filter>,
                  opt<Limit>, opt<Make<kItem, Then<Keyword<"RETURN">, Expression>>>, Symbol<"]">>,
             opt<Before<sor<Dot, Symbol<"[">>>, Make<kItem, Element, Nested<Accessors>>>> {};

struct Accessors
    : star<Called<
          "an operator",
          sor<Then<Dot, sor<Extend<kProperty, AnyName>, Quiet<Extend<kIndex, Parameter>>>>, Some,
              Expansion, Extend<kIndex, Then<Symbol<"[">, Expression, Symbol<"]">>>>>> {};

struct Unary;
struct Negation : sor<Make<kNot, Then<sor<Symbol<"!">, Keyword<"NOT">>, Nested<Unary>>>,
                      seq<Primary, Accessors>> {};
struct Unary : Signed<Negation> {};
struct Term : Product<Unary> {};
struct Arithmetic : Sum<Term> {};
struct Range : Chain<Arithmetic, Infix<kRange, Symbol<"..">, Arithmetic>> {};

// A comparison of each element, as in `list ALL == 1`.
template <typename Operator>
using Quantified = Extend<kQuantified, Quantity, Element, Quiet<Operator>>;

template <typename Operand>
using Equals = sor<Infix<kEqual, Symbol<"==">, Operand>, Infix<kNotEqual, Symbol<"!=">, Operand>>;

struct Ordering : Chain<Range, Inequality<Range>, Quantified<Inequality<Range>>,
                        Extend<kQuantified, AtLeast, Element,
                               Must<sor<Inequality<Range>, Membership<Range>, Equals<Range>>>>> {};
struct Inclusion : Chain<Ordering, Membership<Ordering>, Quantified<Membership<Ordering>>> {};

struct Equality : Chain<Inclusion, Equals<Inclusion>, Quantified<Equals<Inclusion>>,
                        Infix<kLike, Keyword<"LIKE">, Inclusion>,
                        Extend<kNot, Infix<kLike, seq<Keyword<"NOT">, Keyword<"LIKE">>, Inclusion>>,
                        Infix<kMatches, Symbol<"=~">, Inclusion>,
                        Extend<kNot, Infix<kMatches, Symbol<"!~">, Inclusion>>> {};

struct Conjunction : Chain<Equality, Infix<kAnd, sor<Symbol<"&&">, Keyword<"AND">>, Equality>> {};
struct Disjunction : Chain<Conjunction, Infix<kOr, sor<Symbol<"||">, Keyword<"OR">>, Conjunction>> {
};

bool Expression::match(Source& source) {
  using Choice = Extend<kChoice, Then<Symbol<"?">, opt<Expression>, Symbol<":">, Expression>>;
  return match_all<Nested<Disjunction, opt<Quiet<Choice>>>>(source);
}

// Path statements

using Direction = sor<Flag<kOutbound, "OUTBOUND">, Flag<kInbound, "INBOUND">, Flag<kAny, "ANY">>;

struct Method : sor<Flag<kShortestPath, "SHORTEST_PATH">, Flag<kKPaths, "K_PATHS">,
                    Flag<kKShortestPaths, "K_SHORTEST_PATHS">,
                    Flag<kAllShortestPaths, "ALL_SHORTEST_PATHS">> {};

struct TableName
    : Called<"a table", sor<seq<Name, opt<Quiet<Then<Dot, AnyName>>>>, String, Parameter>> {};
struct Tables : Commas<Make<kTable, sor<Quiet<Then<Direction, TableName>>, TableName>>> {};
struct Graph : Make<kGraph, Then<Keyword<"GRAPH">, sor<String, Quiet<sor<Parameter, Name>>>>> {};

struct Options : Make<kOptions, Then<Keyword<"OPTIONS">, Object>> {};

using Assignment = seq<Name, NotBefore<sor<Symbol<"==">, Symbol<"=~">>>, Symbol<"=">>;
struct Prune : Make<kPrune, Then<Keyword<"PRUNE">, opt<Quiet<Assignment>>, Expression>> {};

struct Search
    : Make<kSearch,
           Then<Direction,
                sor<Then<Method, Expression, Keyword<"TO">, Expression, sor<Graph, Tables>>,
                    Must<Make<kTraversal, tao::pegtl::success>, Expression, sor<Graph, Tables>,
                         opt<Prune>>>,
                opt<Options>>> {};

// Operations

struct For
    : Make<kFor,
           Then<Keyword<"FOR">, Name, opt<Then<Symbol<",">, Name, opt<Then<Symbol<",">, Name>>>>,
                Keyword<"IN">, sor<Search, seq<Expression, opt<Search>>>>> {};
struct Let : Make<kLet, Then<Keyword<"LET">,
                             sor<Name, Refuse<"destructuring", "Give each part a LET of its own.",
                                              sor<Symbol<"[">, Symbol<"{">>>>,
                             Symbol<"=">, Expression>> {};

template <Kind Made>
using Assignments = Commas<Make<Made, Then<Name, Symbol<"=">, Expression>>>;
struct Into : Make<kInto, Then<Keyword<"INTO">, Name,
                               opt<sor<Then<Symbol<"=">, Expression>,
                                       Make<kKeep, Then<Keyword<"KEEP">, Commas<Variable>>>>>>> {};
struct CountInto
    : Make<kCountInto, Then<Keyword<"WITH">, Keyword<"COUNT">, Keyword<"INTO">, Name>> {};
using Aggregates = Then<Keyword<"AGGREGATE">, Assignments<kAggregate>>;
struct Collect
    : Make<kCollect,
           Then<Keyword<"COLLECT">,
                sor<CountInto, seq<Aggregates, opt<Into>>,
                    seq<Assignments<kLet>, sor<CountInto, seq<opt<Aggregates>, opt<Into>>>>>,
                opt<Options>>> {};

struct SortKey : Make<kSortKey, Expression,
                      opt<sor<Keyword<"ASC">, Flag<kDescending, "DESC">,
                              Refuse<"a value as the direction of SORT", "Write ASC or DESC.",
                                     sor<Parameter, String>>>>> {};
struct Sort : Make<kOrder, Then<Keyword<"SORT">, Commas<SortKey>>> {};

struct Return
    : Make<kReturn,
           Then<Keyword<"RETURN">, opt<Flag<kDistinct, "DISTINCT">>, Make<kItem, Expression>>> {};

struct UnsupportedOperation
    : sor<RefuseWrites<"INSERT", "UPDATE", "REPLACE", "REMOVE", "UPSERT">,
          RefuseKeywords<"Use a window function in SQL.", "WINDOW">,
          RefuseKeywords<"Use FILTER.", "SEARCH">,
          Refuse<"PRUNE in this place",
                 "Put it in a traversal, before OPTIONS. Elsewhere use FILTER.", Keyword<"PRUNE">>,
          Refuse<"OPTIONS of a loop over a table", "PostgreSQL chooses the index.",
                 Keyword<"OPTIONS">>> {};

using Operations =
    seq<star<sor<For, Filter, Let, Collect, Sort, Limit>>, sor<Return, UnsupportedOperation>>;

bool Query::match(Source& source) {
  return match_all<Make<kQuery, Must<Operations>>>(source);
}

struct With : Make<kWith, Then<Keyword<"WITH">, Commas<Make<kTable, TableName>>>> {};
struct Statement : Make<kQuery, opt<With>, Operations> {};

}  // namespace
}  // namespace pg_paths::lang::grammar

namespace pg_paths::lang {

Node parse_aql(std::string_view query, const Host& host) {
  return grammar::parse<grammar::Explained<grammar::Statement>>(query, Language::kAql, host);
}

}  // namespace pg_paths::lang
