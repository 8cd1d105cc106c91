#include "query/paths/explanation.h"

#include <algorithm>
#include <string>
#include <vector>

#include "query/sql/sql.h"

extern "C" {
#include "catalog/pg_attribute.h"
}

namespace pg_paths::query {
namespace {

using search::Selector;
using Texts = std::vector<std::string>;

void add(Texts& texts, std::string text) {
  if (std::find(texts.begin(), texts.end(), text) == texts.end()) texts.push_back(std::move(text));
}

class Explainer {
 public:
  Explainer(const Lowering& lowering, const BoundPattern& pattern, const SearchPlan& search)
      : lowering_(lowering), pattern_(pattern), search_(search), request_(search.request) {}

  Explanation explain() {
    found_.from = describe(pattern_.source);
    found_.to = pattern_.between.empty() ? "the same vertex" : describe(pattern_.target);
    found_.method = method() + ", " + hops() + ", " + mode();
    add_elements(pattern_.between);
    add_conditions(pattern_.on_vertices, "on each vertex");
    add_conditions(pattern_.on_turns, "on each turn");
    add_pruning(pattern_.bounding, "as a bound");
    add_pruning(pattern_.on_prefixes, "as the path grows");
    if (pattern_.prune != nullptr) add_pruning({pattern_.prune}, "as the path grows");
    for (const Expressed* later : {&pattern_.on_paths, &pattern_.on_pairs, &pattern_.on_results}) {
      for (const Syntax* condition : *later) {
        if (is_open(condition)) add(found_.tested_afterwards, text_of(*condition));
      }
    }
    found_.can_be_exponential = can_be_exponential();
    return std::move(found_);
  }

 private:
  std::string text_of(const Syntax& node) const { return std::string(lowering_.text_of(node)); }

  bool is_open(const Syntax* condition) const {
    return !pattern_.is_retested(condition) &&
           std::find(pattern_.bounding.begin(), pattern_.bounding.end(), condition) ==
               pattern_.bounding.end();
  }

  std::string describe(const PatternEnd& end) const {
    if (end.ids) return end.ids_text;
    // A variable from before becomes an equality, whose text is just that variable.
    if (end.conditions.size() == 1) {
      const Syntax& test = *end.conditions.front().expression;
      if (test.kind == Kind::kEqual && text_of(test) == text_of(test[1])) return text_of(test);
    }
    std::string text = end.conditions.empty() ? "every vertex" : "each vertex";
    if (end.tables != pattern_.graph->vertices) {
      for (const ElementTable* table : end.tables) {
        text += (table == end.tables.front() ? " of " : " or ") + table->label;
      }
    }
    for (const Condition& condition : end.conditions) {
      text += (&condition == &end.conditions.front() ? " with " : " and ");
      text += text_of(*condition.expression);
    }
    return text;
  }

  std::string method() const {
    const bool by_hops = request_.objective == search::Objective::kHops;
    const char* best = by_hops                                     ? "shortest"
                       : request_.measure == search::Measure::kMin ? "widest"
                                                                   : "cheapest";
    std::string text;
    if (search_.traversal) {
      text = request_.selector == Selector::kAny ? "depth-first traversal"
             : by_hops                           ? "breadth-first traversal"
                                                 : "traversal by rising weight";
    } else if (!request_.count) {
      text = request_.selector == Selector::kAny ? "all paths, depth first"
                                                 : std::string("all paths, the ") + best + " first";
    } else if (request_.selector == Selector::kCheapestGroups) {
      text = "all paths in the " + std::to_string(*request_.count) + " " + best +
             " groups of each pair";
    } else if (*request_.count == 1) {
      text = by_hops || request_.selector == Selector::kAny
                 ? "breadth-first search for one path of each pair"
                 : std::string("best-first search for the ") + best + " path of each pair";
    } else {
      text = "the " + std::to_string(*request_.count) + " " + best + " paths of each pair";
    }
    if (search_.feedback.counts) text += ", and further ones until enough have passed";
    if (search_.skips_known_targets) text += ", each target once";
    return search_.yield == Yield::kPaths ? text : text + ", counted by the search";
  }

  HopRange hop_range() const {
    HopRange range = count_hops(pattern_.between);
    range.least = std::max<std::uint64_t>(range.least, request_.min_hops);
    if (request_.max_hops) {
      range.most = std::min<std::uint64_t>(range.most.value_or(UINT64_MAX), *request_.max_hops);
    }
    return range;
  }

  std::string hops() const {
    const auto [least, most] = hop_range();
    if (most == least) return std::to_string(least) + (least == 1 ? " hop" : " hops");
    return std::to_string(least) + (most ? " to " + std::to_string(*most) : " or more") + " hops";
  }

  std::string mode() const {
    if (search_.traversal == search::Visits::kOnce) return "each vertex visited once";
    switch (request_.mode) {
      case search::Mode::kWalk:
        return "with repeats";
      case search::Mode::kTrail:
        return "no edge twice";
      default:
        return "no vertex twice";
    }
  }

  void add_pruning(const Expressed& conditions, const char* how) {
    for (const Syntax* condition : conditions) add(found_.prunes, text_of(*condition) + ", " + how);
  }

  void add_conditions(const Conditions& conditions, const char* how) {
    for (const Condition& condition : conditions) add_pruning({condition.expression}, how);
  }

  void add_elements(const Sequence& sequence) {
    for (const PatternElement& element : sequence) {
      const char* how = element.is_vertex() ? "on each vertex" : "on each edge";
      add_conditions(element.conditions, how);
      add_conditions(element.on_key, how);
      add_elements(element.parts);
    }
  }

  // In the number of hops, for a graph without negative costs.
  bool can_be_exponential() const {
    const auto [least, most] = hop_range();
    if (most <= 1U && most) return false;
    if (search_.traversal == search::Visits::kOnce) return false;
    if (!request_.count || request_.selector == Selector::kCheapestGroups) return true;
    const auto is_open = [&](const Syntax* condition) { return this->is_open(condition); };
    if (std::any_of(pattern_.on_paths.begin(), pattern_.on_paths.end(), is_open) ||
        std::any_of(pattern_.on_prefixes.begin(), pattern_.on_prefixes.end(), is_open)) {
      return true;
    }
    // The best walk may then break the mode, and what keeps it is hard to find.
    return request_.mode != search::Mode::kWalk &&
           (least > 1 || !search_.pattern.empty() || !pattern_.on_turns.empty());
  }

  const Lowering& lowering_;
  const BoundPattern& pattern_;
  const SearchPlan& search_;
  const search::Request& request_;
  Explanation found_;
};

NamedValues fields_of(Parameters& parameters, const Explanation& search, std::size_t number) {
  const auto list = [&](const Texts& texts) {
    return parameters.bind_list(TEXTOID, {texts.begin(), texts.end()});
  };
  return {{"search", parameters.bind(INT8OID, std::to_string(number))},
          {"from", parameters.bind(TEXTOID, search.from)},
          {"to", parameters.bind(TEXTOID, search.to)},
          {"method", parameters.bind(TEXTOID, search.method)},
          {"prunes", list(search.prunes)},
          {"tested_afterwards", list(search.tested_afterwards)},
          {"can_be_exponential", boolean(Sql::truth(search.can_be_exponential))}};
}

}  // namespace

Explanation explain_search(const Lowering& lowering, const BoundPattern& pattern,
                           const SearchPlan& search) {
  return Explainer(lowering, pattern, search).explain();
}

sql::Select select_explanations(Expressions& expressions, TupleDesc row_type) {
  sql::Fragments objects;
  for (const SearchPlan& search : expressions.lowering().plan().searches) {
    sql::Fragments fields;
    for (const auto& [name, value] :
         fields_of(expressions.parameters(), search.explanation, objects.size() + 1)) {
      fields.insert(fields.end(), {sql::name_as_text(name), value.sql});
    }
    objects.push_back(sql::builtin("jsonb_build_object", fields));
  }
  sql::Rows rows = expressions.lowering().new_rows();
  const Sql object = rows.loop(sql::builtin("unnest", {sql::array(objects, JSONBOID)}));
  if (row_type == nullptr) return rows.select({object});

  // A column that is named like no field gets them all.
  sql::Fragments columns;
  for (int i = 0; i < row_type->natts; ++i) {
    const FormData_pg_attribute& column = *TupleDescAttr(row_type, i);
    const Sql field = sql::coalesce(
        {sql::infix(object, "->", sql::name_as_text(NameStr(column.attname))), object});
    if (column.atttypid == TEXTARRAYOID) {
      columns.push_back("ARRAY(SELECT " + sql::builtin("jsonb_array_elements_text", {field}) + ")");
    } else {
      const bool is_json = column.atttypid == JSONBOID || column.atttypid == JSONOID;
      columns.push_back(sql::cast(is_json ? field : sql::own("text", {field}), column.atttypid));
    }
  }
  return rows.select(std::move(columns));
}

}  // namespace pg_paths::query
