#include "lang/parse.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "base/error.h"

namespace pg_paths::lang {
namespace {

using enum Kind;
using testing::ElementsAre;
using testing::HasSubstr;
using Parser = Node (*)(std::string_view, const Host&);

std::vector<Kind> kinds(const Node& node) {
  std::vector<Kind> result;
  result.reserve(node.children.size());
  for (const Node& child : node.children) result.push_back(child.kind);
  return result;
}

// The source of a node, with parentheses round it and each inner node.
std::string bracketed(const Node& node, const std::string& query) {
  if (node.children.empty()) return query.substr(node.begin, node.end - node.begin);
  std::string text = "(";
  std::size_t position = node.begin;
  for (const Node& child : node.children) {
    text += query.substr(position, child.begin - position) + bracketed(child, query);
    position = child.end;
  }
  return text + query.substr(position, node.end - position) + ")";
}

std::string grouping(Parser parse, const std::string& expression) {
  const std::string query = "RETURN " + expression;
  return bracketed(parse(query, {})[0][0][0], query);
}

Node pattern(const std::string& text) {
  return parse_gql("MATCH " + text + " RETURN 1")[0][0];
}

// The SQLSTATE, the message, and the text from the caret on.
std::string failure(Parser parse, const std::string& query) {
  try {
    parse(query, {});
  } catch (const Error& error) {
    const std::size_t caret = error.position() ? error.position()->byte_offset : query.size();
    return std::string(error.state().code) + " " + error.what() + " ^" + query.substr(caret, 12);
  }
  return "parsed";
}

std::string repeated(const std::string& part, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += part;
  return text;
}

TEST(ParseGql, GroupsOperatorsByPrecedence) {
  EXPECT_EQ(grouping(parse_gql, "1 - 2 - 3 * -4 ^ 5"), "((1 - 2) - (3 * ((-4) ^ 5)))");
  EXPECT_EQ(grouping(parse_gql, "a OR b XOR c AND NOT d = e"),
            "(a OR (b XOR (c AND (NOT (d = e)))))");
  EXPECT_EQ(grouping(parse_gql, "a.b[0].c<-1"), "((((a.b)[0]).c)<(-1))");
  EXPECT_EQ(grouping(parse_gql, "a + 1 IN b = c IS NULL"), "(((a + 1) IN b) = (c IS NULL))");
  EXPECT_EQ(grouping(parse_gql, "a[1..2]"), "(a[(1..(2))])");
}

TEST(ParseGql, ReadsSelectorsAndModesInAnyCase) {
  const Node found = pattern("p = shortest 2 Acyclic PATHS groups (a)->(b)");
  EXPECT_THAT(kinds(found),
              ElementsAre(kName, kSelector, kAcyclic, kGroups, kVertex, kEdge, kVertex));
  EXPECT_THAT(kinds(found[1]), ElementsAre(kShortest, kCount));
  EXPECT_THAT(kinds(pattern("ALL CHEAPEST (a)")[0]), ElementsAre(kAll, kCheapest));
  EXPECT_THAT(kinds(pattern("ANY $k (a)")[0]), ElementsAre(kAny, kCount));
  EXPECT_THAT(kinds(pattern("shortest = (a)")), ElementsAre(kName, kVertex));
}

TEST(ParseGql, ReadsEveryFormOfEdge) {
  for (const std::string edge : {"->", "-->", "-[]->", " - [ ] -> "}) {
    EXPECT_THAT(kinds(pattern("(a)" + edge + "(b)")[1]), ElementsAre(kRight)) << edge;
  }
  for (const std::string edge : {"<-", "<--", "<-[]-"}) {
    EXPECT_THAT(kinds(pattern("(a)" + edge + "(b)")[1]), ElementsAre(kLeft)) << edge;
  }
  for (const std::string edge : {"-", "--", " -- ", "-[]-"}) {
    EXPECT_THAT(kinds(pattern("(a)" + edge + "(b)")), ElementsAre(kVertex, kEdge, kVertex)) << edge;
  }
  EXPECT_THAT(kinds(pattern("-[e:A {x: 1} COST e.w WHERE e.ok]->{,3}")[0]),
              ElementsAre(kName, kLabels, kObject, kCost, kWhere, kRight, kQuantifier));
  EXPECT_THAT(kinds(pattern("-[COST 1]-")[0]), ElementsAre(kCost));
  EXPECT_THAT(kinds(pattern("-[cost COST cost.w]-")[0]), ElementsAre(kName, kCost));
}

TEST(ParseGql, ReadsQuantifiersAndSubPaths) {
  EXPECT_THAT(kinds(pattern("-{2}")[0][0]), ElementsAre(kCount));
  EXPECT_THAT(kinds(pattern("-{2,}")[0][0]), ElementsAre(kLower));
  EXPECT_THAT(kinds(pattern("-{2,3}")[0][0]), ElementsAre(kLower, kUpper));
  EXPECT_THAT(kinds(pattern("((x)->(y) WHERE x.a < y.a)+")[0]),
              ElementsAre(kVertex, kEdge, kVertex, kWhere, kQuantifier));
}

TEST(ParseGql, ReadsExpansions) {
  const auto expansion = [](const std::string& text) {
    return kinds(*pattern("-[:A|B " + text + "]-")[0].find(kExpansion));
  };
  EXPECT_THAT(expansion("*WSHORTEST 4 (r, n | n.w) total (r, n | r.ok)"),
              ElementsAre(kCheapest, kCount, kWeight, kName, kLambda));
  EXPECT_THAT(expansion("*ALLSHORTEST (r, n | 1)"), ElementsAre(kAll, kWeight));
  EXPECT_THAT(expansion("*BFS ..3 (r, n | r.ok)"), ElementsAre(kShortest, kUpper, kLambda));
  EXPECT_THAT(expansion("*2..4"), ElementsAre(kLower, kUpper));
  EXPECT_THAT(expansion("*"), ElementsAre());
}

TEST(ParseGql, SkipsCommentsAndAClosingSemicolon) {
  const Node query = parse_gql("-- a\nMATCH (a) -- b\n/* c */ RETURN a // d\n; -- e");
  EXPECT_THAT(kinds(query), ElementsAre(kMatch, kReturn));
  EXPECT_THAT(kinds(query[0][0]), ElementsAre(kVertex));
}

TEST(ParseGql, UnescapesStringsAndNames) {
  const auto text = [](const std::string& token) {
    return parse_gql("RETURN " + token)[0][0][0].text;
  };
  EXPECT_EQ(text(R"('it''s \'a\'\n\\')"), "it's 'a'\n\\");
  EXPECT_EQ(text(R"("\u00e9\u20ac\ud83d\ude00")"), "é€😀");
  EXPECT_EQ(text("`a ``b`"), "a `b");
  EXPECT_EQ(text("gr\xF6\xDF"), "gr\xF6\xDF");  // LATIN1
}

TEST(ParseGql, TellsPatternsFromOtherExpressions) {
  const auto kind = [](const std::string& text) {
    return parse_gql("RETURN " + text)[0][0][0].kind;
  };
  for (const char* text : {"(a)-->(b)", "(a)--()", "(:x|y {k: '}'})<-[r*]-(b)", "()->(b)",
                           "shortestPath((a)-[*]-(b))"}) {
    EXPECT_EQ(kind(text), kPatternTest) << text;
  }
  EXPECT_EQ(kind("(a)-(b)"), kSubtract);
  EXPECT_EQ(kind("(a)<-(b)"), kLess);
  EXPECT_EQ(kind("(a:x|y)"), kHasLabels);
  EXPECT_EQ(kind("(a {.k})"), kMapProjection);
  EXPECT_EQ(kind("[p = (a)-->(b) WHERE b:x | p]"), kPatternMap);
  EXPECT_EQ(kind("[a IN b WHERE a:x | y]"), kMap);
  EXPECT_EQ(kind("1 < 2 <= 3"), kChain);
}

TEST(ParseCypher, TakesTwoDashesForACommentOnlyBeforeALineOfWords) {
  EXPECT_EQ(parse_cypher("RETURN 5--1")[0][0][0].kind, kSubtract);
  EXPECT_EQ(parse_gql("RETURN 5--1")[0][0][0].kind, kNumber);
  EXPECT_THAT(kinds(parse_cypher("-- a\nMATCH (a)\n  -- b c\nRETURN a")),
              ElementsAre(kMatch, kReturn));
}

TEST(ParseGql, SaysWhatWasExpectedAndWhere) {
  EXPECT_EQ(failure(parse_gql, "RETURN 1 + * 2"),
            "42601 syntax error at \"*\": expected an expression ^* 2");
  EXPECT_EQ(failure(parse_gql, "MATCH (a:) RETURN a"),
            "42601 syntax error at \")\": expected a label ^) RETURN a");
  EXPECT_EQ(failure(parse_gql, "RETURN (1"),
            "42601 syntax error at end of input: expected an operator or \")\" ^");
  EXPECT_THAT(failure(parse_gql, "MATCH (a) RETRUN a"), HasSubstr("or RETURN ^RETRUN a"));
  EXPECT_EQ(failure(parse_gql, "RETURN 'a"), "42601 unterminated string: expected ' ^'a");
  EXPECT_EQ(failure(parse_gql, R"(RETURN '\ud83d')"), R"(42601 invalid Unicode escape ^\ud83d')");
}

TEST(Parse, NamesWhatIsNotSupported) {
  EXPECT_EQ(failure(parse_gql, "MATCH (a) delete a"), "0A000 DELETE is not supported ^delete a");
  for (const char* query : {"RETURN 1 OTHERWISE RETURN 2", "CALL db.labels()",
                            "USING INDEX :x MATCH (a) RETURN a", "RETURN 1 QUERY MEMORY LIMIT 1 MB",
                            "MATCH (a:$x) RETURN a", "RETURN CASE x WHEN IS NULL THEN 1 END",
                            "RETURN TRIM(BOTH 'x' FROM y)", "RETURN x IS :: INT"}) {
    EXPECT_THAT(failure(parse_gql, query), HasSubstr("0A000")) << query;
  }
  for (const char* query : {"LET [a] = b RETURN a", "FOR a IN b SORT a @way RETURN a"}) {
    EXPECT_THAT(failure(parse_aql, query), HasSubstr("0A000")) << query;
  }
}

TEST(ParseAql, GroupsOperatorsByPrecedence) {
  EXPECT_EQ(grouping(parse_aql, "!a == b IN c < 1 .. 2 + 3"),
            "((!a) == (b IN (c < (1 .. (2 + 3)))))");
  EXPECT_EQ(grouping(parse_aql, "a || b && c ? d : e ? f : g"),
            "((a || (b && c)) ? d : (e ? f : g))");
  EXPECT_EQ(grouping(parse_aql, "p.edges[*].a.b"), "((p.edges)[*](((.a).b)))");
}

TEST(ParseAql, ReadsPathStatements) {
  const Node loop =
      parse_aql("for p in 1..3 any k_paths a to 'b/c' e1, INBOUND s.e2 OPTIONS {} return p")[0];
  EXPECT_THAT(kinds(loop), ElementsAre(kName, kRange, kSearch));
  EXPECT_THAT(kinds(loop[2]),
              ElementsAre(kAny, kKPaths, kVariable, kString, kTable, kTable, kOptions));
  EXPECT_THAT(kinds(loop[2][5]), ElementsAre(kInbound, kName, kName));
  EXPECT_THAT(kinds(parse_aql("FOR v, e IN ANY SHORTEST_PATH a TO b ANY e RETURN v")[0]),
              ElementsAre(kName, kName, kSearch));
}

TEST(ParseAql, TellsAnOffsetFromALimit) {
  EXPECT_THAT(kinds(parse_aql("LIMIT 2 RETURN 1")[0]), ElementsAre(kLimit));
  EXPECT_THAT(kinds(parse_aql("LIMIT 1, 2 RETURN 1")[0]), ElementsAre(kOffset, kLimit));
}

TEST(ParseAql, ReadsTraversals) {
  for (const char* loop :
       {"v IN 1..3 OUTBOUND 'a/b' e", "v IN ANY start GRAPH 'g'", "v IN INBOUND start ANY edges",
        "v IN 2 ANY start @@edges", "v, e, p IN OUTBOUND @start e"}) {
    const Node query = parse_aql(std::string("FOR ") + loop + " RETURN v");
    EXPECT_TRUE(query[0].children.back().has(kTraversal)) << loop;
  }
  EXPECT_THAT(kinds(parse_aql("FOR v IN ANY a e PRUNE x = v RETURN v")[0][1][4]),
              ElementsAre(kName, kVariable));
  EXPECT_THAT(kinds(parse_aql("FOR v IN ANY a e PRUNE x == v RETURN v")[0][1][4]),
              ElementsAre(kEqual));
}

TEST(Parse, ReadsNumbersInAnyBase) {
  for (const Parser parse : {parse_gql, parse_aql}) {
    const auto text = [&](const std::string& token) {
      return parse("RETURN " + token, {})[0][0][0].text;
    };
    EXPECT_EQ(text("0xfF"), "255");
    EXPECT_EQ(text("0o17"), "15");
    EXPECT_EQ(text("0b1_01"), "5");
    EXPECT_EQ(text("1_000.5"), "1000.5");
    for (const char* token : {"0x", "0b2", "0x1g", "1_", "0x10000000000000000"}) {
      EXPECT_THAT(failure(parse, std::string("RETURN ") + token), HasSubstr("42601")) << token;
    }
  }
}

TEST(Parse, SkipsUnicodeBlanksAndNamesOddCharacters) {
  for (const Parser parse : {parse_gql, parse_aql}) {
    EXPECT_EQ(parse("\uFEFFRETURN\u00A0größe\u200B", {})[0][0][0].text, "größe");
    EXPECT_THAT(failure(parse, "RETURN ‘a’"), HasSubstr("U+2018, a curly quote ^‘a’"));
    EXPECT_THAT(failure(parse, "RETURN a–b"), HasSubstr("U+2013, a dash ^–b"));
    EXPECT_EQ(failure(parse, "RETURN '‘a’' // –"), "parsed");
  }
  EXPECT_EQ(parse_aql("RETURN ´return´")[0][0][0].text, "return");
}

TEST(Parse, KeepsToItsLimits) {
  for (const Parser parse : {parse_gql, parse_aql}) {
    EXPECT_EQ(failure(parse, "RETURN " + repeated("(", 90) + "1" + repeated(")", 90)), "parsed");
    EXPECT_EQ(failure(parse, "RETURN 1" + repeated("+1", 450)), "parsed");
    for (const char* part : {"(", "[", "{a:", "NOT ", "- ", "f(", "1+", "a[", "(-"}) {
      EXPECT_THAT(failure(parse, "RETURN " + repeated(part, 100'000)), HasSubstr("54000")) << part;
    }
    EXPECT_THAT(failure(parse, "RETURN 1" + std::string(kMaxQueryBytes, ' ')), HasSubstr("54000"));
  }
  EXPECT_THAT(failure(parse_gql, "MATCH " + repeated("(", 100'000)), HasSubstr("54000"));
  EXPECT_THAT(failure(parse_gql, "MATCH (:" + repeated("!", 100'000)), HasSubstr("54000"));
  EXPECT_THAT(failure(parse_aql, "RETURN a" + repeated("[*]", 100'000)), HasSubstr("54000"));
  EXPECT_THAT(failure(parse_aql, repeated("RETURN (", 100'000)), HasSubstr("54000"));
}

}  // namespace
}  // namespace pg_paths::lang
