#include "store/image/columns_read.h"

#include <algorithm>

#include "pg/guard.h"
#include "store/read/row_readers.h"

extern "C" {
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// A partition may number its columns otherwise.
void add_columns(Oid root, const ColumnSet& columns, const std::vector<Oid>& partitions,
                 ColumnsRead& read) {
  for (const AttrNumber column : columns) {
    const char* name =
        column > 0 ? pg::call([&] { return get_attname(root, column, true); }) : nullptr;
    for (const Oid partition : partitions) {
      read[partition] |=
          column_bit(name != nullptr ? pg::call([&] { return get_attnum(partition, name); }) : 0);
    }
  }
}

}  // namespace

ColumnsRead columns_read(const ReadPlan& read_plan, const TrackedTables& tables) {
  const Schema& schema = *read_plan.schema();
  const auto fetches_rows = [&](const StepPlan& plan) { return plan.depends_on_vertices(schema); };
  ColumnsRead read;
  if (read_plan.needs_edge_rows() ||
      std::any_of(read_plan.plans().begin(), read_plan.plans().end(), fetches_rows)) {
    return read;
  }
  pg::Resources resources;
  const ReadTask task{read_plan, read_plan.plans(), resources, 0};
  for (std::size_t table = 0; table < schema.vertex_tables.size(); ++table) {
    add_columns(schema.vertex_tables[table].rows.relation, VertexReader(task, table).columns(),
                tables.by_vertex_table[table], read);
  }
  for (std::size_t table = 0; table < schema.edge_tables.size(); ++table) {
    add_columns(schema.edge_tables[table].rows.relation, EdgeReader(task, table, true).columns(),
                tables.by_edge_table[table], read);
  }
  return read;
}

ColumnsRead columns_of_ends(const ReadPlan& read_plan, const TrackedTables& tables) {
  ColumnsRead read;
  for (const SourcePlan& source : read_plan.sources().edges) {
    ColumnSet columns;
    for (const End end : {End::kSource, End::kTarget}) {
      for (const Formula& part : source.key(end)) part.add_columns(0, columns);
    }
    add_columns(source.rows().relation, columns, tables.by_edge_table[source.table()], read);
  }
  return read;
}

}  // namespace pg_paths::store
