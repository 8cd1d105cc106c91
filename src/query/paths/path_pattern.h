#pragma once

// One GQL path pattern, with each of its labels, properties and conditions turned into an
// expression and handed to the part of the search that can test it.

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "query/bind/expressions.h"

namespace pg_paths::query {

// What a variable stands for in an expression about one step.
enum class Role : std::uint8_t { kEdge, kLeft, kEntered };

struct StepVariable {
  std::string name;
  Role role;
  ElementTables tables;
};

struct Condition {
  const Syntax* expression;
  std::vector<StepVariable> variables{};  // for an edge's
};
using Conditions = std::vector<Condition>;

// A vertex, an edge, or a quantified sequence of elements.
struct PatternElement {
  Kind kind;
  const Syntax* syntax;

  // Of a vertex or an edge. One that is anonymous, or repeats a variable, has a hidden name.
  std::string name{};
  ElementTables tables{};
  Conditions conditions{};
  std::optional<Condition> cost{};

  // Of an inner vertex without a row: the search can test those that name its keys.
  Conditions on_key{};
  bool is_read_later = false;  // by a condition on the finished path

  std::vector<PatternElement> parts{};
  std::uint32_t min = 1;
  std::optional<std::uint32_t> max = 1;
  bool is_optional = false;  // under `?`, a variable is not a list

  bool is_hidden() const { return name.front() == '\0'; }
};

struct PatternEnd {
  std::vector<std::string> names;
  ElementTables tables;
  Conditions conditions;
};

class PathPattern {
 public:
  // Takes those of `where`, conditions on the selected paths, that it can test sooner.
  PathPattern(Expressions& expressions, const GraphTables& graph, const Syntax& pattern,
              std::vector<const Syntax*>& where);

  PatternEnd source;
  PatternEnd target;                    // unused if there are no elements
  std::vector<PatternElement> between;  // starts and ends with an edge or a group
  search::Pairing pairing = search::Pairing::kAll;

  // Conditions that hold for all paths of a pair or for none.
  std::vector<const Syntax*> on_pairs;
  // Those that only the finished path can be tested for, before the selector applies.
  std::vector<const Syntax*> on_paths;

  // An end that some step depends on. It must be bound first, and the pattern read again.
  const PatternEnd* needed_first = nullptr;

  const Syntax* expansion = nullptr;  // one of Memgraph's that selects paths

 private:
  using Sequence = std::vector<PatternElement>;

  // A condition that awaits its place.
  struct Pending {
    const Syntax* expression;
    std::string owner;  // empty for a sub-path's WHERE
    const Syntax* group;
    bool needs_whole_path = false;
  };

  void read_sequence(const Syntax& parent, const Syntax* group, Sequence& sequence);
  PatternElement read_element(const Syntax& node, const Syntax* group);
  void read_name(PatternElement& element, const Syntax* group);
  void read_expansion(PatternElement& edge, const Syntax& node);
  void read_bounds(PatternElement& group, const Syntax& bounds);
  void find_ends(const Sequence& sequence);
  void place_all(Sequence& sequence, const Syntax* group);
  void place(const Pending& pending, Sequence& sequence);
  bool place_at_ends(const Syntax& expression, const std::vector<std::string>& names);
  void need_end(const Syntax& expression, const std::vector<std::string>& names);
  std::vector<std::string> own_variables(const Syntax& expression) const;

  Expressions& expressions_;
  Lowering& lowering_;
  const GraphTables& graph_;
  std::vector<std::pair<std::string, ElementTables>> variables_;
  std::vector<Pending> pending_;
  std::deque<Syntax> made_;
};

// Appends the operands of a chain of ANDs.
void split_conjunction(const Syntax& condition, std::vector<const Syntax*>& parts);

}  // namespace pg_paths::query
