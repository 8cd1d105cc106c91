// Random graphs with values at the edges of their types, in a property that has another type in
// each table. A condition must mean the same wherever it stands, a rewrite must change nothing, and
// a value must come out as it went in.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "support/connection.h"
#include "support/edge_values.h"
#include "support/random_search.h"

namespace pg_paths::test {
namespace {

using Texts = std::vector<std::string>;

// The rows in their order, or "error".
constexpr const char* kSchema = R"(
  CREATE SCHEMA query_values; SET search_path = query_values, public; CREATE EXTENSION citext;
  SET client_min_messages = error;
  CREATE TABLE spot (id int PRIMARY KEY);
  INSERT INTO spot SELECT generate_series(1, 9);
  CREATE FUNCTION answer(language text, graph text, query text, rewrites boolean) RETURNS jsonb
  LANGUAGE plpgsql AS $$
  DECLARE
    found jsonb;
  BEGIN
    PERFORM set_config('pg_paths.rewrite_queries', rewrites::text, true);
    EXECUTE format('SELECT coalesce(jsonb_agg(%s), ''[]'') FROM %I(%s$2) AS r',
                   CASE language WHEN 'aql' THEN 'r' ELSE 'r -> ''a''' END, language,
                   CASE language WHEN 'aql' THEN '' ELSE '$1, ' END) INTO found USING graph, query;
    RETURN found;
  EXCEPTION WHEN data_exception OR datatype_mismatch THEN
    RETURN '"error"';
  END $$;
  CREATE FUNCTION sorted(found jsonb) RETURNS jsonb RETURN CASE WHEN found IN ('"error"', '[]') THEN found
    ELSE (SELECT jsonb_agg(item ORDER BY item) FROM jsonb_array_elements(found) AS item) END;)";

constexpr int kMostHops = 3;
constexpr int kFirstUnreached = 8;

std::string replaced(std::string text, const std::string& mark, const std::string& by) {
  for (std::size_t at = 0; (at = text.find(mark, at)) != std::string::npos; at += by.size()) {
    text.replace(at, mark.size(), by);
  }
  return text;
}

template <typename Items>
const auto& one_of(const Items& items) {
  return items[draw(0, static_cast<int>(items.size()) - 1)];
}

struct Link {
  int source;
  int target;
  const ValueType* type;
  std::optional<int> value;  // its place in the family
};

struct Case {
  Family family;
  std::vector<const ValueType*> types;
  std::vector<Link> links;  // their ids are their positions
  std::string language;
  std::string setup;

  bool has(char letter) const {
    return std::any_of(types.begin(), types.end(),
                       [&](auto* type) { return type->letter == letter; });
  }
  bool is_nan(std::optional<int> value) const {
    return value && values_of(family)[*value].text == "NaN";
  }
  std::string tables(const std::string& separator) const {
    std::string text;
    for (const ValueType* type : types) {
      text += (text.empty() ? "" : separator) + "of_" + std::string(type->name);
    }
    return text;
  }
};

// A test of `#`.
struct ValueTest {
  std::string text;
  std::optional<std::set<int>> passing;  // the links, where the order of the values tells
};

Case draw_case(bool only_numbers) {
  Case drawn{only_numbers || !one_in(3) ? Family::kNumbers : static_cast<Family>(draw(1, 2)),
             {},
             {},
             {},
             {}};
  drawn.language = one_of(std::array{"gql", "gql", "opencypher", "opencypher", "aql"});
  std::vector<const ValueType*> candidates;
  for (const ValueType& type : value_types()) {
    if (type.family == drawn.family) candidates.push_back(&type);
    drawn.setup += "DELETE FROM of_" + std::string(type.name) + " WHERE id < 100;\n";
  }
  for (int i = draw(1, 3); i > 0; --i) {
    const ValueType* type = one_of(candidates);
    if (!drawn.has(type->letter)) drawn.types.push_back(type);
  }
  // Mostly neighbours in the order, which are the ones that rounding confuses.
  const std::span<const EdgeValue> values = values_of(drawn.family);
  const int last = static_cast<int>(values.size()) - 1;
  const int centre = draw(0, last);
  for (int id = 0, count = draw(2, 8); id < count; ++id) {
    const bool is_unreached = one_in(4);
    Link link{is_unreached ? kFirstUnreached
              : id < 2     ? 1
                           : draw(1, 4),
              is_unreached ? kFirstUnreached + 1 : draw(1, 4), one_of(drawn.types), std::nullopt};
    for (int attempt = 0; attempt < 4 && !link.value; ++attempt) {
      const int place =
          is_unreached || one_in(4) ? draw(0, last) : std::clamp(centre + draw(-2, 2), 0, last);
      if (values[place].types.find(link.type->letter) != std::string_view::npos) link.value = place;
    }
    drawn.setup +=
        "INSERT INTO of_" + std::string(link.type->name) + " VALUES (" + std::to_string(id) + ", " +
        std::to_string(link.source) + ", " + std::to_string(link.target) + ", " +
        (link.value ? "'" + std::string(values[*link.value].text) + "'" : "NULL") + ");\n";
    drawn.links.push_back(link);
  }
  return drawn;
}

ValueTest draw_comparison(const Case& drawn) {
  const std::span<const EdgeValue> values = values_of(drawn.family);
  int place = one_of(drawn.links).value.value_or(0);
  while (!values[place].is_literal) place = draw(0, static_cast<int>(values.size()) - 1);
  const bool is_number = drawn.family == Family::kNumbers;
  const std::string literal =
      is_number ? std::string(values[place].text) : "'" + std::string(values[place].text) + "'";
  const bool is_aql = drawn.language == "aql";
  const int relation = draw(0, 4);
  const std::array<std::string, 5> spellings{"# < " + literal, literal + " <= #", "# > " + literal,
                                             (is_aql ? "# == " : "# = ") + literal,
                                             "# IN [" + literal + "]"};
  ValueTest test{spellings.at(relation), std::set<int>()};
  for (int id = 0; id < static_cast<int>(drawn.links.size()); ++id) {
    const std::optional<int> value = drawn.links[id].value;
    // Cypher has its own rules for NaN, and AQL sees times as strings.
    if (drawn.family == Family::kTexts || (is_aql && !is_number) ||
        (drawn.language == "opencypher" && drawn.is_nan(value))) {
      return {test.text, std::nullopt};
    }
    const int own = value.value_or(-1);
    const std::array holds{own<place, own >= place, own> place, own == place, own == place};
    if ((value || is_aql) && holds.at(relation)) test.passing->insert(id);
  }
  return test;
}

ValueTest draw_test(const Case& drawn) {
  if (one_in(2)) return draw_comparison(drawn);
  if (drawn.language == "aql") return {one_of(Texts{"# + 1 > 1", "# * 10 < 4", "ABS(#) >= 1"}), {}};
  if (drawn.family == Family::kTimes) {
    return {one_of(Texts{"# + duration('PT12H') > localdatetime('2026-05-01T21:00')", "#.day = 1",
                         "# - localdatetime('2026-05-01') < duration('PT11H')",
                         "# IN [date('2026-05-01'), localdatetime('2026-05-01T10:00')]"}),
            {}};
  }
  if (drawn.family == Family::kTexts) {
    return {one_of(Texts{"toFloat(#) > 1", "# + 'x' = 'annx'", "# IN ['x', toLower('ANN')]",
                         "toInteger(#) = 5"}),
            {}};
  }
  return {one_of(Texts{"# / 2 = 2", "# + 1 > #", "# * 10 > 1", "1 / # < 1", "-# < 0", "abs(#) >= 1",
                       "# * # <= 25", "# <> 0 AND 10 / # > 1", "toInteger(#) % 2 = 1",
                       "coalesce(#, 0) >= 0", "CASE WHEN # > 0 THEN # ELSE 0.5 END > 0.3",
                       "# + 0.2 <= 0.3", "# IN [0.5, 9007199254740993]"}),
          {}};
}

// Each returns the ids of the edges of each path whose every edge passes the test `TEST(value)`.
const Texts& places_of_a_test(const Case& drawn, bool is_one_hop) {
  static const Texts kOneHop{
      "MATCH ({id: 1})-[e:LABELS WHERE TEST(e.x)]->() RETURN [e.id] AS a",
      "MATCH ({id: 1})-[e:LABELS]->() WHERE TEST(e.x) RETURN [e.id] AS a",
      "MATCH ({id: 1})-[e:LABELS]->() WITH e LIMIT 99 WHERE TEST(e.x) RETURN [e.id] AS a",
      "MATCH ({id: 1})-[e:LABELS]->() WITH e.id AS id, e.x AS v WHERE TEST(v) RETURN [id] AS a",
      "MATCH ({id: 1})-[e:LABELS]->() WHERE any(v IN [e.x] WHERE TEST(v)) RETURN [e.id] AS a",
      ("MATCH ({id: 1})-[e:LABELS]->() WITH collect({id: e.id, v: e.x}) AS maps UNWIND maps AS m "
       "FILTER TEST(m.v) RETURN [m.id] AS a")};
  static const Texts kPaths{
      "MATCH ({id: 1})-[e:LABELS WHERE TEST(e.x)]->{1,3}() RETURN e.id AS a",
      "MATCH ({id: 1})-[r:LABELS]->{1,3}() WHERE all(e IN r WHERE TEST(e.x)) RETURN r.id AS a",
      ("MATCH ({id: 1})-[r:LABELS]->{1,3}() "
       "WHERE none(v IN r.x WHERE NOT (TEST(v))) RETURN r.id AS a"),
      "MATCH ({id: 1})-[r:LABELS *1..3 (e, n | TEST(e.x))]->() RETURN r.id AS a",
      ("MATCH ({id: 1})-[r:LABELS]->{1,3}() WITH r LIMIT 999 "
       "WHERE all(e IN r WHERE TEST(e.x)) RETURN r.id AS a")};
  static const Texts kAqlOneHop{
      "FOR v, e IN OUTBOUND 'spot/1' TABLES FILTER TEST(e.x) RETURN [e.id]",
      "FOR v, e IN OUTBOUND 'spot/1' TABLES FOR y IN [e.x] FILTER TEST(y) RETURN [e.id]"};
  static const Texts kAqlPaths{
      "FOR v, e, p IN 1..3 OUTBOUND 'spot/1' TABLES "
      "FILTER p.edges[* RETURN TEST(CURRENT.x)] ALL == true RETURN p.edges[*].id",
      "FOR v, e, p IN 1..3 OUTBOUND 'spot/1' TABLES "
      "FILTER LENGTH(p.edges[* FILTER !(TEST(CURRENT.x))]) == 0 RETURN p.edges[*].id"};
  if (drawn.language == "aql") return is_one_hop ? kAqlOneHop : kAqlPaths;
  return is_one_hop ? kOneHop : kPaths;
}

std::string with_test(std::string query, const std::string& test) {
  const std::size_t start = query.find("TEST(");
  const std::size_t end = query.find(')', start);
  const std::string value = query.substr(start + 5, end - start - 5);
  return query.replace(start, end - start + 1, replaced(test, "#", value));
}

void list_trails(const Case& drawn, const std::set<int>& passing, int from, int most_hops,
                 std::vector<int>& trail, std::string& json) {
  for (const int id : passing) {
    if (drawn.links[id].source != from || std::count(trail.begin(), trail.end(), id) > 0) continue;
    trail.push_back(id);
    json += json.empty() ? "[" : ", [";
    for (const int step : trail) json += std::to_string(step) + (step == id ? "]" : ", ");
    if (most_hops > 1)
      list_trails(drawn, passing, drawn.links[id].target, most_hops - 1, trail, json);
    trail.pop_back();
  }
}

class QueryValues : public testing::TestWithParam<bool> {
 protected:
  // With the parameter, the cases are hidden in a named graph of thousands of edges.
  QueryValues() {
    connection_.execute(kSchema);
    std::string tables;
    for (const ValueType& type : value_types()) {
      connection_.execute(replaced(
          std::string("CREATE TABLE of_# (id int PRIMARY KEY, source int REFERENCES spot,"
                      " target int REFERENCES spot, x #);") +
              (GetParam() ? "INSERT INTO of_# SELECT generate_series(100, 700), 9, 9; ANALYZE of_#"
                          : ""),
          "#", std::string(type.name)));
      tables += (tables.empty() ? "{of_" : ", of_") + std::string(type.name);
    }
    connection_.execute("SELECT create_graph('query_values', $1)", {tables + "}"});
  }
  ~QueryValues() override {
    connection_.execute("SELECT drop_graph('query_values'); DROP SCHEMA query_values CASCADE");
  }

  Case store_case(bool only_numbers = false) {
    Case drawn = draw_case(only_numbers);
    connection_.execute(drawn.setup);
    return drawn;
  }

  std::string ask(const Case& drawn, const std::string& query, bool rewrites, bool sorts = true) {
    const std::string text =
        replaced(replaced(query, "LABELS", drawn.tables("|")), "TABLES", drawn.tables(", "));
    const std::string call = "answer($1, $2, $3, $4)";
    last_ = drawn.setup + drawn.language + (rewrites ? ": " : ", without rewrites: ") + text;
    std::string found =
        connection_
            .execute("SELECT " + (sorts ? "sorted(" + call + ")" : call),
                     {drawn.language, GetParam() ? "query_values" : drawn.tables(", "), text,
                      rewrites ? "true" : "false"})
            .text();
    ++(found == "\"error\"" ? errors_ : found == "[]" ? empty_answers_ : answers_);
    return found;
  }

  // Empty if the last query has found what is expected. As JSON, 1.0 equals 1.
  std::string fault(const std::string& found, const std::string& expected) {
    const bool are_equal =
        connection_.execute("SELECT $1::jsonb = $2", {found, expected}).text() == "t";
    return are_equal ? "" : last_ + "\nfound    " + found + "\nexpected " + expected;
  }

  std::string check_places() {
    const Case drawn = store_case();
    const ValueTest test = draw_test(drawn);
    const bool is_one_hop = one_in(2);
    std::optional<std::string> expected;
    if (test.passing) {
      std::vector<int> trail;
      std::string json;
      list_trails(drawn, *test.passing, 1, is_one_hop ? 1 : kMostHops, trail, json);
      expected = connection_.execute("SELECT sorted($1)", {"[" + json + "]"}).text();
    }
    for (const std::string& place : places_of_a_test(drawn, is_one_hop)) {
      for (const bool rewrites : {true, false}) {
        if (is_one_hop && !rewrites) continue;
        const std::string found = ask(drawn, with_test(place, test.text), rewrites);
        if (!expected) expected = found;
        if (std::string wrong = fault(found, *expected); !wrong.empty()) return wrong;
      }
    }
    return {};
  }

  std::string check_totals() {
    const std::string match = "MATCH ({id: 1})-[e:LABELS]->{1,3}(END) ";
    // Equal totals may be printed differently, so the best ones stand for all paths that have them.
    const auto best = [&](const std::string& total, const std::string& order = "") {
      return match + "LET t = " + total + " WITH t ORDER BY t" + order + " LIMIT COUNT " + match +
             "WHERE " + total + " = t RETURN e.id AS a ORDER BY a";
    };
    static const Texts kQueries{best("sum(e.x)"),
                                best("max(e.x)"),
                                best("min(e.x)", " DESC"),
                                best("reduce(s = 0, r IN e | s + r.x * 2)"),
                                match + "RETURN e.id AS a ORDER BY sum(e.x), e.id LIMIT COUNT",
                                match + "RETURN e.id AS a ORDER BY max(e.x), e.id LIMIT COUNT",
                                match + "WHERE sum(e.x) <= MOST RETURN e.id AS a ORDER BY a"};
    static const Texts kAqlQueries{
        "FOR v, e, p IN 1..3 OUTBOUND 'spot/1' TABLES LET t = SUM(p.edges[*].x) SORT t LIMIT COUNT "
        "FOR w, f, q IN 1..3 OUTBOUND 'spot/1' TABLES FILTER SUM(q.edges[*].x) == t "
        "SORT q.edges[*].id RETURN q.edges[*].id",
        "FOR v, e, p IN 1..3 OUTBOUND 'spot/1' TABLES FILTER SUM(p.edges[*].x) <= MOST "
        "SORT p.edges[*].id RETURN p.edges[*].id"};
    const Case drawn = store_case(true);
    std::string query = one_of(drawn.language == "aql" ? kAqlQueries : kQueries);
    query = replaced(query, "END", one_of(Texts{"", "{id: 2}"}));
    query = replaced(query, "COUNT", std::to_string(draw(1, 3)));
    query = replaced(query, "MOST", one_of(Texts{"0", "0.3", "5", "9007199254740993"}));
    const std::string expected = ask(drawn, query, false, false);
    return fault(ask(drawn, query, true, false), expected);
  }

  std::string check_passage() {
    static const Texts kWays{"RETURN e.x AS a",
                             "RETURN [e.x, 0.5, e.id][0] AS a",
                             "RETURN coalesce(e.x, null) AS a",
                             "RETURN CASE WHEN e.id < 0 THEN toFloat(e.id) ELSE e.x END AS a",
                             "RETURN ([toFloat(e.id)] + [e.x])[1] AS a",
                             "RETURN {k: [[e.x], [pi()]]}.k[0][0] AS a",
                             "WITH DISTINCT e.id AS id, e.x AS a RETURN a",
                             "RETURN e.x AS a UNION ALL FILTER false RETURN pi() AS a"};
    static const Texts kAqlWays{"RETURN e.x", "RETURN [e.x, PI()][0]",
                                "RETURN e.id < 0 ? PI() : e.x",
                                "COLLECT id = e.id, x = e.x RETURN x"};
    const Case drawn = store_case();
    const std::string expected =
        connection_
            .execute(
                "SELECT sorted(coalesce(jsonb_agg(x), '[]')) FROM (SELECT to_jsonb(x) AS x FROM " +
                drawn.tables(" WHERE source = 1 UNION ALL SELECT to_jsonb(x) FROM ") +
                " WHERE source = 1) AS stored")
            .text();
    const std::string query = drawn.language == "aql"
                                  ? "FOR v, e IN OUTBOUND 'spot/1' TABLES " + one_of(kAqlWays)
                                  : "MATCH ({id: 1})-[e:LABELS]->() " + one_of(kWays);
    return fault(ask(drawn, query, true), expected);
  }

  // Agreement would prove little if most queries failed or found nothing.
  void expect_mostly_answers() const {
    EXPECT_GT(answers_, errors_);
    EXPECT_GT(answers_, empty_answers_ / 2);
  }
  int errors() const { return errors_; }

 private:
  client::Connection connection_;
  std::string last_;
  int answers_ = 0;
  int empty_answers_ = 0;
  int errors_ = 0;
};

TEST_P(QueryValues, AConditionMeansTheSameInEachPlace) {
  const std::string wrong = check_property(150, [this] { return check_places(); });
  ASSERT_TRUE(wrong.empty()) << wrong;
  expect_mostly_answers();
  EXPECT_GT(errors(), 0);
}

TEST_P(QueryValues, RewritesOfTotalsChangeNothing) {
  const std::string wrong = check_property(250, [this] { return check_totals(); });
  ASSERT_TRUE(wrong.empty()) << wrong;
  expect_mostly_answers();
}

TEST_P(QueryValues, AValueKeepsItsDigits) {
  const std::string wrong = check_property(150, [this] { return check_passage(); });
  ASSERT_TRUE(wrong.empty()) << wrong;
  expect_mostly_answers();
}

INSTANTIATE_TEST_SUITE_P(Graphs, QueryValues, testing::Bool(),
                         [](const auto& info) { return info.param ? "Large" : "Small"; });

}  // namespace
}  // namespace pg_paths::test
