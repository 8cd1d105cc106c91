#include "store/image/step_scan.h"

#include <utility>

#include "pg/relation.h"
#include "pg/settings.h"

extern "C" {
#include "access/xlog.h"
#include "optimizer/plancat.h"
#include "storage/bufmgr.h"
#include "utils/rel.h"
}

namespace pg_paths::store {
namespace {

using graph::VertexId;

double estimate_table_rows(Oid table) {
  const pg::OpenRelation opened(table, AccessShareLock);
  Relation relation = opened.get();
  if (!RELKIND_HAS_TABLE_AM(relation->rd_rel->relkind)) return 0;
  // On a standby an unlogged table has no file, and the scan has the better error for that.
  if (!RelationIsPermanent(relation) && RecoveryInProgress()) return 0;
  return pg::call([&] {
    BlockNumber pages = 0;
    double rows = 0;
    double all_visible = 0;
    estimate_rel_size(relation, nullptr, &pages, &rows, &all_visible);
    // The planner takes a table that was never vacuumed to have ten pages at least.
    constexpr BlockNumber kAssumedPages = 10;
    return pages == kAssumedPages ? rows * RelationGetNumberOfBlocks(relation) / pages : rows;
  });
}

}  // namespace

double estimate_rows(const ReadPlan& read_plan) {
  double total = 0;
  for (const Oid table : read_plan.sources().traits.tables) total += estimate_table_rows(table);
  return total;
}

GraphSize estimate_size(const ReadPlan& read_plan) {
  return {estimate_rows(read_plan), pg::forced_scan_price()};
}

StepScan::StepScan(const ReadPlan& read_plan, const StepPlan& plan, const Directory& directory,
                   Context& context, LoadProgress progress)
    : task_{read_plan, {&plan, 1}, resources_, static_cast<double>(directory.edge_count())},
      directory_(directory),
      counter_(std::move(progress)),
      vertex_rows_(task_, context.memory()),
      open_vertices_(context.memory()) {}

void StepScan::read_vertices(graph::Bitmap& closed_vertices) {
  const Schema& schema = task_.schema();
  const StepPlan& plan = task_.plans.front();
  const bool steps_need_them = plan.depends_on_vertices(schema);
  for (std::size_t table = 0; table < schema.vertex_tables.size(); ++table) {
    if (plan.vertex_filters[table] == nullptr && !steps_need_them) continue;
    VertexReader reader(task_, table);
    StoredRows(reader.source(), reader.columns(), resources_).scan([&](const TableRow& row) {
      counter_.count();
      const std::optional<VertexRecord> record = reader.record(row);
      if (!record) return;
      const auto vertex = directory_.find_vertex(schema.vertex_tables[table].space, record->key);
      if (!vertex) return;
      (reader.passes(row, 0) ? open_vertices_ : closed_vertices).set(index(*vertex));
      vertex_rows_.save(*vertex, row);
    });
  }
}

// By their keys, since another row may have taken the edge's address.
graph::EdgeEnds StepScan::find_ends(EdgeReader& reader, const TableRow& row) const {
  const EdgeTable& table = task_.schema().edge_tables[row.address.page.table];
  const auto find = [&](End end) {
    const NullableDatum key = reader.end(end, row);
    if (key.isnull) return graph::kNoVertex;
    return directory_.find_vertex(end_of(table, end).space, key.value).value_or(graph::kNoVertex);
  };
  return {find(End::kSource), find(End::kTarget)};
}

bool StepScan::is_open(VertexId end) const {
  return end != graph::kNoVertex &&
         (open_vertices_.test(index(end)) ||
          task_.schema().spaces[directory_.space(end)].vertex_tables.empty());
}

}  // namespace pg_paths::store
