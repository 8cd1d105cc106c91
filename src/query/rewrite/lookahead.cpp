#include "query/rewrite/lookahead.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "pg/guard.h"
#include "query/pattern/placement.h"

namespace pg_paths::query {
namespace {

using Names = std::vector<std::string>;

bool contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

template <typename Test>
bool any_node(const Syntax& node, const Test& test) {
  pg::check_interrupts();
  return test(node) || std::any_of(node.children.begin(), node.children.end(),
                                   [&](const Syntax& child) { return any_node(child, test); });
}

// A Name that declares a variable, and is not that of a property or function.
bool declares(const Syntax& node, const std::string& name) {
  if (node.kind == Kind::kProperty || node.kind == Kind::kCall) return false;
  return std::any_of(node.children.begin(), node.children.end(), [&](const Syntax& child) {
    return child.kind == Kind::kName && child.text == name;
  });
}

bool is_projection(const Syntax& clause) {
  return clause.kind == Kind::kReturn || clause.kind == Kind::kProjection;
}

// Those of the clause itself, and not of its subqueries.
void find_aggregates(const Expressions& expressions, const Syntax& node, Expressed& found) {
  if (expressions.dialect().aggregates_rows(expressions, node)) return found.push_back(&node);
  if (node.kind == Kind::kQuery) return;
  for (const Syntax& child : node.children) find_aggregates(expressions, child, found);
}

// The aggregates over the rows, as against those along the path, which the dialect cannot tell
// before the pattern's variables are defined.
Expressed aggregates_of(const PathTerms& terms, const Syntax& clause) {
  Expressed found;
  find_aggregates(terms.expressions(), clause, found);
  std::erase_if(found, [&](const Syntax* call) { return terms.total(*call).has_value(); });
  return found;
}

// The names that LET and WITH have given to expressions.
class Aliases {
 public:
  // Null if that cannot be done, or if the expression may have another value when it is used.
  std::optional<Syntax> expand(const Syntax& expression) {
    if (is_unpredictable(expression)) return std::nullopt;
    for (const std::string& name : free_variables(expression)) {
      const auto alias = definitions_.find(name);
      if (alias == definitions_.end()) continue;
      if (!alias->second) return std::nullopt;
      Names names = free_variables(*alias->second);
      names.push_back(name);
      const auto captures = [&](const Syntax& node) {
        const bool is_shorthand = node.kind == Kind::kMapProjection ||
                                  (node.kind == Kind::kField && node.children.size() == 1);
        return is_shorthand ||
               std::any_of(names.begin(), names.end(),
                           [&](const std::string& used) { return declares(node, used); });
      };
      if (any_node(expression, captures)) return std::nullopt;
    }
    Syntax copy = expression;
    return replace(copy) ? std::optional(std::move(copy)) : std::nullopt;
  }

  void define(const Syntax& clause) {
    std::map<std::string, std::optional<Syntax>> added;
    if (clause.kind == Kind::kLet) added[clause[0].text] = expand(clause[1]);
    for (const Syntax& item : clause.children) {
      if (item.kind == Kind::kItem && item.children.size() > 1)
        added[item[1].text] = expand(item[0]);
    }
    for (auto& [name, definition] : added) definitions_[name] = std::move(definition);
  }

 private:
  // A chain of aliases can double in size with each link.
  static constexpr std::size_t kMaxNodes = 10000;

  bool replace(Syntax& node) {
    const auto alias =
        node.kind == Kind::kVariable ? definitions_.find(node.text) : definitions_.end();
    if (alias == definitions_.end() || !alias->second) {
      return std::all_of(node.children.begin(), node.children.end(),
                         [&](Syntax& child) { return replace(child); });
    }
    if (any_node(*alias->second, [&](const Syntax&) { return ++nodes_ > kMaxNodes; })) return false;
    node = *alias->second;
    return true;
  }

  std::map<std::string, std::optional<Syntax>> definitions_;
  std::size_t nodes_ = 0;
};

class ClauseReader {
 public:
  explicit ClauseReader(const PathTerms& terms) : terms_(terms) {}

  Lookahead take() {
    if (!found_.rows) found_.sort_keys.clear();
    return std::move(found_);
  }

  // False where it can look no further.
  bool read(const Syntax& clause) {
    if (clause.kind == Kind::kWhere) return read_conditions(clause[0]);
    if (clause.kind == Kind::kOrder) return read_order(clause);
    if (clause.kind == Kind::kPage) read_page(clause);
    if (clause.kind != Kind::kLet && !is_projection(clause)) return false;
    if (clause.has(Kind::kDistinct) || clause.has(Kind::kGroupBy) ||
        (is_projection(clause) && !aggregates_of(terms_, clause).empty())) {
      return false;
    }
    aliases_.define(clause);
    for (const Syntax& part : clause.children) {
      const bool is_clause =
          part.kind == Kind::kOrder || part.kind == Kind::kPage || part.kind == Kind::kWhere;
      if (is_clause && !read(part)) return false;
    }
    return clause.kind != Kind::kReturn;
  }

 private:
  bool read_conditions(const Syntax& condition) {
    Expressed parts;
    split_conjunction(condition, parts);
    return std::all_of(parts.begin(), parts.end(), [&](const Syntax* part) {
      std::optional<Syntax> expanded = aliases_.expand(*part);
      if (!expanded) return false;
      if (!own_variables(terms_.pattern(), *expanded).empty()) {
        found_.conditions.push_back(terms_.pattern().keep(*std::move(expanded)));
      }
      return true;
    });
  }

  bool read_order(const Syntax& order) {
    if (!found_.sort_keys.empty()) return false;
    return std::all_of(order.children.begin(), order.children.end(), [&](const Syntax& key) {
      std::optional<Syntax> expanded = aliases_.expand(key);
      if (!expanded) return false;
      found_.sort_keys.push_back(terms_.pattern().keep(*std::move(expanded)));
      return true;
    });
  }

  void read_page(const Syntax& page) {
    constexpr double kMostRows = 1e15;
    double rows = 0;
    for (const Syntax& bound : page.children) {
      const std::optional<Syntax> expanded = aliases_.expand(bound[0]);
      const std::optional<double> number = expanded ? terms_.number(*expanded) : std::nullopt;
      if (!number || *number < 0 || *number > kMostRows) return;
      rows += std::ceil(*number);
    }
    if (page.has(Kind::kLimit)) found_.rows = static_cast<std::uint64_t>(rows);
  }

  const PathTerms& terms_;
  Aliases aliases_;
  Lookahead found_;
};

// The variables that can differ between the paths of one pair.
Names inner_names(const BoundPattern& pattern) {
  Names names;
  for (const auto& [name, tables] : pattern.variables) {
    const bool is_end =
        contains(pattern.source.names, name) || contains(pattern.target.names, name);
    if (!is_end && !is_hidden_name(name)) names.push_back(name);
  }
  for (const Syntax* whole : {pattern.path_name, pattern.cost_name}) {
    if (whole != nullptr) names.push_back(whole->text);
  }
  return names;
}

// Whether anything outside the `excepted` nodes might read one of the variables.
bool mentions(const Syntax& node, const Names& names, const Expressed& excepted = {}) {
  pg::check_interrupts();
  if (std::find(excepted.begin(), excepted.end(), &node) != excepted.end()) return false;
  if (node.kind == Kind::kVariable) return contains(names, node.text);
  // These take all variables along.
  const bool takes_all = node.kind == Kind::kSubquery || node.kind == Kind::kInto ||
                         (is_projection(node) && node.has(Kind::kStar));
  if (takes_all && !names.empty()) return true;
  const auto is_declared = [&](const std::string& name) { return declares(node, name); };
  if (node.kind != Kind::kItem && std::any_of(names.begin(), names.end(), is_declared)) return true;
  return std::any_of(node.children.begin(), node.children.end(),
                     [&](const Syntax& child) { return mentions(child, names, excepted); });
}

bool is_random(const Syntax& clause) {
  return any_node(clause, [](const Syntax& node) {
    return node.kind == Kind::kCall && node.children.size() == 1 && is_unpredictable(node);
  });
}

// Of a clause that merges equal rows. After `has_new_names`, an aggregate of a property might be
// one along a later path, which merges nothing.
Need need_of_merging(const PathTerms& terms, const Syntax& clause, const Expressed& aggregates,
                     bool has_new_names) {
  const Names inner = inner_names(terms.pattern());
  const auto is_new = [&](const std::string& name) {
    const BoundPattern& pattern = terms.pattern();
    return !contains(pattern.source.names, name) && !contains(pattern.target.names, name);
  };
  Expressed lengths;
  for (const Syntax* call : aggregates) {
    if (!call->has(Kind::kDistinct) && !is_call(*call, {"min", "max"})) return Need::kPaths;
    const Syntax& argument = call->children.back();
    const Names names = free_variables(argument);
    if (is_call(*call, {"min"}) && terms.length(argument)) {
      lengths.push_back(call);
    } else if (has_new_names && std::any_of(names.begin(), names.end(), is_new) &&
               (argument.kind != Kind::kVariable || !equal_in_any_case((*call)[0].text, "count"))) {
      return Need::kPaths;
    }
  }
  if (mentions(clause, inner, lengths)) return Need::kPaths;
  return lengths.empty() ? Need::kEnds : Need::kShortestLength;
}

}  // namespace

Lookahead look_ahead(const PathTerms& terms, Clauses following) {
  ClauseReader reader(terms);
  for (const Syntax& clause : following) {
    if (!reader.read(clause)) break;
  }
  return reader.take();
}

Need find_need(const PathTerms& terms, Clauses following) {
  const Names inner = inner_names(terms.pattern());
  bool has_new_names = false;
  for (const Syntax& clause : following) {
    if (is_random(clause)) break;
    if (is_projection(clause) || clause.kind == Kind::kCollect) {
      const Expressed aggregates = aggregates_of(terms, clause);
      if (clause.has(Kind::kInto) || clause.has(Kind::kGroupBy)) break;
      if (clause.has(Kind::kDistinct) || clause.kind == Kind::kCollect || !aggregates.empty()) {
        return need_of_merging(terms, clause, aggregates, has_new_names);
      }
    }
    const bool keeps_each_row = clause.kind == Kind::kProjection
                                    ? !clause.has(Kind::kPage)
                                    : clause.kind == Kind::kWhere || clause.kind == Kind::kLet ||
                                          clause.kind == Kind::kOrder ||
                                          clause.kind == Kind::kMatch || clause.kind == Kind::kFor;
    if (!keeps_each_row || mentions(clause, inner)) break;
    has_new_names |= clause.kind != Kind::kWhere && clause.kind != Kind::kOrder;
  }
  return Need::kPaths;
}

void find_distinct_targets(BoundPattern& pattern, Clauses following) {
  if (following.empty() || !is_projection(following[0]) || pattern.source.ids) return;
  const Syntax& clause = following[0];
  const auto fits = [&](const Syntax& part) {
    if (part.kind != Kind::kItem) return part.kind == Kind::kDistinct || part.kind == Kind::kPage;
    return part[0].kind == Kind::kVariable && contains(pattern.target.names, part[0].text);
  };
  if (clause.has(Kind::kDistinct) && clause.has(Kind::kItem) &&
      std::all_of(clause.children.begin(), clause.children.end(), fits)) {
    pattern.distinct_targets = &clause;
  }
}

void find_counts(const PathTerms& terms, Clauses following) {
  if (following.empty() || is_random(following[0])) return;
  const Syntax& clause = following[0];
  if ((!is_projection(clause) && clause.kind != Kind::kCollect) || clause.has(Kind::kStar) ||
      clause.has(Kind::kInto)) {
    return;
  }
  BoundPattern& pattern = terms.pattern();
  Names ends = pattern.source.names;
  ends.insert(ends.end(), pattern.target.names.begin(), pattern.target.names.end());
  if (pattern.path_name != nullptr) ends.push_back(pattern.path_name->text);

  const auto counts = [&](const Syntax* call, bool distinct_targets) {
    if (call->kind == Kind::kCountInto) return !distinct_targets;
    const Syntax& argument = call->children.back();
    if (!equal_in_any_case((*call)[0].text, "count") ||
        call->children.size() != (distinct_targets ? 3U : 2U) ||
        call->has(Kind::kDistinct) != distinct_targets) {
      return false;
    }
    return argument.kind == Kind::kVariable
               ? contains(distinct_targets ? pattern.target.names : ends, argument.text)
               : argument.kind == Kind::kStar && !distinct_targets && !pattern.is_optional;
  };
  const Expressed aggregates = aggregates_of(terms, clause);
  Names own = inner_names(pattern);
  own.insert(own.end(), ends.begin(), ends.end());
  if (aggregates.empty() || mentions(clause, own, aggregates)) return;
  for (const bool distinct_targets : {false, true}) {
    if (!std::all_of(aggregates.begin(), aggregates.end(),
                     [&](const Syntax* call) { return counts(call, distinct_targets); })) {
      continue;
    }
    pattern.yield = distinct_targets ? Yield::kTargetCount : Yield::kPathCount;
    pattern.counting = aggregates;
  }
}

}  // namespace pg_paths::query
