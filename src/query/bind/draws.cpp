#include "query/bind/draws.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/letter_case.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// Each takes a column, and a select list has room for only so many.
constexpr std::size_t kMaxDraws = 100;

bool is_draw(const Syntax& node) {
  return node.kind == Kind::kCall && node.children.size() == 1 &&
         (equal_in_any_case(node[0].text, "rand") || equal_in_any_case(node[0].text, "randomUUID"));
}

std::string name_of(const Syntax& draw) {
  return std::string(kCurrentItem) + "draw" + std::to_string(draw.begin);
}

void list_draws(const Syntax& node, std::vector<const Syntax*>& draws) {
  // One inside a subquery needs no column, but its draws need some column of the row to read.
  if ((node.kind == Kind::kQuery || node.kind == Kind::kPattern) && !draws.empty()) return;
  if (is_draw(node) && draws.size() < kMaxDraws) draws.push_back(&node);
  for (const Syntax& child : node.children) {
    // The order and the condition of a projection are clauses of their own.
    const bool is_projection = node.kind == Kind::kReturn || node.kind == Kind::kProjection;
    if (!is_projection || child.kind == Kind::kItem) list_draws(child, draws);
  }
}

std::optional<sql::ColumnId> last_column(const NamedValues& variables) {
  for (auto variable = variables.rbegin(); variable != variables.rend(); ++variable) {
    for (const Sql::Input& input : variable->value.sql.inputs()) {
      if (!input.subquery) return input.column;
    }
  }
  return std::nullopt;
}

}  // namespace

void with_draws(Pipeline& pipeline, const Syntax& syntax, const std::function<void()>& lower) {
  std::vector<const Syntax*> draws;
  list_draws(syntax, draws);
  if (draws.empty()) return lower();

  Variables& scope = pipeline.expressions.scope();
  std::vector<std::string> names;
  for (const Syntax* draw : draws) {
    const Value value = pipeline.expressions.lower(*draw);
    scope.define(names.emplace_back(name_of(*draw)), like(value, pipeline.rows.project(value.sql)));
  }
  lower();
  NamedValues variables = scope.own();
  std::erase_if(variables, [&](const NamedValue& variable) {
    return std::find(names.begin(), names.end(), variable.name) != names.end();
  });
  scope.replace(std::move(variables));
}

Sql draw_anew(const Variables& scope, const Sql& call) {
  sql::Fragments columns;
  for (const Variables* level = &scope; level != nullptr; level = level->outer()) {
    const std::optional<sql::ColumnId> column = last_column(level->own());
    if (column && columns.size() < kMaxDraws) columns.push_back(Sql::column(*column));
  }
  Sql drawn = call;
  drawn.make_volatile();
  if (columns.empty()) return drawn;
  return sql::when(sql::infix(sql::builtin("num_nulls", columns), ">=", "0"), drawn);
}

Value drawn_once(Expressions& expressions, const Value& value,
                 const std::function<Value(const Value&)>& use) {
  // In the rules of a search there is no column to tie a subquery to.
  return value.sql.is_volatile() && expressions.reads_references() ? expressions.once(value, use)
                                                                   : use(value);
}

const Value* find_draw(const Variables& scope, const Syntax& node) {
  if (!is_draw(node)) return nullptr;
  const std::string name = name_of(node);
  for (const NamedValue& variable : scope.own()) {
    if (variable.name == name) return &variable.value;
  }
  return nullptr;
}

}  // namespace pg_paths::query
