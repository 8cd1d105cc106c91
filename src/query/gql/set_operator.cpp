#include "query/gql/set_operator.h"

#include <memory>
#include <utility>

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

sql::Fragments SetOperator::combine(sql::Rows& rows, std::vector<sql::Select> parts) const {
  const std::size_t part_count = parts.size();
  if (!is_union()) {
    for (std::size_t i = 0; i < part_count; ++i) parts[i].outputs.emplace_back(std::to_string(i));
  }
  sql::Fragments outputs = rows.unite(std::move(parts));
  if (is_union() && (keeps_duplicates_ || outputs.empty())) return outputs;

  Sql part;
  if (!is_union()) {
    part = std::move(outputs.back());
    outputs.pop_back();
  }
  const auto groups = std::make_shared<sql::ColumnList>(lowering_.column_ids());
  for (Sql& output : outputs) output = groups->add(output);
  rows.group(groups);
  if (!is_union()) {
    rows.loop(sql::builtin("generate_series", {"1", count_copies(part, part_count, *groups)}));
  }
  return outputs;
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
