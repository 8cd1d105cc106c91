// AQL's path statements and the operations around them.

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
struct Call : Make<kCall, Before<Name, Symbol<"(">>,
                   Must<Name, Symbol<"(">, opt<Commas<QueryOrExpression>>, Symbol<")">>> {};

struct Primary
    : sor<Literal, Parenthesized<QueryOrExpression>, List, Object, Call,
          Refuse<"a user-defined function", "", Name, Symbol<"::">>,
          Refuse<"LIKE()", "Use the operator LIKE.", Keyword<"LIKE">, Symbol<"(">>, Variable> {};

struct Filter : Make<kWhere, Then<Keyword<"FILTER">, Expression>> {};
using Element = Make<kElement, tao::pegtl::success>;

// What follows `[*]` applies to each element.
struct Accessors;
struct Expansion
    : Extend<kMap, Before<Symbol<"[">, Symbol<"*">>,
             Must<Symbol<"[">, Symbol<"*">,
                  opt<Refuse<"the [**] operator", "Use nested FOR loops.", Symbol<"*">>>,
                  opt<Filter>, opt<Refuse<"LIMIT inside [*]", "Use a subquery.", Keyword<"LIMIT">>>,
                  opt<Make<kItem, Then<Keyword<"RETURN">, Expression>>>, Symbol<"]">>,
             opt<Before<sor<Dot, Symbol<"[">>>, Make<kItem, Element, Nested<Accessors>>>> {};

struct Accessors
    : star<Called<"an operator",
                  sor<Then<Dot, sor<Extend<kProperty, AnyName>, Quiet<Extend<kIndex, Parameter>>>>,
                      Refuse<"the [?] operator", "Use ANY, ALL or NONE before a comparison.",
                             Symbol<"[">, Symbol<"?">>,
                      Expansion, Extend<kIndex, Then<Symbol<"[">, Expression, Symbol<"]">>>>>> {};

struct Unary;
struct Negation : sor<Make<kNot, Then<sor<Symbol<"!">, Keyword<"NOT">>, Nested<Unary>>>,
                      seq<Primary, Accessors>> {};
struct Unary : Signed<Negation> {};
struct Term : Product<Unary> {};
struct Arithmetic : Sum<Term> {};
struct Range : Chain<Arithmetic, Infix<kRange, Symbol<"..">, Arithmetic>> {};

// A comparison of each element, as in `list ALL == 1`.
using Quantity = sor<Flag<kAll, "ALL">, Flag<kAny, "ANY">, Flag<kNone, "NONE">>;
template <typename Operator>
using Quantified = Extend<kQuantified, Quantity, Element, Quiet<Operator>>;

struct Ordering : Chain<Range, Inequality<Range>, Quantified<Inequality<Range>>,
                        Refuse<"AT LEAST", "Compare LENGTH(list[* FILTER condition]).",
                               Keyword<"AT">, Keyword<"LEAST">>> {};
struct Inclusion : Chain<Ordering, Membership<Ordering>, Quantified<Membership<Ordering>>> {};

struct Equals
    : sor<Infix<kEqual, Symbol<"==">, Inclusion>, Infix<kNotEqual, Symbol<"!=">, Inclusion>> {};
struct Equality
    : Chain<Inclusion, Equals, Quantified<Equals>, Infix<kLike, Keyword<"LIKE">, Inclusion>,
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

using TraversalStart =
    sor<String, Parameter,
        seq<Variable, Quiet<sor<Dot, Symbol<"[">, Symbol<"(">, Keyword<"GRAPH">, Direction,
                                Parameter, String, seq<NotBefore<Name, Keyword<"TO">>, Name>>>>,
        Symbol<"{">, Symbol<"(">>;
template <typename... Start>
using RefuseTraversal =
    Refuse<"a graph traversal",
           "For a shortest path with conditions, use edge_filter of shortest_path(), or an inline "
           "WHERE in gql().",
           Start...>;

struct TableName
    : Called<"a table", sor<seq<Name, opt<Quiet<Then<Dot, AnyName>>>>, String, Parameter>> {};
struct Tables : Commas<Make<kTable, sor<Quiet<Then<Direction, TableName>>, TableName>>> {};
struct Graph : Make<kGraph, Then<Keyword<"GRAPH">, sor<String, Quiet<sor<Parameter, Name>>>>> {};

struct Search : Make<kSearch, Then<Direction, sor<Method, RefuseTraversal<TraversalStart>>,
                                   Expression, Keyword<"TO">, Expression, sor<Graph, Tables>,
                                   opt<Make<kOptions, Then<Keyword<"OPTIONS">, Object>>>>> {};

// Operations

struct For
    : Make<
          kFor,
          Then<Keyword<"FOR">, Name,
               opt<Then<Symbol<",">, Name, opt<RefuseTraversal<Symbol<",">, Name, Keyword<"IN">>>>>,
               Keyword<"IN">, sor<Search, seq<Expression, opt<Search>>>>> {};
struct Let : Make<kLet, Then<Keyword<"LET">, Name, Symbol<"=">, Expression>> {};

struct SortKey : Make<kSortKey, Expression,
                      opt<sor<Keyword<"ASC">, Flag<kDescending, "DESC">,
                              Refuse<"a value as the direction of SORT", "Write ASC or DESC.",
                                     sor<Parameter, String>>>>> {};
struct Sort : Make<kOrder, Then<Keyword<"SORT">, Commas<SortKey>>> {};

// The first number is the offset only if a second follows.
struct Limit
    : Make<kPage, Then<Keyword<"LIMIT">, Expression,
                       sor<seq<Extend<kOffset, Symbol<",">>, Must<Make<kLimit, Expression>>>,
                           Extend<kLimit, tao::pegtl::success>>>> {};

struct Return
    : Make<kReturn,
           Then<Keyword<"RETURN">, opt<Flag<kDistinct, "DISTINCT">>, Make<kItem, Expression>>> {};

struct UnsupportedOperation : sor<RefuseWrites<"INSERT", "UPDATE", "REPLACE", "REMOVE", "UPSERT">,
                                  RefuseKeywords<"Group the results in SQL.", "COLLECT", "WINDOW">,
                                  RefuseKeywords<"Use FILTER.", "SEARCH", "PRUNE">,
                                  Refuse<"OPTIONS of a loop over a table",
                                         "PostgreSQL chooses the index.", Keyword<"OPTIONS">>> {};

using Operations = seq<star<sor<For, Filter, Let, Sort, Limit>>, sor<Return, UnsupportedOperation>>;

bool Query::match(Source& source) {
  return match_all<Make<kQuery, Must<Operations>>>(source);
}

struct With : Make<kWith, Then<Keyword<"WITH">, Commas<Make<kTable, TableName>>>> {};
struct Statement : Make<kQuery, opt<With>, Operations> {};

}  // namespace
}  // namespace pg_paths::lang::grammar

namespace pg_paths::lang {

Node parse_aql(std::string_view query, const Host& host) {
  return grammar::parse<grammar::Statement>(query, Language::kAql, host);
}

}  // namespace pg_paths::lang
