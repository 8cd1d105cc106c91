#pragma once

// Recognizes, in any dialect's spelling, the expressions over a path that a search can compute for
// itself: its length, its cost, and lists and totals of a value of each edge or vertex.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "query/bind/hazards.h"
#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// One expression for each of some of a path's elements, which it calls kEach.
struct PerElement {
  bool of_edges;
  std::vector<PatternElement*> elements;  // empty for all the vertices of the path
  bool spans_path;
  Syntax expression;
};

struct Total {
  search::Measure measure;
  PerElement terms;
  double start = 0;
  bool skips_nulls = true;  // else one makes the total null
};

class PathTerms {
 public:
  PathTerms(Expressions& expressions, BoundPattern& pattern);

  Expressions& expressions() const { return expressions_; }
  BoundPattern& pattern() const { return pattern_; }
  const std::vector<PatternElement*>& edges() const { return edges_; }

  // By how much the expression exceeds the number of hops.
  std::optional<std::uint32_t> length(const Syntax& node) const;
  bool is_cost(const Syntax& node) const;
  std::optional<PerElement> list(const Syntax& node) const;
  std::optional<Total> total(const Syntax& node) const;
  // The total that a Reduce or an AllReduce builds up.
  std::optional<Total> accumulated(const Syntax& node) const;

  // What must hold for each element if a Quantified, or its negation, is to be true.
  std::optional<PerElement> demand(const Syntax& node) const;

  // Of a literal, a parameter or a variable that is set to one.
  std::optional<double> number(const Syntax& node) const;

  // Calls `use` in the scope that the rules of a search would have, for each table that the rows
  // may be of. False if that throws, as it does for what cannot run there.
  bool try_as_rule(const Syntax& expression, const std::vector<StepVariable>& rows,
                   const std::function<void(Expressions&)>& use) const;
  // Null if it cannot be a filter of the search.
  std::optional<Risk> risk_as_filter(const Syntax& condition,
                                     const std::vector<StepVariable>& rows) const;

 private:
  bool is_path(const Syntax& node) const;
  // Whether it is the path's property or function of one of these names.
  bool is_part(const Syntax& node, std::initializer_list<std::string_view> names) const;
  std::optional<PerElement> group_variable(const std::string& name) const;
  std::optional<PerElement> mapped_list(const Syntax& map) const;
  std::optional<PerElement> horizontal(const Syntax& argument) const;
  // Puts `expression`, over the item of this name, in the place of that of `items`.
  std::optional<PerElement> compose(std::optional<PerElement> items, std::string_view name,
                                    const Syntax& expression) const;
  void collect(Sequence& sequence, bool is_repeated);

  Expressions& expressions_;
  BoundPattern& pattern_;
  std::vector<PatternElement*> edges_;
  std::vector<PatternElement*> repeated_;
};

// No query can spell these.
inline const std::string kEach("\0each", 5);
inline const std::string kEarlier("\0earlier", 8);

bool is_call(const Syntax& node, std::initializer_list<std::string_view> names);
bool is_variable(const Syntax& node, std::string_view name);
bool reads_variable(const Syntax& node, std::string_view name);
// Whether it may have another value each time, or runs a query of its own.
bool is_unpredictable(const Syntax& node);

// Replaces subexpressions, but only under operations that bind no name.
Syntax substitute(const Syntax& node,
                  const std::function<std::optional<Syntax>(const Syntax&)>& replacement);

}  // namespace pg_paths::query
