#pragma once

// The SQL that reads a graph's tables, with users' expressions inside it.

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "pg/statement.h"
#include "store/model/rules.h"
#include "store/model/schema.h"

namespace pg_paths::store {

enum class End : std::uint8_t { kSource, kTarget };

inline const EdgeEnd& end_of(const EdgeTable& table, End end) {
  return end == End::kSource ? table.source : table.target;
}

// What the names in an expression mean.
struct Scope {
  enum class Kind : std::uint8_t { kForwardStep, kReverseStep, kVertex };
  Kind kind;
  std::size_t table;  // an edge table for a step, else a vertex table
  std::shared_ptr<const std::vector<Parameter>> parameters;
};

// An edge table has the alias e, and a vertex table v. Users' expressions go in unchanged, and the
// parser's hooks give `src`, `dst`, `$n` and missing columns their meaning by where they stand.
class ScanText {
 public:
  explicit ScanText(std::shared_ptr<const Schema> schema) : schema_(std::move(schema)) {}

  ScanText& operator<<(std::string_view sql) {
    sql_.append(sql);
    return *this;
  }

  // `expression` must have passed check_expression_syntax(). Returns where it starts.
  std::size_t add_expression(std::string_view expression, const Scope& scope);

  // Of the first table in FROM. Unlike the columns of these names, they need no privilege.
  void add_tableoid();
  void add_ctid();

  // A vertex table at one end of the edge, under names that no bare column can mean.
  void add_joined_vertex_table(End end, std::size_t vertex_table);

  const std::string& sql() const { return sql_; }

  std::unique_ptr<pg::Statement> prepare(std::vector<Oid> parameter_types = {}) const;

  struct Span {
    std::size_t begin;
    std::size_t end;
    AttrNumber system_column;  // zero for an expression
    Scope scope;
  };

 private:
  void add_system_column(AttrNumber number);

  std::shared_ptr<const Schema> schema_;
  std::string sql_;
  std::vector<Span> spans_;
};

// SQL for a column as a key of the space. Integers keep their width, so that indexes apply.
std::string key_sql(std::string_view alias, const Column& column, const KeySpace& space);

// Likewise for the key of a table added by add_joined_vertex_table().
std::string joined_key_sql(const Schema& schema, End end, std::size_t vertex_table);

// The space's own `=`, whatever the search path.
std::string equals_sql(const KeySpace& space);

}  // namespace pg_paths::store
