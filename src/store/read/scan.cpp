#include "store/read/scan.h"

#include <string>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/sql_text.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// The joins of one edge scan to the vertex tables at the edges' ends.
class VertexJoins {
 public:
  VertexJoins(const Schema& schema, std::size_t table, std::span<const StepPlan> plans)
      : schema_(schema), table_(table), plans_(plans) {}

  // SQL that is true for the rows that are edges under the plan.
  std::string is_edge(std::size_t plan) const {
    return is_vertex(plan, End::kSource) + " AND " + is_vertex(plan, End::kTarget);
  }

  void add_to(ScanText& text) const {
    for (const End end : {End::kSource, End::kTarget}) {
      bool needs_rows = false;
      for (std::size_t plan = 0; plan < plans_.size(); ++plan) {
        const bool checked = plans_[plan].must_check_vertex(schema_, table_, end);
        const bool filtered = checked && plans_[plan].has_vertex_filters();
        if (filtered) add_filtered_keys(text, plan, end);
        needs_rows |= (checked && !filtered) || reads_vertices(plans_[plan].tables[table_]);
      }
      if (needs_rows) add_rows(text, end);
    }
  }

 private:
  const EdgeEnd& edge_end(End end) const { return end_of(schema_.edge_tables[table_], end); }
  const KeySpace& space(End end) const { return schema_.spaces[edge_end(end).space]; }
  std::string end_key(End end) const { return key_sql("e", edge_end(end).column, space(end)); }

  static std::string filtered_alias(std::size_t plan, End end) {
    return pg::quote_name((end == End::kSource ? "passing source #" : "passing target #") +
                          std::to_string(plan + 1));
  }

  // A composite key with a NULL in it is still a key, so IS NOT NULL would not do.
  std::string is_vertex(std::size_t plan, End end) const {
    constexpr const char* kIsSet = " IS DISTINCT FROM NULL";
    if (!plans_[plan].must_check_vertex(schema_, table_, end)) return end_key(end) + kIsSet;
    if (plans_[plan].has_vertex_filters()) return filtered_alias(plan, end) + ".\"#key\"" + kIsSet;
    std::string sql;
    for (const std::size_t table : space(end).vertex_tables) {
      sql += (sql.empty() ? "(" : " OR ") + joined_key_sql(schema_, end, table) + kIsSet;
    }
    return sql + ")";
  }

  void add_rows(ScanText& text, End end) const {
    for (const std::size_t table : space(end).vertex_tables) {
      text << " LEFT JOIN ";
      text.add_joined_vertex_table(end, table);
      text << " ON " << joined_key_sql(schema_, end, table) << equals_sql(space(end))
           << end_key(end);
    }
  }

  void add_filtered_keys(ScanText& text, std::size_t plan, End end) const {
    const char* separator = " LEFT JOIN (";
    for (const std::size_t table : space(end).vertex_tables) {
      const VertexTable& vertices = schema_.vertex_tables[table];
      text << std::exchange(separator, " UNION ALL ") << "SELECT "
           << key_sql("v", vertices.key, space(end)) << " FROM " << vertices.rows.from_item
           << " AS v";
      if (const Expression* filter = plans_[plan].vertex_filters[table]) {
        text << " WHERE ";
        filter->add_to(text);
      }
    }
    const std::string alias = filtered_alias(plan, end);
    text << ") AS " << alias << "(\"#key\") ON " << alias << ".\"#key\"" << equals_sql(space(end))
         << end_key(end);
  }

  const Schema& schema_;
  std::size_t table_;
  std::span<const StepPlan> plans_;
};

}  // namespace

int Scan::next_column(ScanText& text) {
  text << (column_count_ == 0 ? " " : ", ");
  return column_count_++;
}

void Scan::add_address(ScanText& text) {
  if (!shape_.address) return;
  next_column(text);
  text.add_tableoid();
  next_column(text);
  text.add_ctid();
}

Scan::KeyColumn Scan::add_key(ScanText& text, const char* alias, const Column& column,
                              const KeySpace& space) {
  KeyColumn key{next_column(text)};
  text << key_sql(alias, column, space);
  const Oid type = pg::call([&] { return getBaseType(column.type); });
  if (is_integer_type(type) && is_integer_type(space.type)) {
    key.length = pg::call([&] { return get_typlen(type); });
  }
  return key;
}

// $1 stands for a NULL weight, and the arguments follow.
void Scan::finish(ScanText& text, const char* alias, const Column& column, const KeySpace& space) {
  std::vector<Oid> types{FLOAT8OID};
  if (shape_.rows == Rows::kAtAddresses) {
    text << " WHERE ";
    text.add_tableoid();
    text << " OPERATOR(pg_catalog.=) $2 AND ";
    text.add_ctid();
    text << " OPERATOR(pg_catalog.=) ANY ($3)";
    types.insert(types.end(), {OIDOID, TIDARRAYOID});
  } else if (shape_.rows != Rows::kAll) {
    text << " WHERE " << key_sql(alias, column, space) << equals_sql(space) << "ANY ($2)";
    types.push_back(pg::call([&] { return get_array_type(space.type); }));
  }
  if (shape_.first_only) text << " LIMIT 1";
  statement_ = text.prepare(std::move(types));
}

void Scan::run(const ReceiveRow& receive, std::span<const Datum> arguments) const {
  std::vector<NullableDatum> parameters{{Float8GetDatum(kNullWeight), false}};
  for (const Datum argument : arguments) parameters.push_back({argument, false});
  statement_->run(parameters, receive);
}

VertexScan::VertexScan(const std::shared_ptr<const Schema>& schema, std::size_t table,
                       std::span<const StepPlan> plans, ScanShape shape)
    : Scan(table, shape) {
  const VertexTable& vertices = schema->vertex_tables[table];
  const KeySpace& space = schema->spaces[vertices.space];
  ScanText text(schema);
  text << "SELECT";
  add_address(text);
  if (shape.identity) key_ = add_key(text, "v", vertices.key, space);
  for (const StepPlan& plan : plans) {
    const Expression* filter = plan.vertex_filters[table];
    filters_.push_back(filter != nullptr ? std::optional(next_column(text)) : std::nullopt);
    if (filter != nullptr) filter->add_to(text);
  }
  text << " FROM " << vertices.rows.from_item << " AS v";
  finish(text, "v", vertices.key, space);
}

std::optional<VertexRecord> VertexScan::record(const pg::Row& row) const {
  const NullableDatum key = key_.read(row);
  if (key.isnull) return std::nullopt;
  return VertexRecord{address(row), key.value};
}

EdgeScan::EdgeScan(const std::shared_ptr<const Schema>& schema, std::size_t table,
                   std::span<const StepPlan> plans, ScanShape shape)
    : Scan(table, shape) {
  const EdgeTable& edges = schema->edge_tables[table];
  ScanText text(schema);
  text << "SELECT";
  add_address(text);
  if (shape.identity) {
    source_ = add_key(text, "e", edges.source.column, schema->spaces[edges.source.space]);
    target_ = add_key(text, "e", edges.target.column, schema->spaces[edges.target.space]);
    for (const Column& column : edges.key) {
      next_column(text);
      text << "e." << pg::quote_name(column.name);
    }
  }
  if (shape.document) {
    document_ = next_column(text);
    text << "pg_catalog.to_jsonb(e.*)";
  }

  const VertexJoins joins(*schema, table, plans);
  for (std::size_t plan = 0; plan < plans.size(); ++plan) {
    const TablePlan& ways = plans[plan].tables[table];
    const std::string is_edge = joins.is_edge(plan);
    const int forward = add_cost(text, ways.forward, is_edge);
    const int reverse =
        ways.reverse == ways.forward ? forward : add_cost(text, ways.reverse, is_edge);
    costs_.push_back({forward, reverse, plans[plan].null_cost});
  }
  text << " FROM " << edges.rows.from_item << " AS e";
  joins.add_to(text);
  const EdgeEnd& restricted = shape.rows == Rows::kByTarget ? edges.target : edges.source;
  finish(text, "e", restricted.column, schema->spaces[restricted.space]);
}

// The column is NULL where the step is ruled out. CASE keeps the weight from being evaluated there.
int EdgeScan::add_cost(ScanText& text, const std::optional<WalkPlan>& way,
                       const std::string& is_edge) {
  if (!way) return kAlwaysClosed;
  if (*way == WalkPlan{}) return kAlwaysOpen;
  const int position = next_column(text);
  const bool shielded = way->weight != nullptr && way->weight->can_raise();
  const bool conditional = shielded || way->filter != nullptr;
  if (conditional) {
    text << "CASE WHEN ";
    if (shielded) text << is_edge << (way->filter != nullptr ? " AND " : "");
    if (way->filter != nullptr) way->filter->add_to(text);
    text << " THEN ";
  }
  if (way->weight != nullptr) {
    text << "COALESCE(";
    way->weight->add_to(text);
    text << ", $1)";
  } else {
    text << "1::pg_catalog.float8";
  }
  if (conditional) text << " END";
  return position;
}

Datum key_array(const KeyType& type, std::span<Datum> keys) {
  return pg::make_array(keys, type.oid());
}

Datum tid_array(std::span<const graph::RowAddress> addresses) {
  std::vector<ItemPointerData> tids(addresses.size());
  std::vector<Datum> values;
  for (std::size_t i = 0; i < addresses.size(); ++i) {
    ItemPointerSet(&tids[i], addresses[i].page.block, addresses[i].offset);
    values.push_back(PointerGetDatum(&tids[i]));
  }
  return pg::make_array(values, TIDOID);
}

}  // namespace pg_paths::store
