#include "query/gql/set_operator.h"

#include <memory>
#include <utility>

#include "query/gql/identity.h"

namespace pg_paths::query::gql {

SetOperator::SetOperator(Lowering& lowering, std::span<const Syntax> clauses)
    : lowering_(lowering) {
  std::string first;
  for (const Syntax& clause : clauses) {
    if (clause.kind != Kind::kUnion) continue;
    for (const char* word : {"UNION", "EXCEPT", "INTERSECT"}) {
      if (equal_in_any_case(clause[0].text, word)) word_ = word;
    }
    keeps_duplicates_ = clause.has(Kind::kAll);
    if (first.empty()) first = name();
    if (first != name()) {
      lowering.fail(clause, sqlstate::kSyntaxError, first + " and " + name() + " cannot be mixed",
                    "Put one of them inside CALL { }.");
    }
  }
}

void SetOperator::combine(Pipeline& pipeline, std::vector<sql::Select> parts,
                          NamedValues& columns) const {
  const std::size_t part_count = parts.size();
  if (!is_union()) {
    for (std::size_t i = 0; i < part_count; ++i) parts[i].outputs.emplace_back(std::to_string(i));
  }
  sql::Rows& rows = pipeline.rows;
  const sql::Fragments outputs = rows.unite(std::move(parts));
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i].value = like(columns[i].value, outputs[i]);
  }
  if (is_union() && (keeps_duplicates_ || columns.empty())) return;

  const auto groups = std::make_shared<sql::ColumnList>(lowering_.column_ids());
  for (auto& [name, value] : columns) value = add_group_key(pipeline.expressions, *groups, value);
  rows.group(groups);
  if (is_union()) return;
  rows.loop(
      sql::builtin("generate_series", {"1", count_copies(outputs.back(), part_count, *groups)}));
}

// How often a group's row is in the result, or less than 0. `part` numbers the part of each row.
Sql SetOperator::count_copies(const Sql& part, std::size_t part_count,
                              sql::ColumnList& groups) const {
  const auto count = [&](const char* comparison, std::size_t number) {
    const Sql rows = groups.add(sql::builtin("count", {"*"}) + " FILTER (WHERE " +
                                sql::infix(part, comparison, std::to_string(number)) + ")");
    return keeps_duplicates_ ? rows : "LEAST(" + rows + ", 1)";
  };
  if (word_ == "EXCEPT") return sql::infix(count("=", 0), "-", count(">", 0));
  sql::Fragments counts;
  for (std::size_t i = 0; i < part_count; ++i) counts.push_back(count("=", i));
  return "LEAST(" + sql::join(counts, ", ") + ")";
}

}  // namespace pg_paths::query::gql
