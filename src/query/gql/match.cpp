#include "query/gql/match.h"

#include <algorithm>
#include <deque>

#include "query/gql/gql_clauses.h"
#include "query/gql/pattern_order.h"
#include "query/gql/pattern_reader.h"
#include "query/gql/semantics.h"
#include "query/paths/ends.h"
#include "query/paths/path_join.h"
#include "query/pattern/placement.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

void add_edge_tables(const Sequence& sequence, ElementTables& tables) {
  for (const PatternElement& element : sequence) {
    if (element.kind == Kind::kEdge)
      tables.insert(tables.end(), element.tables.begin(), element.tables.end());
    add_edge_tables(element.parts, tables);
  }
}

// The patterns of one MATCH, joined one after another.
class Matcher {
 public:
  Matcher(Pipeline& pipeline, const Syntax& match)
      : pipeline_(pipeline),
        expressions_(pipeline.expressions),
        match_(match),
        keeps_apart_(match.has(Kind::kDifferent) || (semantics(expressions_).keeps_patterns_apart &&
                                                     !match.has(Kind::kRepeatable))) {
    if (const Syntax* own = match.find(Kind::kWhere)) split_conjunction((*own)[0], where_);
    for (const Syntax& child : match.children) {
      if (child.kind == Kind::kPattern) patterns_.push_back(child);
    }
  }

  bool has_shortest_function() const {
    return std::any_of(patterns_.begin(), patterns_.end(), is_shortest_function);
  }

  void add_filter(const Syntax& condition) { split_conjunction(condition, where_); }

  void lower(Clauses readers) {
    readers_ = readers;
    while (!patterns_.empty()) {
      std::optional<Syntax> rest = take_next_pattern(expressions_, patterns_);
      first_piece_ = joined_.size();
      while (rest) {
        Syntax piece = std::move(*rest);
        rest = cut_at_known_vertex(expressions_, piece);
        lower_pattern(piece, !rest && patterns_.empty());
      }
    }
    for (const Syntax* condition : where_) pipeline_.rows.filter(expressions_.filter(*condition));
  }

 private:
  struct JoinedEdges {
    Sql references;
    ElementTables tables;
  };

  // Hands the pattern those conditions that read it and nothing that comes later.
  void take_conditions(BoundPattern& pattern) {
    std::erase_if(where_, [&](const Syntax* condition) {
      const std::vector<std::string> own = own_variables(pattern, *condition);
      const std::vector<std::string> all = free_variables(*condition);
      const auto is_known = [&](const std::string& name) {
        return std::find(own.begin(), own.end(), name) != own.end() ||
               expressions_.find(name) != nullptr;
      };
      if (own.empty() || !std::all_of(all.begin(), all.end(), is_known)) return false;
      pattern.on_results.push_back(condition);
      return true;
    });
  }

  // The edges of earlier patterns that this one must not use and could.
  sql::Fragments rival_edges(const ElementTables& tables) const {
    sql::Fragments rivals;
    const bool pieces_are_one_trail = !match_.has(Kind::kRepeatable);
    const std::size_t first = keeps_apart_           ? 0
                              : pieces_are_one_trail ? first_piece_
                                                     : joined_.size();
    for (const JoinedEdges& other : std::span(joined_).subspan(first)) {
      if (std::find_first_of(tables.begin(), tables.end(), other.tables.begin(),
                             other.tables.end()) != tables.end()) {
        rivals.push_back(other.references);
      }
    }
    return rivals;
  }

  void lower_pattern(const Syntax& syntax, bool is_last) {
    BoundPattern pattern{&expressions_.lowering().graph()};
    pattern.is_optional = match_.has(Kind::kOptional);
    Expressed remaining = where_;
    if (const PatternEnd* needed_first = read_pattern(expressions_, syntax, remaining, pattern)) {
      bind_vertices(pipeline_, *needed_first);
      return lower_pattern(syntax, is_last);
    }
    where_ = std::move(remaining);
    if (match_.has(Kind::kRepeatable) && pattern.request.mode == search::Mode::kTrail &&
        !syntax.has(Kind::kTrail)) {
      pattern.request.mode = search::Mode::kWalk;
    }
    take_conditions(pattern);
    start_from_known_end(expressions_, syntax, pattern);

    ElementTables tables;
    add_edge_tables(pattern.between, tables);
    const sql::Fragments rivals = rival_edges(tables);
    const Clauses readers = is_last && where_.empty() && rivals.empty() ? readers_ : Clauses();
    if (pattern.between.empty() && pattern.path_name == nullptr && !syntax.has(Kind::kSelector)) {
      return join_vertices(pipeline_, pattern, readers);
    }
    const Sql edges = join_paths(pipeline_, pattern, readers).edges;
    for (const Sql& rival : rivals)
      pipeline_.rows.filter(sql::negation(sql::infix(edges, "&&", rival)));
    joined_.push_back({edges, std::move(tables)});
  }

  Pipeline& pipeline_;
  Expressions& expressions_;
  const Syntax& match_;
  bool keeps_apart_;
  std::deque<Syntax> patterns_;
  Expressed where_;
  Clauses readers_;
  std::vector<JoinedEdges> joined_;
  std::size_t first_piece_ = 0;  // of the pattern at hand, in joined_
};

}  // namespace

void lower_match(Pipeline& pipeline, const Syntax& match, Clauses& following, Clauses readers) {
  if (match.has(Kind::kOptional)) {
    Variables& scope = pipeline.expressions.scope();
    const std::size_t known = scope.own().size();
    Pipeline matches(pipeline.expressions);
    Matcher(matches, match).lower(following.empty() ? readers : following);
    pipeline.rows.join_optional(matches.rows);
    return make_optional(scope, known);
  }
  Matcher matcher(pipeline, match);
  // A FILTER that follows at once is as good as a WHERE, unless that would define the candidates.
  while (!following.empty() && following[0].kind == Kind::kWhere &&
         !matcher.has_shortest_function()) {
    matcher.add_filter(following[0][0]);
    following = following.subspan(1);
  }
  matcher.lower(following.empty() ? readers : following);
}

}  // namespace pg_paths::query::gql
