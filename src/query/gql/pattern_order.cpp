#include "query/gql/pattern_order.h"

#include <algorithm>
#include <utility>
#include "query/gql/selectors.h"

namespace pg_paths::query::gql {
namespace {

bool is_bound(const Expressions& expressions, const Syntax& element) {
  const Syntax* name = element.find(Kind::kName);
  return name != nullptr && expressions.find(name->text) != nullptr;
}

// Bound already, or most likely one of a few.
bool is_known(const Expressions& expressions, const Syntax& vertex) {
  return vertex.kind == Kind::kVertex &&
         (is_bound(expressions, vertex) || vertex.has(Kind::kObject));
}

// Whether its conditions read only itself and variables that exist.
bool stands_alone(const Expressions& expressions, const Syntax& element) {
  if (element.kind != Kind::kVertex && element.kind != Kind::kEdge)
    return element.kind != Kind::kGroup;
  const Syntax* own = element.find(Kind::kName);
  const std::vector<std::string> names = free_variables(element);
  return std::all_of(names.begin(), names.end(), [&](const std::string& name) {
    return (own != nullptr && own->text == name) || expressions.find(name) != nullptr;
  });
}

bool all_stand_alone(const Expressions& expressions, const Syntax& pattern) {
  return std::all_of(pattern.children.begin(), pattern.children.end(),
                     [&](const Syntax& element) { return stands_alone(expressions, element); });
}

// Its single vertices and edges that are not bound yet, with or without those at its ends.
void list_new_elements(const Expressions& expressions, const Syntax& pattern, bool with_ends,
                       std::vector<const Syntax*>& elements) {
  const Syntax* whole = whole_group(pattern);
  std::vector<const Syntax*> parts;
  for (const Syntax& part : (whole != nullptr ? *whole : pattern).children) {
    if (part.kind == Kind::kVertex || part.kind == Kind::kEdge || part.kind == Kind::kGroup) {
      parts.push_back(&part);
    }
  }
  for (const Syntax* part : parts) {
    const bool is_end =
        part->kind == Kind::kVertex && (part == parts.front() || part == parts.back());
    if (part->has(Kind::kQuantifier) || part->has(Kind::kExpansion) || (is_end && !with_ends))
      continue;
    if (part->kind == Kind::kGroup) {
      list_new_elements(expressions, *part, true, elements);
    } else if (part->has(Kind::kName) && !is_bound(expressions, *part)) {
      elements.push_back(part);
    }
  }
}

// A selector picks among the paths through the elements that it shares with other patterns, in
// whatever order those are written. Returns what is to bind one of them first, if there is any.
std::optional<Syntax> take_prerequisite(const Expressions& expressions, const Syntax& selected,
                                        std::deque<Syntax>& patterns) {
  std::vector<const Syntax*> inner;
  if (selected.has(Kind::kSelector)) list_new_elements(expressions, selected, false, inner);
  for (const Syntax* element : inner) {
    const Syntax& name = *element->find(Kind::kName);
    const auto other = std::find_if(patterns.begin(), patterns.end(), [&](const Syntax& pattern) {
      std::vector<const Syntax*> own;
      if (&pattern != &selected) list_new_elements(expressions, pattern, true, own);
      return std::any_of(own.begin(), own.end(), [&](const Syntax* part) {
        return part->find(Kind::kName)->text == name.text;
      });
    });
    if (other == patterns.end()) continue;
    if (!other->has(Kind::kSelector) && all_stand_alone(expressions, *other)) {
      Syntax pattern = std::move(*other);
      patterns.erase(other);
      return pattern;
    }
    if (element->kind == Kind::kVertex) {
      return made_node(Kind::kPattern, *element, {made_node(Kind::kVertex, *element, {name})});
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_shortest_function(const Syntax& pattern) {
  const Syntax* selector = pattern.find(Kind::kSelector);
  return selector != nullptr && selector->has(Kind::kFunction);
}

Syntax take_next_pattern(const Expressions& expressions, std::deque<Syntax>& patterns) {
  // The WHERE of a shortestPath() may read any other pattern of its MATCH, so it comes last.
  const auto can_start = [&](const Syntax& pattern) {
    const auto is_known_vertex = [&](const Syntax& element) {
      return is_known(expressions, element);
    };
    return !is_shortest_function(pattern) && all_stand_alone(expressions, pattern) &&
           std::any_of(pattern.children.begin(), pattern.children.end(), is_known_vertex);
  };
  auto next = std::find_if_not(patterns.begin(), patterns.end(), is_shortest_function);
  if (next == patterns.end()) next = patterns.begin();
  const bool is_open =
      !next->has(Kind::kSelector) && all_stand_alone(expressions, *next) &&
      std::none_of(next->children.begin(), next->children.end(),
                   [](const Syntax& element) { return element.has(Kind::kWhere); });
  if (is_open) {
    const auto known = std::find_if(next, patterns.end(), can_start);
    if (known != patterns.end()) next = known;
  }
  if (std::optional<Syntax> first = take_prerequisite(expressions, *next, patterns)) {
    return *std::move(first);
  }
  Syntax pattern = std::move(*next);
  patterns.erase(next);
  return pattern;
}

std::optional<Syntax> cut_at_known_vertex(Expressions& expressions, Syntax& pattern) {
  std::vector<Syntax>& elements = pattern.children;
  const auto is_plain = [](const Syntax& element) {
    const Syntax* expansion = element.find(Kind::kExpansion);
    return (element.kind == Kind::kVertex || element.kind == Kind::kEdge) &&
           (expansion == nullptr || !selects_paths(*expansion));
  };
  if (elements.size() < 3 || !std::all_of(elements.begin(), elements.end(), is_plain) ||
      !all_stand_alone(expressions, pattern)) {
    return std::nullopt;
  }
  const bool has_known_end =
      is_known(expressions, elements.front()) || is_known(expressions, elements.back());
  const auto last = elements.end() - 1;
  const auto cut = std::find_if(elements.begin() + 1, last, [&](const Syntax& element) {
    return is_known(expressions, element) && (!has_known_end || is_bound(expressions, element));
  });
  if (cut == last) return std::nullopt;

  if (!cut->has(Kind::kName)) {
    cut->children.insert(cut->children.begin(),
                         made_leaf(Kind::kName, *cut, expressions.lowering().new_hidden_name()));
  }
  Syntax rest = made_node(Kind::kPattern, pattern, {made_node(Kind::kVertex, *cut, {(*cut)[0]})});
  rest.children.insert(rest.children.end(), cut + 1, elements.end());
  elements.erase(cut + 1, elements.end());
  return rest;
}

void start_from_known_end(const Expressions& expressions, const Syntax& syntax,
                          BoundPattern& pattern) {
  constexpr std::uint64_t kMostHopsToTestEndAfter = 4;
  const ElementTables& vertices = pattern.graph->vertices;
  const auto first =
      std::find_if(syntax.children.begin(), syntax.children.end(), [](const Syntax& child) {
        return child.kind == Kind::kVertex || child.kind == Kind::kEdge ||
               child.kind == Kind::kGroup;
      });
  const Syntax& last = syntax.children.back();
  const bool starts_known = is_known(expressions, *first);
  if (pattern.between.empty() || starts_known == is_known(expressions, last)) return;
  PatternEnd& far = starts_known ? pattern.target : pattern.source;
  // Until it is tested, a vertex of another table has to pass for one of these.
  const auto has_same_keys = [&](const ElementTable* table) {
    return table->rows != nullptr && table->key.front().type == vertices.front()->key.front().type;
  };
  if (far.names.empty() || far.tables.empty() ||
      !std::all_of(vertices.begin(), vertices.end(), has_same_keys))
    return;

  const bool is_repeated = is_bound(expressions, starts_known ? *first : last);
  const bool is_near = count_hops(pattern.between).most.value_or(kMostHopsToTestEndAfter + 1) <=
                       kMostHopsToTestEndAfter;
  far.testing =
      is_repeated && is_near ? PatternEnd::Testing::kAfter : PatternEnd::Testing::kLabelsAfter;
  if (far.tables == vertices) return;
  const Syntax variable = made_leaf(Kind::kVariable, syntax, far.names.front());
  pattern.on_pairs.insert(pattern.on_pairs.begin(),
                          pattern.keep(made_node(Kind::kHasLabels, syntax, {variable})));
}

}  // namespace pg_paths::query::gql
