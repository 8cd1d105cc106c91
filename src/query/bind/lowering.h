#pragma once

// What all parts of the compiler share while they work on one query: its text and arguments, its
// dialect, and the plan so far.

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <set>
#include "base/error.h"
#include "lang/syntax.h"
#include "query/model/plan.h"
#include "query/sql/rows.h"

namespace pg_paths::query {

using lang::Kind;
using Syntax = lang::Node;
using Clauses = std::span<const Syntax>;

class Dialect;

class Lowering {
 public:
  // `arguments` is a jsonb object, or 0. `graph` is null where each search names its own.
  Lowering(const Dialect& dialect, std::string_view query, Datum arguments, Plan& plan,
           const GraphTables* graph)
      : dialect_(dialect), query_(query), arguments_(arguments), plan_(plan), graph_(graph) {}

  const Dialect& dialect() const { return dialect_; }
  Plan& plan() const { return plan_; }
  QueryTables& tables() const { return plan_.tables; }
  const GraphTables& graph() const { return *graph_; }
  std::string_view text_of(const Syntax& node) const {
    return query_.substr(node.begin, node.end - node.begin);
  }

  sql::ColumnIds& column_ids() { return column_ids_; }
  sql::Rows new_rows() { return sql::Rows(column_ids_); }
  int new_number() { return ++number_; }
  // For a variable that no query can spell.
  std::string new_hidden_name() { return '\0' + std::to_string(new_number()); }

  // What marks the type of a mixed value.
  std::string tag_of(Oid type);

  // Some expressions are lowered several times, which nesting could multiply. Throws at a limit.
  void count_expression();
  // Gives each warning once.
  void warn_once(const std::string& message, const std::string& hint);

  // For each aggregate that counts the paths of a search, the column with the search's own count.
  std::map<const Syntax*, Sql>& search_counts() { return search_counts_; }
  // The clauses whose DISTINCT a search has seen to.
  std::set<const Syntax*>& distinct_by_search() { return distinct_by_search_; }
  // The SQL of such an aggregate. Null for any other node.
  std::optional<Sql> sum_of_counts(const Syntax& aggregate) const;

  // The value that the caller gave a Parameter node.
  Value argument(const Syntax& parameter, Parameters& parameters, bool is_for_rules = false) const;

  [[noreturn]] void fail(const Syntax& node, SqlState state, std::string message,
                         std::string hint = {}) const;
  [[noreturn]] void refuse(const Syntax& node, const std::string& construct,
                           std::string hint = {}) const;

  // "<what> <the node's text> does not exist", with the nearest name that does.
  [[noreturn]] void fail_unknown(const Syntax& name, SqlState state, std::string_view what,
                                 const std::vector<std::string>& known) const;

 private:
  const Dialect& dialect_;
  std::string_view query_;
  Datum arguments_;
  Plan& plan_;
  const GraphTables* graph_;
  sql::ColumnIds column_ids_;
  int number_ = 0;
  std::vector<Oid> tagged_types_;
  std::map<const Syntax*, Sql> search_counts_;
  std::set<const Syntax*> distinct_by_search_;
  std::size_t expression_count_ = 0;
  std::set<std::string> warnings_;
};

inline bool is_hidden_name(std::string_view name) {
  return name.starts_with('\0');
}

// A node that the compiler makes up. Errors in it point at `place`.
inline Syntax made_node(Kind kind, const Syntax& place, std::vector<Syntax> children = {}) {
  return {kind, {}, place.begin, place.end, place.height + 1, std::move(children)};
}
inline Syntax made_leaf(Kind kind, const Syntax& place, std::string text) {
  return {kind, std::move(text), place.begin, place.end, 1, {}};
}

// By edit distance. `known` is not empty.
std::string nearest(const std::string& name, const std::vector<std::string>& known);
// Whether one name could be a slip for the other.
bool is_near(const std::string& name, const std::string& other);

}  // namespace pg_paths::query
