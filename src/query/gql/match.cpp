#include "query/gql/match.h"

#include <algorithm>

#include "query/gql/pattern_reader.h"
#include "query/paths/ends.h"
#include "query/paths/path_join.h"
#include "query/pattern/placement.h"

namespace pg_paths::query::gql {
namespace {

// Hands the pattern those conditions that read it and nothing that comes later.
void take_conditions(const Expressions& expressions, BoundPattern& pattern, Expressed& where) {
  std::erase_if(where, [&](const Syntax* condition) {
    const std::vector<std::string> own = own_variables(pattern, *condition);
    const std::vector<std::string> all = free_variables(*condition);
    const auto is_known = [&](const std::string& name) {
      return std::find(own.begin(), own.end(), name) != own.end() ||
             expressions.find(name) != nullptr;
    };
    if (own.empty() || !std::all_of(all.begin(), all.end(), is_known)) return false;
    pattern.on_results.push_back(condition);
    return true;
  });
}

// `following` is null if more of the MATCH comes between.
void lower_pattern(Pipeline& pipeline, const Syntax& syntax, Expressed& where,
                   const Clauses* following) {
  BoundPattern pattern{&pipeline.expressions.lowering().graph()};
  if (const PatternEnd* needed_first = read_pattern(pipeline.expressions, syntax, pattern)) {
    bind_vertices(pipeline, *needed_first);
    return lower_pattern(pipeline, syntax, where, following);
  }
  take_conditions(pipeline.expressions, pattern, where);
  const Clauses readers = following != nullptr && where.empty() ? *following : Clauses();
  if (pattern.between.empty() && pattern.path_name == nullptr && !syntax.has(Kind::kSelector)) {
    join_vertices(pipeline, pattern, readers);
  } else {
    join_paths(pipeline, pattern, readers);
  }
}

}  // namespace

void lower_match(Pipeline& pipeline, const Syntax& match, Clauses& following) {
  Expressed where;
  if (const Syntax* own = match.find(Kind::kWhere)) split_conjunction((*own)[0], where);
  for (; !following.empty() && following[0].kind == Kind::kWhere;
       following = following.subspan(1)) {
    split_conjunction(following[0][0], where);
  }
  Expressed patterns;
  for (const Syntax& child : match.children) {
    if (child.kind == Kind::kPattern) patterns.push_back(&child);
  }
  for (const Syntax* pattern : patterns) {
    lower_pattern(pipeline, *pattern, where, pattern == patterns.back() ? &following : nullptr);
  }
  for (const Syntax* condition : where) {
    pipeline.rows.filter(pipeline.expressions.condition(*condition));
  }
}

}  // namespace pg_paths::query::gql
