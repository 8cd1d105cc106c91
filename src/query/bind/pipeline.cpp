#include "query/bind/pipeline.h"

#include <limits>

#include "query/bind/draws.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

constexpr std::size_t kMaxClauses = 200;

Sql sort_keys(Expressions& expressions, const Syntax& order) {
  sql::Fragments keys;
  for (const Syntax& key : order.children) {
    keys.push_back(expressions.sort_key(expressions.lower(key[0]), key));
  }
  return sql::join(keys, ", ");
}

sql::Paged bounds(Expressions& expressions, const Syntax& page) {
  sql::Paged paged;
  for (const Syntax& bound : page.children) {
    // Not a parameter, since the best plan depends on it.
    (bound.kind == Kind::kLimit ? paged.limit : paged.offset) =
        std::to_string(page_bound(expressions, bound));
  }
  return paged;
}

}  // namespace

Value Pipeline::scan(ElementTable& table) {
  const std::shared_ptr<sql::ColumnList> columns = rows.scan(readable_rows(*table.rows));
  // A table outside any graph may have no key to refer to its rows by.
  const bool has_reference = table.style == DocumentStyle::kKeys;
  Value row = element(
      has_reference ? columns->add(table.vertex_reference(sql::kTableAlias)) : Sql(), {&table});
  row.row = std::make_shared<const RowAlias>(RowAlias{sql::kTableAlias, {&table}, columns});
  return row;
}

Value Pipeline::compute(const Value& value) {
  return is_cheap(value) ? value : like(value, rows.compute(value.sql));
}

Value Pipeline::loop(const Syntax& source) {
  Value items = expressions.unmixed(expressions.lower(source));
  if (items.shape != Shape::kList) {
    if (!items.is_dynamic()) {
      expressions.lowering().fail(source, sqlstate::kDatatypeMismatch,
                                  "expected a list to loop over");
    }
    items = list(sql::own("list", {expressions.json(items)}), {});
  }
  return expressions.loop_over(rows, items);
}

void Pipeline::lower_simple_clause(const Syntax& clause) {
  if (clause.kind == Kind::kPage) return rows.page(bounds(expressions, clause));
  with_draws(*this, clause, [&] {
    switch (clause.kind) {
      case Kind::kWhere:
        return rows.filter(expressions.filter(clause[0]));
      case Kind::kLet:
        return expressions.declare(clause[0], compute(expressions.lower(clause[1])));
      default:
        return rows.sort(sort_keys(expressions, clause));
    }
  });
}

bool is_cheap(const Value& value) {
  if (value.shape == Shape::kPath) {
    return value.sql.is_simple() || value.parts[Value::kHops].sql.is_simple();
  }
  return value.constant || value.row || value.sql.is_simple() ||
         (!value.size.empty() && !value.sql.is_volatile());
}

std::uint64_t page_bound(Expressions& expressions, const Syntax& bound) {
  return expressions.count(bound[0], bound.kind == Kind::kLimit ? "limit" : "offset",
                           std::numeric_limits<std::int64_t>::max());
}

void check_clause_count(const Lowering& lowering, const Syntax& query) {
  if (query.children.size() <= kMaxClauses) return;
  lowering.fail(query[kMaxClauses], sqlstate::kProgramLimitExceeded, "query has too many clauses",
                "The limit is " + std::to_string(kMaxClauses) + ".");
}

}  // namespace pg_paths::query
