// GQL's path patterns and clauses, with Cypher's spellings and Memgraph's expansions.

#include "lang/grammar.h"
#include "lang/parse.h"

namespace pg_paths::lang::grammar {
namespace {

constexpr auto kGqlReserved = std::to_array<std::string_view>(
    {"AND", "AS", "CASE", "DISTINCT", "ELSE", "FALSE", "IN", "IS", "MATCH", "NOT", "NULL", "OR",
     "RETURN", "THEN", "TRUE", "WHEN", "WHERE", "XOR"});

using Name = NameExcept<kName, kGqlReserved>;

struct Expression {
  static bool match(Source& source);
};

// Labels

struct LabelChoice;
struct LabelFactor : Called<"a label", sor<AnyName, Make<kStar, Symbol<"%">>,
                                           Make<kNot, Then<Symbol<"!">, Nested<LabelFactor>>>,
                                           Parenthesized<Nested<LabelChoice>>>> {};
struct LabelProduct
    : seq<LabelFactor, star<Infix<kAnd, sor<Symbol<"&">, Quiet<Symbol<":">>>, LabelFactor>>> {};
struct LabelChoice
    : seq<LabelProduct, star<Infix<kOr, seq<Symbol<"|">, opt<Quiet<Symbol<":">>>>, LabelProduct>>> {
};
struct Labels : Make<kLabels, Then<sor<Symbol<":">, Quiet<Keyword<"IS">>>, LabelChoice>> {};

// Expressions

// Only in a list comprehension may a bar follow.
struct Condition
    : seq<Expression,
          opt<Refuse<"| between labels in a condition", "Write x:(a|b).", Symbol<"|">>>> {};
template <typename Test>
using WhereOf = Make<kWhere, Then<Keyword<"WHERE">, Test>>;
struct Where : WhereOf<Condition> {};

struct Field : Make<kField, Then<sor<AnyName, Quiet<String>>, Symbol<":">, Expression>> {};
struct Object : Make<kObject, Then<Symbol<"{">, opt<Commas<Field>>, Symbol<"}">>> {};

struct Comprehension
    : Make<kMap, Before<Symbol<"[">, Name, Keyword<"IN">>,
           Must<Symbol<"[">, Name, Keyword<"IN">, Expression, opt<WhereOf<Expression>>,
                opt<Make<kItem, Then<Symbol<"|">, Expression>>>, Symbol<"]">>> {};
struct List : Make<kList, Then<Symbol<"[">, opt<Commas<Expression>>, Symbol<"]">>> {};

using Quantity = sor<Flag<kAll, "ALL">, Flag<kAny, "ANY">, Flag<kNone, "NONE">>;
struct Quantified : Make<kQuantified, Before<Quantity, Symbol<"(">>,
                         Must<Quantity, Symbol<"(">, Name, Keyword<"IN">, Expression,
                              Keyword<"WHERE">, Expression, Symbol<")">>> {};

template <typename... Start>
using RefuseWhen =
    opt<Refuse<"this form of WHEN", "Write CASE WHEN with a whole condition.", Start...>>;
struct When
    : Make<kWhen, Then<Keyword<"WHEN">,
                       RefuseWhen<sor<Symbol<"<">, Symbol<">">, Symbol<"=">, Keyword<"IS">>>,
                       Expression, RefuseWhen<Symbol<",">>, Keyword<"THEN">, Expression>> {};
struct Case
    : Make<kCase, Then<Keyword<"CASE">, opt<Expression>, plus<When>,
                       opt<Make<kElse, Then<Keyword<"ELSE">, Expression>>>, Keyword<"END">>> {};

using SetQuantifier = sor<Flag<kDistinct, "DISTINCT">, Quiet<seq<Keyword<"ALL">, Before<Name>>>>;
struct Call
    : Make<kCall, Before<Name, Symbol<"(">>,
           Must<Name, Symbol<"(">, opt<Quiet<SetQuantifier>>,
                opt<sor<Quiet<Make<kStar, Symbol<"*">>>, Commas<Expression>>>, Symbol<")">>> {};

struct UnsupportedOperand
    : sor<Refuse<"a subquery", "Join a second gql() call in SQL.",
                 Keywords<"EXISTS", "COUNT", "COLLECT", "VALUE">, Symbol<"{">>,
          Refuse<"EXISTS", "Use IS NOT NULL, or another MATCH.", Keyword<"EXISTS">, Symbol<"(">>,
          Refuse<"CAST", "Use toInteger(), toFloat() or toString().", Keyword<"CAST">, Symbol<"(">>,
          Refuse<"reduce()", "Use sum() over a list.", Keyword<"REDUCE">, Symbol<"(">>,
          Refuse<"extract()", "Write [x IN list | value].", Keyword<"EXTRACT">, Symbol<"(">>,
          Refuse<"single()", "Use size([x IN list WHERE condition]) = 1.", Keyword<"SINGLE">,
                 Symbol<"(">>,
          Refuse<"a pattern in an expression", "Use another MATCH.", Symbol<"(">, opt<Name>,
                 opt<Symbol<":">, AnyName>, Symbol<")">,
                 sor<Symbol<"-[">, Symbol<"<-[">, Symbol<"->">, Symbol<"-->">, Symbol<"<--">,
                     Symbol<"--(">>>,
          Refuse<"TRIM with FROM", "Use trim(), ltrim() or rtrim().", Keyword<"TRIM">, Symbol<"(">,
                 Keywords<"BOTH", "LEADING", "TRAILING">, sor<String, Keyword<"FROM">>>,
          Refuse<"a function of a module", "Apply it to the results in SQL.", Name, Dot, AnyName,
                 Symbol<"(">>,
          RefuseKeywords<"Pass it as a parameter.", "CURRENT_DATE", "CURRENT_TIME",
                         "CURRENT_TIMESTAMP">,
          Refuse<"a typed literal", "Compare with a plain string: it takes the other side's type.",
                 Keywords<"DATE", "TIME", "DATETIME", "TIMESTAMP", "DURATION">, String>> {};

struct Primary : sor<Literal, UnsupportedOperand, Parenthesized<Expression>, Comprehension, List,
                     Object, Case, Quantified, Call, NameExcept<kVariable, kGqlReserved>> {};

// An index and a slice differ only after the first expression.
using SliceEnd = Then<Symbol<"..">, opt<Make<kUpper, Expression>>>;
struct Subscript
    : Extend<kIndex,
             Then<Symbol<"[">,
                  sor<Make<kSlice, SliceEnd>, seq<Expression, opt<Extend<kSlice, SliceEnd>>>>,
                  Symbol<"]">>> {};

struct Postfix : Chain<Primary, Infix<kProperty, Dot, sor<AnyName, Quiet<String>>>, Subscript,
                       Infix<kHasLabels, Symbol<":">, Make<kLabels, LabelProduct>>,
                       Refuse<"map projection", "Write {key: value}.", Symbol<"{">, Symbol<".">>> {
};
struct Power : Chain<Postfix, Infix<kPower, Symbol<"^">, Nested<Signed<Postfix>>>> {};
struct Term : Product<Signed<Power>> {};
struct Arithmetic : Sum<Term> {};
struct Operand : Chain<Arithmetic, Infix<kConcatenate, Symbol<"||">, Arithmetic>> {};

struct IsTest
    : sor<Extend<kIsNull, Keyword<"NULL">>,
          Infix<kHasLabels, Keyword<"LABELED">, Make<kLabels, LabelChoice>>,
          Refuse<"this IS test", "IS NULL and IS LABELED are.",
                 sor<Symbol<"::">, Keywords<"TRUE", "FALSE", "UNKNOWN", "TYPED", "DIRECTED",
                                            "SOURCE", "DESTINATION", "NORMALIZED">>>> {};
struct Predicate
    : Chain<Operand, Membership<Operand>,
            Then<Keyword<"IS">, sor<Extend<kNot, Then<Keyword<"NOT">, IsTest>>, IsTest>>,
            Infix<kStartsWith, Then<Keyword<"STARTS">, Keyword<"WITH">>, Operand>,
            Infix<kEndsWith, Then<Keyword<"ENDS">, Keyword<"WITH">>, Operand>,
            Infix<kContains, Keyword<"CONTAINS">, Operand>,
            Infix<kMatches, Symbol<"=~">, Operand>> {};

struct Comparator
    : sor<Infix<kEqual, Symbol<"=">, Predicate>,
          Infix<kNotEqual, sor<Symbol<"<>">, Symbol<"!=">>, Predicate>, Inequality<Predicate>> {};
struct Comparison
    : seq<Predicate, opt<Quiet<Comparator>,
                         opt<Refuse<"a chain of comparisons", "Join them with AND.",
                                    sor<Symbol<"=">, Symbol<"<">, Symbol<">">, Symbol<"!=">>>>>> {};

struct Negation
    : Called<"an expression", sor<Make<kNot, Then<Keyword<"NOT">, Nested<Negation>>>, Comparison>> {
};
struct Conjunction : Chain<Negation, Infix<kAnd, Keyword<"AND">, Negation>> {};
struct Exclusion : Chain<Conjunction, Infix<kXor, Keyword<"XOR">, Conjunction>> {};

bool Expression::match(Source& source) {
  return match_all<Nested<Chain<Exclusion, Infix<kOr, Keyword<"OR">, Exclusion>>>>(source);
}

// Patterns

template <Kind Made>
using Bound = Make<Made, sor<Number, Quiet<Parameter>>>;

// `2`, or a range with either bound left out.
template <typename Separator>
using Bounds = sor<
    seq<Before<opt<Bound<kLower>>, Separator>, opt<Bound<kLower>>, Separator, opt<Bound<kUpper>>>,
    Bound<kCount>>;

struct Quantifier
    : Called<"a quantifier",
             Make<kQuantifier, sor<Make<kStar, Symbol<"*">>, Make<kPlus, Symbol<"+">>,
                                   Make<kOptional, Symbol<"?">>,
                                   Then<Symbol<"{">, Bounds<Symbol<",">>, Symbol<"}">>>>> {};

struct Lambda
    : Make<kLambda,
           Then<Symbol<"(">, Name, Symbol<",">, Name,
                sor<Symbol<"|">, Refuse<"a lambda with the path or its weight so far",
                                        "A lambda takes an edge and a vertex.", Symbol<",">>>,
                Expression, Symbol<")">>> {};

using Hops = opt<Bounds<Symbol<"..">>>;
struct Expansion
    : Make<kExpansion,
           Then<Symbol<"*">,
                sor<Then<sor<Flag<kCheapest, "WSHORTEST">, Flag<kAll, "ALLSHORTEST">>, Hops,
                         Make<kWeight, Lambda>, opt<Name>>,
                    Refuse<"*KSHORTEST", "Use the selector SHORTEST k.", Keyword<"KSHORTEST">>,
                    seq<opt<Flag<kShortest, "BFS">>, Hops>>,
                opt<Lambda>>> {};

// `cost` is a variable where no expression follows it.
using CostKeyword =
    seq<Keyword<"COST">, NotBefore<sor<Symbol<"]">, Symbol<":">, Symbol<"{">, Symbol<"*">,
                                       Keywords<"WHERE", "IS", "COST">>>>;
struct Cost : Make<kCost, Then<Keyword<"COST">, Expression>> {};
struct Properties
    : sor<Object, Refuse<"a parameter as a property map", "Write {key: $value}.", Parameter>> {};

struct EdgeFiller
    : seq<opt<tao::pegtl::not_at<Quiet<CostKeyword>>, Name>, opt<Labels>, opt<Expansion>,
          opt<Properties>, opt<sor<seq<Where, opt<Cost>>, seq<Cost, opt<Where>>>>> {};

using Dash = Symbol<"-">;
struct Edge
    : Make<kEdge,
           Called<"an edge",
                  sor<Then<Make<kLeft, Symbol<"<">>, sor<Symbol<"--">, Dash>>, Symbol<"--">, Dash>>,
           opt<Then<Symbol<"[">, EdgeFiller, Symbol<"]">, Dash>>, opt<Make<kRight, Symbol<">">>>,
           opt<Quantifier>> {};

struct Vertex
    : Make<kVertex,
           Then<Symbol<"(">, opt<Name>, opt<Labels>, opt<Properties>, opt<Where>, Symbol<")">>> {};

using Mode = sor<Flag<kWalk, "WALK">, Flag<kTrail, "TRAIL">, Flag<kSimple, "SIMPLE">,
                 Flag<kAcyclic, "ACYCLIC">>;

struct Elements;
struct Group : Make<kGroup, Before<Symbol<"(">, sor<Symbol<"(">, Dash, Symbol<"<">>>,
                    Must<Symbol<"(">, Nested<Elements>, opt<Where>, Symbol<")">>, opt<Quantifier>> {
};

struct UnsupportedElement
    : sor<Refuse<"a sub-path variable", "Name the whole path.", Symbol<"(">, Name, Symbol<"=">>,
          Refuse<"a mode on a sub-path", "Put it before the whole path.", Symbol<"(">, Mode,
                 Symbol<"(">>,
          Refuse<"an undirected edge with ~", "Write -[]- to follow edges both ways.",
                 sor<Symbol<"~">, Symbol<"<~">>>,
          Refuse<"a simplified path pattern", "Write -[:label]->.",
                 sor<Symbol<"-/">, Symbol<"<-/">>>,
          Refuse<"a union of path patterns", "Use a label expression such as :a|b.", Symbol<"|">>,
          Refuse<"shortestPath()", "Use the selector ANY SHORTEST or ALL SHORTEST.",
                 Keywords<"SHORTESTPATH", "ALLSHORTESTPATHS">>> {};
struct Elements : plus<sor<UnsupportedElement, Group, Vertex, Edge>> {};

using Count = Bound<kCount>;
using Measure = sor<Flag<kShortest, "SHORTEST">, Flag<kCheapest, "CHEAPEST">>;
struct Selector
    : Make<kSelector,
           sor<seq<Flag<kAll, "ALL">, opt<Measure>>,
               seq<Flag<kAny, "ANY">, opt<sor<Measure, Count>>>, seq<Measure, opt<Count>>>> {};

// The standard puts GROUPS after the mode.
using Groups = opt<Make<kGroups, Keywords<"GROUP", "GROUPS">>>;
using Noise = opt<Quiet<Keywords<"PATH", "PATHS">>>;
struct Pattern : Make<kPattern, opt<Before<Name, Symbol<"=">>, Name, Symbol<"=">>,
                      opt<Called<"a selector", Selector>, Noise, Quiet<Groups>>,
                      opt<Called<"a path mode", Mode>, Noise, Quiet<Groups>>, Must<Elements>> {};

// Clauses

struct Match
    : Make<kMatch,
           Then<Keyword<"MATCH">,
                opt<Refuse<"a match mode", "Give each path a mode: WALK, TRAIL, SIMPLE or ACYCLIC.",
                           Keywords<"REPEATABLE", "DIFFERENT">, AnyName>>,
                Commas<Pattern>, opt<Where>>> {};
struct Filter : Make<kWhere, Then<Keyword<"FILTER">, opt<Quiet<Keyword<"WHERE">>>, Condition>> {};
struct Let
    : Then<Keyword<"LET">, Commas<Make<kLet, opt<Before<Keyword<"VALUE">, Name>, Keyword<"VALUE">>,
                                       Then<Name, Symbol<"=">, Expression>>>> {};
struct For : Make<kFor, sor<Then<Keyword<"FOR">, Name, Keyword<"IN">, Expression,
                                 opt<Refuse<"FOR with a position", "Loop over range() instead.",
                                            Keyword<"WITH">, Keywords<"ORDINALITY", "OFFSET">>>>,
                            Then<Keyword<"UNWIND">, Expression, Keyword<"AS">, Name>>> {};

struct SortKey
    : Make<kSortKey, Expression,
           opt<sor<Keyword<"ASC">, Flag<kDescending, "DESC">,
                   Quiet<sor<Keyword<"ASCENDING">, Flag<kDescending, "DESCENDING">>>>>,
           opt<Then<Keyword<"NULLS">, sor<Flag<kNullsFirst, "FIRST">, Flag<kNullsLast, "LAST">>>>> {
};
struct Order : Make<kOrder, Then<Keyword<"ORDER">, Keyword<"BY">, Commas<SortKey>>> {};
struct Offset : Make<kOffset, Then<Keywords<"SKIP", "OFFSET">, Expression>> {};
struct Limit : Make<kLimit, Then<Keyword<"LIMIT">, Expression>> {};
struct Page : Make<kPage, sor<seq<Offset, opt<Limit>>, Limit>> {};

struct UnsupportedClause
    : sor<RefuseWrites<"INSERT", "CREATE", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "DROP",
                       "FOREACH">,
          Refuse<"OPTIONAL MATCH", "LEFT JOIN a second gql() call in SQL.", Keyword<"OPTIONAL">>,
          RefuseKeywords<"Use LET and FILTER, or SQL around gql().", "WITH", "NEXT", "YIELD",
                         "CALL", "SELECT", "FINISH", "KEEP", "LOAD", "EXPLAIN", "PROFILE">,
          RefuseKeywords<"Combine gql() calls in SQL.", "UNION", "EXCEPT", "INTERSECT",
                         "OTHERWISE">,
          RefuseKeywords<"PostgreSQL chooses the plan, and pg_paths.work_mem limits a search.",
                         "USING", "QUERY">,
          Refuse<"USE", "The graph is the first argument of gql().", Keyword<"USE">>,
          Refuse<"GROUP BY", "RETURN groups by its columns that have no aggregate.",
                 Keyword<"GROUP">>> {};

struct Item : Make<kItem, Expression, opt<Then<Keyword<"AS">, sor<AnyName, Quiet<String>>>>> {};
struct Return
    : Make<kReturn,
           Then<Keyword<"RETURN">, opt<SetQuantifier>,
                sor<seq<Make<kStar, Symbol<"*">>, star<Then<Symbol<",">, Item>>>, Commas<Item>>,
                opt<Order>, opt<Page>>> {};

struct Query
    : Make<kQuery, star<sor<Match, Filter, Let, For, Order, Page>>, sor<Return, UnsupportedClause>,
           sor<at<Token<&Source::read_end>>, opt<UnsupportedClause>>> {};

}  // namespace
}  // namespace pg_paths::lang::grammar

namespace pg_paths::lang {

Node parse_gql(std::string_view query, const Host& host) {
  return grammar::parse<grammar::Query>(query, Language::kGql, host);
}

}  // namespace pg_paths::lang
