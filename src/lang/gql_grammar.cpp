// The reading part of GQL and Cypher as one grammar, with Memgraph's expansions.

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

// These are defined further down.
struct Subquery {
  static bool match(Source& source);
};
struct PatternTest {
  static bool match(Source& source);
};
struct PatternMap {
  static bool match(Source& source);
};

using Variable = NameExcept<kVariable, kGqlReserved>;
using Dash = Symbol<"-">;
template <Kind Made>
using Mark = Make<Made, tao::pegtl::success>;

// Labels

struct LabelChoice;
struct ComputedLabel
    : Refuse<"a label from a parameter or an expression",
             "Test it in WHERE, as in $name IN labels(v) or type(e) = $name.", Symbol<"$">> {};
struct LabelFactor : Called<"a label", sor<AnyName, ComputedLabel, Make<kStar, Symbol<"%">>,
                                           Make<kNot, Then<Symbol<"!">, Nested<LabelFactor>>>,
                                           Parenthesized<Nested<LabelChoice>>>> {};
struct LabelProduct
    : seq<LabelFactor, star<Infix<kAnd, sor<Symbol<"&">, Quiet<Symbol<":">>>, LabelFactor>>> {};
struct LabelChoice
    : seq<LabelProduct, star<Infix<kOr, seq<Symbol<"|">, opt<Quiet<Symbol<":">>>>, LabelProduct>>> {
};
struct Labels : Make<kLabels, Then<sor<Symbol<":">, Quiet<Keyword<"IS">>>, LabelChoice>> {};

// Expressions

struct Where : Make<kWhere, Then<Keyword<"WHERE">, Expression>> {};

// An expression that a bar may follow.
template <typename Rule>
struct BeforeBar {
  static bool match(Source& source) {
    const bool outer = source.set_bar_ends(true);
    const bool matched = match_all<Rule>(source);
    source.set_bar_ends(outer);
    return matched;
  }
};

struct Field : Make<kField, Then<sor<AnyName, Quiet<String>>, Symbol<":">, Expression>> {};
struct Object : Make<kObject, Then<Symbol<"{">, opt<Commas<Field>>, Symbol<"}">>> {};

struct Iteration : seq<Name, Must<Keyword<"IN">, BeforeBar<Expression>>> {};
struct Mapping
    : seq<Iteration, opt<BeforeBar<Where>>, opt<Make<kItem, Then<Symbol<"|">, Expression>>>> {};
struct Comprehension
    : Make<kMap, sor<seq<Before<Symbol<"[">, Name, Keyword<"IN">>,
                         Must<Symbol<"[">, Mapping, Symbol<"]">>>,
                     seq<Before<Keywords<"EXTRACT", "FILTER">, Symbol<"(">, Name, Keyword<"IN">>,
                         Must<Keywords<"EXTRACT", "FILTER">, Symbol<"(">, Mapping, Symbol<")">>>>> {
};
struct List : Make<kList, Then<Symbol<"[">, opt<Commas<Expression>>, Symbol<"]">>> {};

using Quantity =
    sor<Flag<kAll, "ALL">, Flag<kAny, "ANY">, Flag<kNone, "NONE">, Flag<kSingle, "SINGLE">>;
struct Quantified : Make<kQuantified, Before<Quantity, Symbol<"(">>,
                         Must<Quantity, Symbol<"(">, Name, Keyword<"IN">, Expression,
                              Keyword<"WHERE">, Expression, Symbol<")">>> {};

struct Accumulation : Must<Symbol<"(">, Name, Symbol<"=">, Expression, Symbol<",">, Iteration,
                           Symbol<"|">, Expression> {};
struct Reduce
    : sor<Make<kReduce, Keyword<"REDUCE">, Before<Symbol<"(">>, Accumulation, Must<Symbol<")">>>,
          Make<kAllReduce, Keyword<"ALLREDUCE">, Before<Symbol<"(">>, Accumulation,
               Must<Symbol<",">, Expression, Symbol<")">>>> {};

// A comparison without its left operand.
template <Kind Made, Text Sign, typename Right>
using Link = Make<Made, Then<Symbol<Sign>, Right>>;
template <typename Right>
using AnyLink =
    sor<Link<kEqual, "=", Right>, Link<kNotEqual, "<>", Right>, Link<kNotEqual, "!=", Right>,
        Link<kLessOrEqual, "<=", Right>, Link<kLess, "<", Right>,
        Link<kGreaterOrEqual, ">=", Right>, Link<kGreater, ">", Right>>;

struct Candidate
    : sor<Refuse<"WHEN with IS", "Write CASE WHEN with a whole condition.", Keyword<"IS">>,
          Refuse<"WHEN with a string operator", "Write CASE WHEN with a whole condition.",
                 sor<Symbol<"=~">, seq<Keywords<"STARTS", "ENDS">, Keyword<"WITH">>,
                     seq<Keyword<"CONTAINS">, String>>>,
          Quiet<AnyLink<Expression>>, Expression> {};
template <typename Test>
using When = Make<kWhen, Then<Keyword<"WHEN">, Test, Keyword<"THEN">, Expression>>;
struct Case
    : Make<kCase, Then<Keyword<"CASE">,
                       sor<Then<Expression, plus<When<Commas<Candidate>>>>, plus<When<Expression>>>,
                       opt<Make<kElse, Then<Keyword<"ELSE">, Expression>>>, Keyword<"END">>> {};

using SetQuantifier = sor<Flag<kDistinct, "DISTINCT">, Quiet<seq<Keyword<"ALL">, Before<Name>>>>;
struct Call
    : Make<kCall, sor<seq<Before<Name, Symbol<"(">>, Name>, Token<&Source::read_dotted_function>>,
           Must<Symbol<"(">, opt<Quiet<SetQuantifier>>,
                opt<sor<Quiet<Make<kStar, Symbol<"*">>>, Commas<Expression>>>, Symbol<")">>> {};

// `DATE '2030-01-31'` and `CURRENT_DATE` are calls too.
struct BareCall
    : Make<kCall,
           sor<seq<Before<Keywords<"DATE", "TIME", "DATETIME", "TIMESTAMP", "DURATION">, String>,
                   Name, String>,
               seq<Before<Keywords<"CURRENT_DATE", "CURRENT_TIME", "CURRENT_TIMESTAMP">>, Name,
                   NotBefore<Symbol<"(">>>>> {};

struct Cast : Make<kCast, Keyword<"CAST">,
                   Then<Symbol<"(">, Expression, Keyword<"AS">, AnyName, Symbol<")">>> {};

template <Kind Made, Text Word>
using Braced = Make<Made, Keyword<Word>, Symbol<"{">, NotBefore<Dot>, Must<Subquery, Symbol<"}">>>;
struct SubqueryValue : sor<Braced<kExists, "EXISTS">, Braced<kCounted, "COUNT">,
                           Braced<kCollected, "COLLECT">, Braced<kValueOf, "VALUE">,
                           Make<kExists, Keyword<"EXISTS">, Symbol<"(">, Before<Keyword<"MATCH">>,
                                Must<Subquery, Symbol<")">>>> {};

struct Projected : sor<Then<Dot, sor<AnyName, Make<kStar, Symbol<"*">>>>,
                       seq<Before<sor<AnyName, String>, Symbol<":">>, Field>, Variable> {};
struct VariableOrProjection
    : seq<Variable, opt<Quiet<Extend<kMapProjection,
                                     Then<Symbol<"{">, opt<Commas<Projected>>, Symbol<"}">>>>>> {};

struct UnsupportedOperand
    : Refuse<"TRIM with FROM", "Write btrim(text, characters), or likewise ltrim() or rtrim().",
             Keyword<"TRIM">, Symbol<"(">,
             sor<seq<Keywords<"BOTH", "LEADING", "TRAILING">, sor<String, Keyword<"FROM">>>,
                 seq<opt<Keywords<"BOTH", "LEADING", "TRAILING">>, sor<Literal, Name>,
                     Keyword<"FROM">>>> {};

struct Primary
    : sor<Literal, PatternTest, Parenthesized<Expression>, PatternMap, Comprehension, List,
          Token<&Source::read_braced_parameter>, Object, Case, Quantified, Reduce, SubqueryValue,
          Cast, BareCall, UnsupportedOperand, Call, VariableOrProjection> {};

// An index and a slice differ only after the first expression.
using SliceEnd = Then<Symbol<"..">, opt<Make<kUpper, Expression>>>;
struct Subscript
    : Extend<kIndex,
             Then<Symbol<"[">,
                  sor<Make<kSlice, SliceEnd>, seq<Expression, opt<Extend<kSlice, SliceEnd>>>>,
                  Symbol<"]">>> {};

struct TestedLabels
    : Make<kLabels, sor<seq<Token<&Source::allows_bar>, LabelChoice>, LabelProduct>> {};
struct Postfix : Chain<Primary, Infix<kProperty, Dot, sor<AnyName, Quiet<String>>>, Subscript,
                       Infix<kHasLabels, Symbol<":">, TestedLabels>> {};
struct Power : Chain<Signed<Postfix>, Infix<kPower, Symbol<"^">, Signed<Postfix>>> {};
struct Term : Product<Power> {};
struct Arithmetic : Sum<Term> {};
struct Operand : Chain<Arithmetic, Infix<kConcatenate, Symbol<"||">, Arithmetic>> {};

struct IsTest
    : sor<Extend<kIsNull, Keywords<"NULL", "UNKNOWN">>,
          Extend<kNot, Extend<kIsDistinct, sor<Flag<kTrue, "TRUE">, Flag<kFalse, "FALSE">>>>,
          Infix<kIsDistinct, Then<Keyword<"DISTINCT">, Keyword<"FROM">>, Operand>,
          Infix<kHasLabels, Keyword<"LABELED">, Make<kLabels, LabelChoice>>,
          Refuse<"this IS test", "IS NULL, TRUE, FALSE, DISTINCT FROM and LABELED are.",
                 sor<Symbol<"::">,
                     Keywords<"TYPED", "DIRECTED", "SOURCE", "DESTINATION", "NORMALIZED">>>> {};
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
struct ChainLink : AnyLink<Predicate> {};
struct Comparison
    : seq<Predicate, opt<Quiet<Comparator>, opt<Extend<kChain, plus<Quiet<ChainLink>>>>>> {};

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

using NextName = Then<Symbol<",">, Name>;
struct Lambda : Make<kLambda, Then<Symbol<"(">, Name, NextName, opt<NextName, opt<NextName>>,
                                   Symbol<"|">, Expression, Symbol<")">>> {};

struct Properties
    : sor<Object, Refuse<"a parameter as a property map", "Write {key: $value}.", Parameter>> {};

using Hops = opt<Bounds<Symbol<"..">>>;
struct Expansion
    : Make<kExpansion,
           Then<Symbol<"*">,
                sor<Then<sor<Flag<kCheapest, "WSHORTEST">, Flag<kAll, "ALLSHORTEST">>, Hops,
                         opt<Quiet<Object>>, Make<kWeight, Lambda>, opt<Name>>,
                    seq<Flag<kKShortestPaths, "KSHORTEST">, Hops,
                        opt<Then<Symbol<"|">, Bound<kLimit>>>>,
                    seq<opt<Flag<kShortest, "BFS">>, Hops>>,
                opt<Before<Token<&Source::skip_braces>, Symbol<"(">>, Object>, opt<Lambda>>> {};

// `cost` is a variable where no expression follows it.
using CostKeyword =
    seq<Keyword<"COST">, NotBefore<sor<Symbol<"]">, Symbol<":">, Symbol<"{">, Symbol<"*">,
                                       Keywords<"WHERE", "IS", "COST">>>>;
struct Cost : Make<kCost, Then<Keyword<"COST">, Expression>> {};

struct EdgeFiller
    : seq<opt<tao::pegtl::not_at<Quiet<CostKeyword>>, Name>, opt<Labels>, opt<Expansion>,
          opt<Properties>, opt<sor<seq<Where, opt<Cost>>, seq<Cost, opt<Where>>>>> {};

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

using Noise = opt<Quiet<Keywords<"PATH", "PATHS">>>;

struct Elements;
struct Group
    : Make<kGroup, Before<Symbol<"(">, opt<Mode, Noise>, sor<Symbol<"(">, Dash, Symbol<"<">>>,
           Must<Symbol<"(">, opt<Quiet<Mode>, Noise>, Nested<Elements>, opt<Where>, Symbol<")">>,
           opt<Quantifier>> {};

struct UnsupportedElement
    : sor<Refuse<"a sub-path variable", "Name the whole path.", Symbol<"(">, Name, Symbol<"=">>,
          Refuse<"an undirected edge with ~", "Write -[]- to follow edges both ways.",
                 sor<Symbol<"~">, Symbol<"<~">>>,
          Refuse<"a simplified path pattern", "Write -[:label]->.",
                 sor<Symbol<"-/">, Symbol<"<-/">>>,
          Refuse<"a union of path patterns",
                 "Use a label expression such as :a|b, or UNION of two queries.", Symbol<"|">,
                 sor<Symbol<"(">, Symbol<"+|">>>> {};
struct Elements : plus<sor<UnsupportedElement, Group, Vertex, Edge>> {};

using Count = Bound<kCount>;
using Measure = sor<Flag<kShortest, "SHORTEST">, Flag<kCheapest, "CHEAPEST">>;
struct Selector
    : Make<kSelector,
           sor<seq<Flag<kAll, "ALL">, opt<Measure>>,
               seq<Flag<kAny, "ANY">, opt<sor<Measure, Count>>>, seq<Measure, opt<Count>>>> {};

// The standard puts GROUPS after the mode.
using Groups = opt<Make<kGroups, Keywords<"GROUP", "GROUPS">>>;
using PathName = opt<Before<Name, Symbol<"=">>, Name, Symbol<"=">>;
struct ShortestFunction
    : seq<Quiet<Make<kSelector, sor<Flag<kAny, "SHORTESTPATH">, Flag<kAll, "ALLSHORTESTPATHS">>,
                     Mark<kShortest>, Mark<kFunction>>>,
          Then<Symbol<"(">, Nested<Elements>, Symbol<")">>> {};
struct Pattern
    : Make<kPattern, PathName,
           sor<ShortestFunction,
               seq<opt<Called<"a selector", Selector>, Noise, Quiet<Groups>>,
                   opt<Called<"a path mode", Mode>, Noise, Quiet<Groups>>, Must<Elements>>>> {};

// Patterns in expressions. There `(a)-(b)` and `(a)<-(b)` are arithmetic.

using EdgeStart =
    sor<seq<opt<Symbol<"<">>, sor<seq<Dash, Symbol<"[">>,
                                  seq<Symbol<"--">, sor<Symbol<"(">, Symbol<">">, Symbol<"{">>>>>,
        Symbol<"->">>;
struct PatternStart
    : seq<Symbol<"(">, opt<Name>, opt<Symbol<":">, LabelChoice>, opt<Token<&Source::skip_braces>>,
          sor<Keyword<"WHERE">, seq<Symbol<")">, EdgeStart>>> {};
struct Steps : seq<Vertex, star<Before<sor<Dash, seq<Symbol<"<">, Dash>>>, Edge, Must<Vertex>>> {};

bool PatternTest::match(Source& source) {
  return match_all<
      Make<kPatternTest, Make<kPattern, sor<ShortestFunction, seq<Before<PatternStart>, Steps>>>>>(
      source);
}

bool PatternMap::match(Source& source) {
  return match_all<Make<kPatternMap, Symbol<"[">, Before<PathName, PatternStart>,
                        Make<kMatch, Make<kPattern, PathName, Steps>, opt<BeforeBar<Where>>>,
                        Must<Symbol<"|">, Expression, Symbol<"]">>>>(source);
}

// Clauses

using Optional = opt<Flag<kOptional, "OPTIONAL">>;
using MatchMode = sor<Make<kRepeatable, Keyword<"REPEATABLE">, Keywords<"ELEMENT", "ELEMENTS">>,
                      Make<kDifferent, Keyword<"DIFFERENT">,
                           Keywords<"EDGE", "EDGES", "RELATIONSHIP", "RELATIONSHIPS">>>;
struct Patterns : seq<opt<Quiet<MatchMode>>, Commas<Pattern>, opt<Where>> {};
struct Match : Make<kMatch, Optional, Then<Keyword<"MATCH">, Patterns>> {};
struct Filter : Make<kWhere, Then<Keyword<"FILTER">, opt<Quiet<Keyword<"WHERE">>>, Expression>> {};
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
          RefuseKeywords<"Use WITH, or SQL around the query.", "YIELD", "SELECT">,
          RefuseKeywords<"End the query with RETURN.", "FINISH">,
          RefuseKeywords<"Put the selector or mode before each pattern.", "KEEP">,
          RefuseKeywords<"Read the file into a table with COPY.", "LOAD">,
          seq<Quiet<Keyword<"CALL">>, Token<&Source::refuse_procedure>>,
          Refuse<"PROFILE", "Use EXPLAIN, or last_path_search().", Keyword<"PROFILE">>,
          RefuseKeywords<"Combine two calls in SQL.", "OTHERWISE">,
          RefuseKeywords<"PostgreSQL chooses the plan, and pg_paths.work_mem limits a search.",
                         "USING", "QUERY">,
          Refuse<"USE", "The graph is the first argument of the function.", Keyword<"USE">>> {};

struct Item : Make<kItem, Expression, opt<Then<Keyword<"AS">, sor<AnyName, Quiet<String>>>>> {};
struct GroupBy : Make<kGroupBy, Then<Keyword<"GROUP">, Keyword<"BY">,
                                     sor<seq<Symbol<"(">, Symbol<")">>, Commas<Expression>>>> {};
struct Columns
    : seq<opt<SetQuantifier>,
          sor<seq<Make<kStar, Symbol<"*">>, star<Then<Symbol<",">, Item>>>, Commas<Item>>,
          opt<GroupBy>, opt<Order>, opt<Page>> {};
struct Return : Make<kReturn, Then<Keyword<"RETURN">, Columns>> {};
struct Projection : Make<kProjection, Then<Keyword<"WITH">, Columns, opt<Where>>> {};

struct Query {
  static bool match(Source& source);
};

struct Imports
    : Make<kImports,
           Then<Symbol<"(">, opt<sor<Make<kStar, Symbol<"*">>, Commas<Variable>>>, Symbol<")">>> {};
struct CallClause
    : Make<kSubquery, Optional, Keyword<"CALL">, Before<sor<Symbol<"(">, Symbol<"{">>>,
           Must<opt<Imports>, Symbol<"{">, Nested<Query>, Symbol<"}">>> {};

// GoogleSQL names the graph here. Ours is an argument of the function.
using GraphName = opt<Quiet<Keyword<"GRAPH">>, Token<&Source::skip_name>,
                      opt<Quiet<Dot>, Token<&Source::skip_name>>>;

struct Clauses
    : seq<GraphName, star<sor<Match, Filter, Let, For, Projection, CallClause, Order, Page>>> {};
struct Part : seq<Clauses, sor<Return, UnsupportedClause>> {};
struct Union : Make<kUnion, at<Keywords<"UNION", "EXCEPT", "INTERSECT">>, AnyName,
                    opt<sor<Flag<kAll, "ALL">, Keyword<"DISTINCT">>>> {};
struct Combiner : sor<Union, Flag<kNext, "NEXT">> {};

bool Query::match(Source& source) {
  return match_all<Make<kQuery, Must<Part>, star<Then<Combiner, Part>>,
                        sor<at<Token<&Source::read_end>>, opt<UnsupportedClause>>>>(source);
}

// It need not end with RETURN, and may be only patterns.
bool Subquery::match(Source& source) {
  using Start = Before<Keywords<"MATCH", "OPTIONAL", "WITH", "UNWIND", "FOR", "LET", "FILTER",
                                "CALL", "RETURN", "GRAPH">>;
  using OpenPart = seq<Start, Clauses, opt<sor<Return, UnsupportedClause>>>;
  return match_all<
      Make<kQuery, sor<seq<OpenPart, star<Then<Combiner, OpenPart>>>, Make<kMatch, Patterns>>>>(
      source);
}

// Neo4j's version and choice of planner, as in `CYPHER 5 runtime=slotted`, change no answer.
using Tuning = opt<Quiet<Keyword<"CYPHER">>, opt<Token<&Source::skip_number>>,
                   star<Before<AnyName, Symbol<"=">>, Token<&Source::skip_name>, Symbol<"=">,
                        Must<Token<&Source::skip_name>>>>;
struct WholeText : seq<Tuning, Explained<seq<Tuning, Query>>> {};

}  // namespace
}  // namespace pg_paths::lang::grammar

namespace pg_paths::lang {

Node parse_gql(std::string_view query, const Host& host) {
  return grammar::parse<grammar::WholeText>(query, Language::kGql, host);
}

Node parse_cypher(std::string_view query, const Host& host) {
  return grammar::parse<grammar::WholeText>(query, Language::kCypher, host);
}

}  // namespace pg_paths::lang
