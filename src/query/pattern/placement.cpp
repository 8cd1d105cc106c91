#include "query/pattern/placement.h"

#include <algorithm>
#include <utility>

namespace pg_paths::query {
namespace {

using Names = std::vector<std::string>;

bool contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool is_within(const Names& names, const Names& allowed) {
  return std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return contains(allowed, name); });
}

bool is_vertex(const PatternElement& element) {
  return element.kind == Kind::kVertex;
}

// The search cannot read such a vertex's row.
bool is_found_by_id(const StepVariable& variable) {
  return !variable.tables.empty() && variable.tables.front()->documents_schema;
}

// The edge at `position` and the vertices that touch it, as far as `names` has them. Null if it has
// others too.
std::optional<std::vector<StepVariable>> step_variables(const std::vector<PatternElement>& sequence,
                                                        std::size_t position, const Names& names) {
  std::vector<StepVariable> found;
  const auto add = [&](const PatternElement& element, Role role) {
    if (contains(names, element.name)) found.push_back({element.name, role, element.tables});
  };
  add(sequence[position], Role::kEdge);
  for (std::size_t i = position; i > 0 && is_vertex(sequence[i - 1]); --i) {
    add(sequence[i - 1], Role::kLeft);
  }
  for (std::size_t i = position + 1; i < sequence.size() && is_vertex(sequence[i]); ++i) {
    add(sequence[i], Role::kEntered);
  }
  return found.size() == names.size() ? std::optional(found) : std::nullopt;
}

class Placement {
 public:
  Placement(const Lowering& lowering, BoundPattern& pattern,
            const std::vector<PendingCondition>& pending)
      : lowering_(lowering), pattern_(pattern), graph_(*pattern.graph), pending_(pending) {}

  const PatternEnd* place() {
    Sequence& between = pattern_.between;
    find_ends(between);
    place_all(between, nullptr);
    between.erase(std::find_if_not(between.rbegin(), between.rend(), is_vertex).base(),
                  between.end());
    between.erase(between.begin(), std::find_if_not(between.begin(), between.end(), is_vertex));
    return needed_first_;
  }

 private:
  void find_ends(const Sequence& sequence) {
    const auto read_end = [&](auto first, auto last, PatternEnd& end) {
      end.tables = graph_.vertices;
      for (; first != last && is_vertex(*first); ++first) {
        end.names.push_back(first->name);
        std::erase_if(end.tables, [&](const ElementTable* table) {
          return std::find(first->tables.begin(), first->tables.end(), table) ==
                 first->tables.end();
        });
      }
      return first != last;
    };
    if (read_end(sequence.begin(), sequence.end(), pattern_.source)) {
      read_end(sequence.rbegin(), sequence.rend(), pattern_.target);
    }
  }

  void place_all(Sequence& sequence, const Syntax* group) {
    for (std::size_t position = 0; position < sequence.size(); ++position) {
      PatternElement& element = sequence[position];
      if (element.kind == Kind::kGroup) place_all(element.parts, element.syntax);
      // So far, only lambdas have variables.
      const auto resolve = [&](Condition& condition) {
        Names names = own_variables(pattern_, *condition.expression);
        for (const StepVariable& bound : condition.variables) std::erase(names, bound.name);
        if (const auto found = step_variables(sequence, position, names)) {
          condition.variables.insert(condition.variables.end(), found->begin(), found->end());
        } else {
          need_end(*condition.expression, names);
        }
      };
      if (element.cost) resolve(*element.cost);
      std::for_each(element.conditions.begin(), element.conditions.end(), resolve);
    }
    for (const PendingCondition& pending : pending_) {
      if (pending.group == group) place(pending, sequence);
    }
  }

  void place(const PendingCondition& pending, Sequence& sequence) {
    const Syntax& expression = *pending.expression;
    Names names = own_variables(pattern_, expression);
    const bool is_outermost = pending.group == nullptr;
    if (names.empty() && is_outermost) return pattern_.on_pairs.push_back(&expression);
    if (is_outermost && place_at_ends(pattern_, expression)) return;

    if (!pending.needs_whole_path) {
      for (PatternElement& vertex : sequence) {
        if (!is_vertex(vertex) || graph_.schema->vertex_tables.empty()) continue;
        if (names == Names{vertex.name}) return vertex.conditions.push_back({&expression});
      }
      for (std::size_t position = 0; position < sequence.size(); ++position) {
        if (sequence[position].kind != Kind::kEdge) continue;
        const auto found = step_variables(sequence, position, names);
        if (found && !(is_outermost && std::any_of(found->begin(), found->end(), is_found_by_id))) {
          return sequence[position].conditions.push_back({&expression, *found});
        }
      }
    }
    if (!is_outermost) {
      const Syntax* test = test_of_each_round(pattern_, expression, sequence);
      return test != nullptr ? pattern_.on_paths.push_back(test) : need_end(expression, names);
    }
    for (PatternElement& vertex : sequence) {
      if (!is_vertex(vertex) || !contains(names, vertex.name)) continue;
      vertex.is_read_later = true;
      if (names.size() == 1) return vertex.on_key.push_back({&expression});
    }
    pattern_.on_paths.push_back(&expression);
  }

  void need_end(const Syntax& expression, const Names& names) {
    for (const PatternEnd* end : {&pattern_.source, &pattern_.target}) {
      const auto is_this_end = [&](const std::string& name) { return contains(end->names, name); };
      if (std::any_of(names.begin(), names.end(), is_this_end) &&
          !graph_.schema->vertex_tables.empty()) {
        needed_first_ = end;
        return;
      }
    }
    lowering_.refuse(expression, "a cost or a repeated condition that reaches beyond one step",
                     "Use one edge and the vertices beside it, or variables of an earlier MATCH.");
  }

  const Lowering& lowering_;
  BoundPattern& pattern_;
  const GraphTables& graph_;
  const std::vector<PendingCondition>& pending_;
  const PatternEnd* needed_first_ = nullptr;
};

}  // namespace

const PatternEnd* place_conditions(const Lowering& lowering, BoundPattern& pattern,
                                   const std::vector<PendingCondition>& pending) {
  return Placement(lowering, pattern, pending).place();
}

// all(i IN range(0, size(x) - 1) WHERE all(x IN [x[i]] WHERE ... the condition))
const Syntax* test_of_each_round(BoundPattern& pattern, const Syntax& condition,
                                 Sequence& sequence) {
  const Names names = own_variables(pattern, condition);
  const auto is_named = [&](const PatternElement& part) { return contains(names, part.name); };
  const auto repeats_them = [&](const PatternElement& group) {
    return &group.parts == &sequence && !group.is_optional;
  };
  if (names.empty() ||
      std::cmp_not_equal(std::count_if(sequence.begin(), sequence.end(), is_named), names.size()) ||
      std::none_of(pattern.between.begin(), pattern.between.end(), repeats_them)) {
    return nullptr;
  }
  const auto leaf = [&](Kind kind, std::string text) {
    return made_leaf(kind, condition, std::move(text));
  };
  const auto node = [&](Kind kind, std::vector<Syntax> children = {}) {
    return made_node(kind, condition, std::move(children));
  };
  const auto for_all = [&](const std::string& name, Syntax items, Syntax test) {
    return node(Kind::kQuantified,
                {node(Kind::kAll), leaf(Kind::kName, name), std::move(items), std::move(test)});
  };
  const std::string round("\0round", 6);
  Syntax test = condition;
  for (PatternElement& part : sequence) {
    if (!is_named(part)) continue;
    part.is_read_later = true;
    const Syntax item =
        node(Kind::kIndex, {leaf(Kind::kVariable, part.name), leaf(Kind::kVariable, round)});
    test = for_all(part.name, node(Kind::kList, {item}), std::move(test));
  }
  const Syntax size =
      node(Kind::kCall, {leaf(Kind::kName, "size"), leaf(Kind::kVariable, names.front())});
  const Syntax rounds =
      node(Kind::kCall, {leaf(Kind::kName, "range"), leaf(Kind::kNumber, "0"),
                         node(Kind::kSubtract, {size, leaf(Kind::kNumber, "1")})});
  return pattern.keep(for_all(round, rounds, std::move(test)));
}

bool place_at_ends(BoundPattern& pattern, const Syntax& condition) {
  const Names names = own_variables(pattern, condition);
  search::Pairing& pairing = pattern.request.pairing;
  for (PatternEnd* end : {&pattern.source, &pattern.target}) {
    if (!is_within(names, end->names)) continue;
    end->conditions.push_back({&condition});
    return true;
  }
  Names both = pattern.source.names;
  both.insert(both.end(), pattern.target.names.begin(), pattern.target.names.end());
  if (!is_within(names, both)) return false;
  const bool compares_ends =
      (condition.kind == Kind::kEqual || condition.kind == Kind::kNotEqual) &&
      condition[0].kind == Kind::kVariable && condition[1].kind == Kind::kVariable;
  if (compares_ends && pairing == search::Pairing::kAll) {
    pairing = condition.kind == Kind::kEqual ? search::Pairing::kSameEnds
                                             : search::Pairing::kDistinctEnds;
  } else {
    pattern.on_pairs.push_back(&condition);
  }
  return true;
}

Names own_variables(const BoundPattern& pattern, const Syntax& expression) {
  Names names = free_variables(expression);
  std::erase_if(names, [&](const std::string& name) {
    for (const Syntax* whole : {pattern.path_name, pattern.cost_name}) {
      if (whole != nullptr && whole->text == name) return false;
    }
    return std::none_of(pattern.variables.begin(), pattern.variables.end(),
                        [&](const auto& known) { return known.first == name; });
  });
  return names;
}

void split_conjunction(const Syntax& condition, Expressed& parts) {
  if (condition.kind != Kind::kAnd) return parts.push_back(&condition);
  for (const Syntax& operand : condition.children) split_conjunction(operand, parts);
}

}  // namespace pg_paths::query
